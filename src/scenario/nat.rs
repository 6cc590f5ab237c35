//! What NAT did to a run's flows.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use super::Resolved;
use crate::scenario::bridge::outcome::ffi::Outcome;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NatReport {
    pub nat_flows_lost: u64,
    pub nat_keepalives: u64,
}

impl NatReport {
    pub(super) fn new(settings: &Resolved, outcome: &Outcome) -> Option<Self> {
        settings.has_nat().then(|| Self {
            nat_flows_lost: outcome.flows_lost,
            nat_keepalives: outcome.flows.iter().map(|flow| flow.keepalives).sum(),
        })
    }
}

impl Display for NatReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (lost, keepalives) = (self.nat_flows_lost, self.nat_keepalives);
        writeln!(
            f,
            "\nNAT         {lost} flows lost their gateway; {keepalives} keepalives"
        )
    }
}
