//! The costs that the user's callbacks give.

use super::{Link, Metric};
use crate::io::Host;

pub struct Custom;

impl Metric for Custom {
    fn name(&self) -> &'static str {
        "Custom"
    }

    fn number(&self) -> Option<u8> {
        Some(4)
    }

    fn measures_links(&self) -> bool {
        true
    }

    fn link_cost(&self, link: &Link, host: &mut dyn Host) -> f64 {
        host.link_cost(&link.info)
    }

    fn node_cost(&self, host: &mut dyn Host) -> f64 {
        host.node_cost()
    }

    fn has_floor(&self) -> bool {
        false
    }
}
