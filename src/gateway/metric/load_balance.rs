//! Le-Trung et al., equations 1 to 6: w = a1 hops + a2 nReg + a3 / (floor(AvgDeg) mod K).

use super::{Cost, Metric, Needs, Prospect};
use crate::gateway::Config;
use std::f64::consts::PI;

pub struct LoadBalance;

impl LoadBalance {
    /// Equation 6. A visiting node adds itself to the gateway's count.
    pub fn average_degree(prospect: &Prospect, range: f64) -> f64 {
        let (length, width) = (
            f64::from(prospect.load.length),
            f64::from(prospect.load.width),
        );
        let area = length * width;
        let nodes = f64::from(prospect.load.nodes) + if prospect.local { 0.0 } else { 1.0 };
        if area == 0.0 {
            return 0.0;
        }
        (area - range * (length + width) / 2.0 + range * range) * nodes * PI * range * range
            / (area * area)
    }
}

impl Metric for LoadBalance {
    fn name(&self) -> &'static str {
        "LoadBalance"
    }

    fn needs(&self, config: &Config) -> Needs {
        Needs {
            load: config.load_weight > 0.0 || config.density_weight > 0.0,
            ..Needs::default()
        }
    }

    fn hop_weight(&self, config: &Config) -> f64 {
        config.hop_weight
    }

    fn cost(&self, prospect: &Prospect, config: &Config) -> Cost {
        let (hops, registered) = (
            f64::from(prospect.hops),
            f64::from(prospect.load.registered),
        );
        let weight = config.hop_weight * hops + config.load_weight * registered;
        if config.density_weight == 0.0 {
            return weight.into();
        }
        let degree = Self::average_degree(prospect, config.radio_range)
            .floor()
            .max(0.0);
        match degree % f64::from(config.optimal_degree) {
            // Among infinite weights the fewest hops win, and then the lightest load.
            0.0 => Cost(f64::INFINITY, hops + registered / (registered + 1.0)),
            modulus => (weight + config.density_weight / modulus).into(),
        }
    }
}
