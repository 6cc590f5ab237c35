//! Selection metrics. To add one, write its file and name it in `register!`.

mod airtime;
mod carried;
mod custom;
mod gateway_cost;
mod hop_count;
mod load_balance;

pub use airtime::Airtime;
pub use custom::Custom;
pub use gateway_cost::GatewayCost;
pub use hop_count::HopCount;
pub use load_balance::LoadBalance;

pub(super) use carried::{accumulate, complete, originate};

use super::{Config, Shared};
use crate::aodv::Route;
use crate::attribute::{Declared, Setting, Value, choose};
use crate::io::{Context, Hop, Host};
use crate::wire::{Load, Path, Trailer};
use std::net::Ipv4Addr;

crate::register! {
    pub const METRICS: &[&dyn Metric] = [
        HopCount,
        GatewayCost,
        LoadBalance,
        Airtime,
        Custom,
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

/// A gateway that can be used now.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Offer<'a> {
    pub gateway: Ipv4Addr,
    pub route: &'a Route,
    /// The route's cost by PathMetric, in sound hops; its hops if it has none.
    pub length: f64,
    pub prospect: Prospect,
    /// What `Metric::accumulate` made of its last GWADV or GWREP.
    pub trailer: &'a Trailer,
}

impl Offer<'_> {
    /// Measured costs waver, so the gateway in use is let off a tenth, and at most half a hop.
    fn discounted_length(&self) -> f64 {
        if self.prospect.current && self.route.cost.is_some() {
            self.length - (self.length / 10.0).min(0.5)
        } else {
            self.length
        }
    }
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
#[allow(unused_variables)]
pub trait Metric: Sync {
    fn name(&self) -> &'static str;

    /// Attributes of its own. They become ns-3 attributes like any other.
    fn attributes(&self) -> &'static [&'static dyn Declared] {
        &[]
    }

    fn needs(&self, config: &Config) -> Needs {
        Needs::default()
    }

    /// Extensions of its own that a gateway puts on a GWADV or GWREP.
    fn originate(&self, cx: &mut Context, shared: &Shared) -> Trailer {
        Trailer::default()
    }

    /// Those extensions with this node's share, which it keeps and passes on. `received` lacks them
    /// if a node on the way has another metric.
    fn accumulate(
        &self,
        cx: &mut Context,
        shared: &Shared,
        from: Hop,
        received: &Trailer,
    ) -> Trailer {
        Trailer::default()
    }

    /// The number of hops, unless overridden.
    fn cost(&self, prospect: &Prospect, config: &Config) -> Cost {
        f64::from(prospect.hops).into()
    }

    /// In place of `cost`, for a metric that needs more than a `Prospect`.
    fn rank(&self, host: &mut dyn Host, offer: &Offer, config: &Config) -> Cost {
        let Cost(first, second) = self.cost(&offer.prospect, config);
        let excess = offer.discounted_length() - f64::from(offer.prospect.hops);
        Cost(first + self.hop_weight(config) * excess, second)
    }

    /// What each hop adds to `cost`. Under a PathMetric, `rank` charges that for the route's
    /// length in place of its hops.
    fn hop_weight(&self, config: &Config) -> f64 {
        0.0
    }

    /// Whether the least `Prospect::cost` always wins, up to `Hysteresis`. A scheme that finds the
    /// cheapest way by itself then need not ask the metric.
    fn is_least_cost(&self) -> bool {
        false
    }

    /// Whether a far gateway may win, and relays need not agree. A node then asks all gateways as
    /// soon as it has traffic and at each review, tunnels its packets, and switches at any time.
    /// Reviews are held only for a metric that needs the load.
    fn is_arbitrary(&self) -> bool {
        false
    }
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
