//! What a gateway adds to the cost of every path that ends at it.
//!
//! The price climbs while the uplink's queue stands and falls while it is empty. So it settles
//! where the traffic fits the uplink, whatever the uplink's rate and whoever else uses it.

/// Packets that may wait without the price rising.
const TARGET_QUEUE: f64 = 4.0;
/// Hops of price for each packet above or below the target, at each sample.
const GAIN: f64 = 0.006;
/// No detour is worth more than this many hops.
const CEILING: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Price(f64);

impl Price {
    pub fn sample(&mut self, queue: u32) {
        let excess = (f64::from(queue) - TARGET_QUEUE).min(10.0 * TARGET_QUEUE);
        self.0 = (self.0 + GAIN * excess).clamp(0.0, CEILING);
    }

    pub fn hops(self) -> f64 {
        self.0
    }
}
