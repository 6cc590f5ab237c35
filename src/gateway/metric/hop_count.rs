//! The nearest gateway.

use super::{Cost, Metric, Prospect};
use crate::gateway::Config;

pub struct HopCount;

impl Metric for HopCount {
    fn name(&self) -> &'static str {
        "HopCount"
    }

    fn hop_weight(&self, _config: &Config) -> f64 {
        1.0
    }

    fn cost(&self, prospect: &Prospect, _config: &Config) -> Cost {
        f64::from(prospect.hops).into()
    }
}
