//! What a gateway adds to the cost of every path that ends at it.
//!
//! A proportional-integral controller on the uplink's queue: the price settles where the traffic
//! fits the uplink, whatever the uplink's rate and whoever else uses it. Neighbours react late and
//! together, so the target is a queue long enough to keep the uplink busy meanwhile.

/// Packets in the queue at which the lasting part of the price is steady.
const TARGET_QUEUE: f64 = 30.0;
/// A queue this short is only a burst, and costs nothing.
const BURST: f64 = 4.0;
/// Hops of price, for now, for each `TARGET_QUEUE` packets; at most twice that.
const PROPORTIONAL: f64 = 0.5;
/// The most that the lasting part moves at one sample, in hops.
const STEP: f64 = 0.03;
/// An idle uplink is wasted, so then the lasting part also shrinks by this factor.
const IDLE_DECAY: f64 = 0.9;
/// No detour is worth more than this many hops.
const CEILING: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    lasting: f64,
    passing: f64,
}

impl Price {
    pub fn sample(&mut self, queue: u32) {
        let length = f64::from(queue);
        let excess = ((length - TARGET_QUEUE) / TARGET_QUEUE).min(1.0);
        self.lasting = (self.lasting + STEP * excess).clamp(0.0, CEILING);
        if queue == 0 {
            self.lasting *= IDLE_DECAY;
        }
        self.passing = PROPORTIONAL * ((length - BURST) / TARGET_QUEUE).clamp(0.0, 2.0);
    }

    pub fn hops(self) -> f64 {
        self.lasting + self.passing
    }
}
