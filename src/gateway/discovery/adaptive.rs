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

    /// Shedding keeps a queue short while there is a route, so this much fills only without one.
    fn buffer_size(&self) -> u32 {
        160
    }
}
