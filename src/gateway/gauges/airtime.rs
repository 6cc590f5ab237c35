//! How long packets take on the air.

use crate::io::{LinkReport, SentFrames};
use std::time::Duration;

/// The frame by which links are compared, as in 802.11s.
const FRAME_BITS: f64 = 8192.0;
/// Airtime matters under load, and then about this many frames share a transmission's overhead.
const LOADED_AGGREGATE: f64 = 16.0;

fn seconds(report: &LinkReport, rate: f64) -> f64 {
    let sharing = if report.aggregates {
        LOADED_AGGREGATE
    } else {
        1.0
    };
    report.overhead.as_secs_f64() / sharing + FRAME_BITS / rate
}

/// The airtime of a frame on a link, over that on the best link that the radio can have. The rate
/// is the one that the signal bears, so a link in use is not judged otherwise than its rivals.
pub fn relative(report: &LinkReport) -> f64 {
    let rate = report.expected_rate.or(report.rate);
    let ratio = seconds(report, rate.unwrap_or(report.top_rate)) / seconds(report, report.top_rate);
    if ratio.is_finite() {
        ratio.max(1.0)
    } else {
        1.0
    }
}

/// The time for which one of this node's packets occupies the air, with the sizes, rates and
/// aggregates that they really have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Service {
    seconds: f64,
    packets: f64,
}

impl Service {
    /// Before anything has been sent, a link that has been heard stands in.
    pub fn guess(&mut self, report: &LinkReport) {
        if self.packets == 0.0 && report.top_rate > 0.0 {
            self.seconds = seconds(report, report.top_rate) * relative(report);
            self.packets = 1.0;
        }
    }

    pub fn add(&mut self, sent: &SentFrames, overhead: Duration) {
        let overhead = overhead.as_secs_f64() * sent.transmissions as f64;
        self.seconds = self.seconds * 0.75 + sent.airtime.as_secs_f64() + overhead;
        self.packets = self.packets * 0.75 + sent.attempts as f64;
    }

    pub fn per_packet(self) -> Duration {
        Duration::try_from_secs_f64(self.seconds / self.packets).unwrap_or_default()
    }

    /// 0 if the device does not tell.
    pub fn packets_in(self, span: Duration) -> u32 {
        (span.as_secs_f64() * self.packets / self.seconds) as u32
    }
}
