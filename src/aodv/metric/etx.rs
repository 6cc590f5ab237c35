//! The expected number of transmissions, retries included.

use super::{Link, Metric};
use crate::io::Host;

pub struct Etx;

impl Metric for Etx {
    fn name(&self) -> &'static str {
        "Etx"
    }

    fn number(&self) -> Option<u8> {
        Some(1)
    }

    fn measures_links(&self) -> bool {
        true
    }

    fn link_cost(&self, link: &Link, _host: &mut dyn Host) -> f64 {
        1.0 / link.info.delivery
    }
}
