//! Iqbal's thesis, equation 1: gc = hops + Q/(Q+1) + N/(N+1).

use super::{Cost, Metric, Needs, Prospect};
use crate::gateway::Config;

pub struct GatewayCost;

impl Metric for GatewayCost {
    fn name(&self) -> &'static str {
        "GatewayCost"
    }

    fn needs(&self, _config: &Config) -> Needs {
        Needs {
            path: true,
            ..Needs::default()
        }
    }

    fn hop_weight(&self, _config: &Config) -> f64 {
        1.0
    }

    fn cost(&self, prospect: &Prospect, _config: &Config) -> Cost {
        let below_one = |sum: u32| f64::from(sum) / (f64::from(sum) + 1.0);
        (f64::from(prospect.hops)
            + below_one(prospect.path.queue)
            + below_one(prospect.path.neighbours))
        .into()
    }
}
