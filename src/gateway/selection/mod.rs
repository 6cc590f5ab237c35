//! Selection metrics. To add one, write its file and name it in `register!`.

use super::Config;
use crate::attribute::{Setting, Value, choose};
use crate::wire::{Load, Path};

register! {
    pub const METRICS: &[&dyn Metric] = [
        hop_count::HopCount,
        gateway_cost::GatewayCost,
        load_balance::LoadBalance,
        airtime::Airtime,
    ];
}

/// What a node knows of one gateway. Whatever the metric did not ask for is zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prospect {
    pub hops: u8,
    /// Q and N, summed from the gateway to this node, both included.
    pub path: Path,
    /// The gateway's counts. This node is left out of `registered`.
    pub load: Load,
    /// Expected transmissions along the path plus the uplink's price, in hops.
    pub cost: f64,
    /// The gateway knows of this node, so `load.nodes` includes it.
    pub local: bool,
    /// This node uses the gateway now.
    pub current: bool,
}

/// What replies and advertisements must carry for a metric.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub path: bool,
    pub cost: bool,
    /// A node's choice changes the load, so a metric that needs it switches only at reviews.
    pub load: bool,
}

/// The lowest wins; the second number decides among equal first ones.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Cost(pub f64, pub f64);

impl From<f64> for Cost {
    fn from(cost: f64) -> Self {
        Self(cost, 0.0)
    }
}

/// Ranks gateways. A node changes gateway only for a strictly lower cost.
pub trait Metric: Sync {
    fn name(&self) -> &'static str;

    fn needs(&self, _config: &Config) -> Needs {
        Needs::default()
    }

    fn cost(&self, prospect: &Prospect, config: &Config) -> Cost;
}

#[derive(Clone, Copy)]
pub enum Selection {
    /// The metric that goes with the discovery scheme.
    Auto,
    Metric(&'static dyn Metric),
}

pub fn names() -> Vec<&'static str> {
    METRICS.iter().map(|metric| metric.name()).collect()
}

impl Setting for Selection {
    fn to_value(&self) -> Value {
        Value::Text(match self {
            Self::Auto => "Auto".into(),
            Self::Metric(metric) => metric.name().into(),
        })
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let metrics = METRICS
            .iter()
            .map(|metric| (metric.name(), Self::Metric(*metric)));
        choose(value, [("Auto", Self::Auto)].into_iter().chain(metrics))
    }
}
