//! Attributes of models that the run does not have.

use super::Facts;
use crate::gateway::Locate;

/// Families of ns-3's models: parts of their names, the members that the scenario builds, and what
/// to say of the rest.
#[rustfmt::skip]
const FAMILIES: [(&[&str], &[&str], &str); 7] = [
    (&["Application", "Client", "Server", "PacketSink", "Ping"], &[],
        "the scenario has sources of its own; see source-rate and packet-size"),
    (&["MobilityModel", "PositionAllocator"], &["ConstantVelocityMobilityModel"],
        "the scenario moves the nodes itself; see speed, pause and mobility"),
    (&["LossModel"], &["TwoRayGroundPropagationLossModel", "NakagamiPropagationLossModel"],
        "the scenario's loss is two-ray ground; see range and fading"),
    (&["WifiManager"], &["ConstantRateWifiManager"],
        "the scenario's radios have a constant rate; see data-rate"),
    (&["QueueDisc"], &[], "the scenario has no queue disc"),
    (&["ApWifiMac", "StaWifiMac", "Spectrum", "HtConfiguration", "VhtConfiguration", "HeConfiguration"], &[],
        "the scenario's radios are 802.11b, ad hoc, on a YansWifiChannel"),
    (&["Csma", "Lte", "Epc", "dsdv", "dsr", "FlowMonitor"], &[], "the scenario has no such model"),
];

pub(super) fn reason(facts: &Facts, name: &str) -> Option<&'static str> {
    let Some(full) = name.strip_prefix("ns3::") else {
        return of_the_module(facts, name);
    };
    let (model, _) = full.split_once("::")?;
    if model.starts_with("Tcp") && !facts.has_flow(true) {
        return Some("no flow is TCP");
    }
    if model.starts_with("Nakagami") && facts.settings.text("fading") == "none" {
        return Some("fading is none");
    }
    let family = FAMILIES.iter().find(|(parts, built, _)| {
        parts.iter().any(|part| model.contains(part)) && !built.contains(&model)
    });
    family.map(|(.., reason)| *reason)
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
