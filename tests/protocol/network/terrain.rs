//! What makes links and nodes differ, for the path metrics.

use super::index;
use aodv_gateway::io::{Hop, LinkReport, SentFrames};
use std::collections::BTreeMap;
use std::time::Duration;

pub const TOP_RATE: f64 = 54e6;
pub const OVERHEAD: Duration = Duration::from_micros(200);

/// A value for each link, the same in both directions.
#[derive(Default)]
pub struct ByLink<T>(BTreeMap<(usize, usize), T>);

impl<T: Copy> ByLink<T> {
    pub fn set(&mut self, a: usize, b: usize, value: T) {
        self.0.insert((a.min(b), a.max(b)), value);
    }

    pub fn get(&self, a: usize, b: usize) -> Option<T> {
        self.0.get(&(a.min(b), a.max(b))).copied()
    }
}

/// What is not listed is perfect.
#[derive(Default)]
pub struct Terrain {
    /// The node that is running.
    pub node: usize,
    /// The share of broadcasts that are lost.
    pub loss: ByLink<f64>,
    /// The rate that the signal promises. Until one is listed, the radios report nothing.
    pub rate: ByLink<f64>,
    /// The radio's totals.
    pub sent: ByLink<SentFrames>,
    pub link_cost: ByLink<f64>,
    pub node_cost: BTreeMap<usize, f64>,
    pub energy: BTreeMap<usize, f64>,
}

impl Terrain {
    pub(super) fn report(&self, hop: Hop) -> Option<LinkReport> {
        let other = index(hop.address);
        (!self.rate.0.is_empty()).then(|| LinkReport {
            sent: self.sent.get(self.node, other).unwrap_or_default(),
            expected_rate: self.rate.get(self.node, other).or(Some(TOP_RATE)),
            top_rate: TOP_RATE,
            overhead: OVERHEAD,
            ..LinkReport::default()
        })
    }
}
