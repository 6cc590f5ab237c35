//! Path metrics: what a link and a relay cost. To add one, write its file and name it in `METRICS`.

mod airtime;
mod custom;
mod energy;
mod etx;
mod hop_count;

use crate::attribute::{Setting, Value, choose};
use crate::io::{Host, LinkInfo, LinkReport};
use std::ops::Deref;

const METRICS: &[&dyn Metric] = &[
    &hop_count::HopCount,
    &etx::Etx,
    &airtime::Airtime,
    &energy::Energy,
    &custom::Custom,
];

/// A link as a metric sees it.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub info: LinkInfo,
    /// What the radio says, if it measures and the metric has links measured.
    pub radio: Option<LinkReport>,
}

/// A path costs the sum of its links and its relays. Any `f64` is safe: see `wire::Cost`.
pub trait Metric: Sync {
    fn name(&self) -> &'static str;

    /// Names the metric in messages. Without a number no cost is sent, and routes go by hops.
    fn number(&self) -> Option<u8>;

    /// Whether `LinkInfo` is to be measured, which takes a hello every HelloInterval.
    fn measures_links(&self) -> bool {
        false
    }

    /// The cost of sending from this node over `link`.
    fn link_cost(&self, _link: &Link, _host: &mut dyn Host) -> f64 {
        1.0
    }

    /// What passing this node adds.
    fn node_cost(&self, _host: &mut dyn Host) -> f64 {
        0.0
    }

    /// What `link` would cost if it were perfect.
    fn sound_hop(&self, _link: &Link) -> f64 {
        1.0
    }

    /// Whether no link costs less than a sound hop, so that a cost bounds a path's length.
    fn has_floor(&self) -> bool {
        true
    }
}

/// The value of the attribute PathMetric.
#[derive(Clone, Copy)]
pub struct PathMetric(&'static dyn Metric);

impl PathMetric {
    pub fn names() -> Vec<&'static str> {
        METRICS.iter().map(|metric| metric.name()).collect()
    }

    /// Whether routes go by cost and not by hops.
    pub fn has_costs(self) -> bool {
        self.number().is_some()
    }
}

impl Default for PathMetric {
    fn default() -> Self {
        Self(&hop_count::HopCount)
    }
}

impl Deref for PathMetric {
    type Target = dyn Metric;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl Setting for PathMetric {
    fn to_value(&self) -> Value {
        Value::Text(self.name().into())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let metrics = METRICS.iter().map(|metric| (metric.name(), Self(*metric)));
        choose(value, metrics)
    }
}
