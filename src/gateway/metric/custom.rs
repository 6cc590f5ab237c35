//! The costs that the user's callback gives.

use super::{Cost, Metric, Needs, Offer};
use crate::gateway::Config;
use crate::io::Host;

pub struct Custom;

impl Metric for Custom {
    fn name(&self) -> &'static str {
        "Custom"
    }

    /// There is no telling what the callback reads.
    fn needs(&self, _config: &Config) -> Needs {
        Needs {
            path: true,
            cost: true,
            load: true,
        }
    }

    fn rank(&self, host: &mut dyn Host, offer: &Offer, _config: &Config) -> Cost {
        let length = offer.discounted_length();
        Cost(host.gateway_cost(offer.gateway).unwrap_or(length), length)
    }

    fn is_arbitrary(&self) -> bool {
        true
    }
}
