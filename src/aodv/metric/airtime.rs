//! The milliseconds for which a test frame holds the channel, in the form of 802.11s:
//! (overhead + size / rate) / delivery.

use super::{Link, Metric};
use crate::io::{Host, LinkReport};

const TEST_FRAME_BITS: f64 = 8192.0;
/// Frames taken to share one overhead on a radio that aggregates. The number measured would make
/// a busy link cheaper than the same link at rest.
const AGGREGATE: f64 = 16.0;
/// The time of a frame on a device that tells no rate.
const UNKNOWN_MS: f64 = 1.0;

pub struct Airtime;

fn frame_ms(radio: &LinkReport, rate: f64) -> f64 {
    let sharers = if radio.aggregates { AGGREGATE } else { 1.0 };
    1e3 * (radio.overhead.as_secs_f64() / sharers + TEST_FRAME_BITS / rate)
}

impl Metric for Airtime {
    fn name(&self) -> &'static str {
        "Airtime"
    }

    fn number(&self) -> Option<u8> {
        Some(2)
    }

    fn measures_links(&self) -> bool {
        true
    }

    fn link_cost(&self, link: &Link, _host: &mut dyn Host) -> f64 {
        let known = link.radio.zip(link.info.rate);
        known.map_or(UNKNOWN_MS, |(radio, rate)| frame_ms(&radio, rate)) / link.info.delivery
    }

    fn sound_hop(&self, link: &Link) -> f64 {
        link.radio
            .map_or(UNKNOWN_MS, |radio| frame_ms(&radio, radio.top_rate))
    }
}
