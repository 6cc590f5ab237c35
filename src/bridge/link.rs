//! A radio's measurements, from the flat form that cxx can pass.

use super::convert::time;
use super::ffi;
use crate::io::{HeardFrame, LinkReport, SentFrames};

impl From<ffi::LinkReport> for LinkReport {
    fn from(report: ffi::LinkReport) -> Self {
        let known = |rate: f64| (rate > 0.0).then_some(rate);
        Self {
            sent: SentFrames {
                attempts: report.attempts,
                acknowledged: report.acknowledged,
                transmissions: report.transmissions,
                bytes: report.bytes,
                airtime: time(report.airtime),
                payload_time: time(report.payload_time),
            },
            rate: known(report.rate),
            expected_rate: known(report.expected_rate),
            top_rate: report.top_rate,
            overhead: time(report.overhead),
            aggregates: report.aggregates,
            heard: known(report.heard_rate).map(|rate| HeardFrame {
                signal_dbm: report.signal_dbm,
                rate,
            }),
        }
    }
}
