//! The path with the fewest packets ahead of ours; a hop counts as five.

use super::{Cost, Metric, Needs, Prospect};
use crate::gateway::Config;

pub struct ShortestQueue;

impl Metric for ShortestQueue {
    fn name(&self) -> &'static str {
        "ShortestQueue"
    }

    fn needs(&self, _config: &Config) -> Needs {
        Needs {
            path: true,
            ..Needs::default()
        }
    }

    fn cost(&self, prospect: &Prospect, _config: &Config) -> Cost {
        (f64::from(prospect.path.queue) + 5.0 * f64::from(prospect.hops)).into()
    }
}
