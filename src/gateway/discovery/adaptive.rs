//! Our own scheme: beacons build a gradient toward the gateways (`gateway::adaptive`).

use super::Discovery;
use crate::gateway::selection::{Airtime, Metric};

pub struct Adaptive;

impl Discovery for Adaptive {
    fn name(&self) -> &'static str {
        "Adaptive"
    }

    fn metric(&self) -> &'static dyn Metric {
        &Airtime
    }

    fn sends_beacons(&self) -> bool {
        true
    }
}
