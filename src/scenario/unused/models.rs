//! Attributes of models that the run does not have, and that belong to no concern.

use super::{Facts, Family, Idle};
use crate::gateway::Locate;

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["Csma", "Lte", "Epc", "dsdv", "dsr", "FlowMonitor"], &[], "the scenario has no such model"),
];

pub(super) fn idle(facts: &Facts, name: &str) -> Option<Idle> {
    Idle::among(FAMILIES, name).or_else(|| Idle::because(of_the_module(facts, name)?))
}

fn of_the_module(facts: &Facts, name: &str) -> Option<&'static str> {
    let config = &facts.module.gateway;
    let registers = facts.settings.has_home_agent() || config.uses_mobile_ip();
    match name {
        "OutsideLifetime" if config.locate == Locate::Prefix => Some("it belongs to Locate=Search"),
        "AlwaysRegister"
        | "RegistrationLifetime"
        | "RegistrationTimeout"
        | "RegistrationRetries"
            if !registers =>
        {
            Some("mobile-ip is off")
        }
        _ => None,
    }
}
