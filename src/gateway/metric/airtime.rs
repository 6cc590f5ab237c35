//! The transmissions that a path is expected to take, plus the price of the gateway's uplink.

use super::{Cost, Metric, Needs, Prospect};
use crate::gateway::Config;

pub struct Airtime;

impl Metric for Airtime {
    fn name(&self) -> &'static str {
        "Airtime"
    }

    fn needs(&self, _config: &Config) -> Needs {
        Needs {
            cost: true,
            ..Needs::default()
        }
    }

    fn is_least_cost(&self) -> bool {
        true
    }

    fn hop_weight(&self, _config: &Config) -> f64 {
        1.0
    }

    fn cost(&self, prospect: &Prospect, config: &Config) -> Cost {
        let handicap = if prospect.current {
            0.0
        } else {
            config.hysteresis
        };
        (prospect.cost.max(prospect.hops.into()) + handicap).into()
    }
}
