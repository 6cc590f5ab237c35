//! Spares the relays whose batteries are low: a hop through one with the share s left costs 1/s^4.

use super::Metric;
use crate::io::Host;

/// At a power of 1 a relay would be half empty before a detour of one hop paid.
const STEEPNESS: i32 = 4;

pub struct Energy;

impl Metric for Energy {
    fn name(&self) -> &'static str {
        "Energy"
    }

    fn number(&self) -> Option<u8> {
        Some(3)
    }

    fn node_cost(&self, host: &mut dyn Host) -> f64 {
        host.energy_left()
            .map_or(0.0, |left| left.powi(-STEEPNESS) - 1.0)
    }
}
