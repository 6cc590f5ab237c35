//! The fewest hops, as in RFC 3561.

use super::Metric;

pub struct HopCount;

impl Metric for HopCount {
    fn name(&self) -> &'static str {
        "HopCount"
    }

    fn number(&self) -> Option<u8> {
        None
    }
}
