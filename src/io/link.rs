//! What is measured of the link to one neighbour. Rates are in bits a second.

use super::Hop;
use std::time::Duration;

/// Totals over the unicast data frames sent to one neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SentFrames {
    /// MPDUs put on the air, retries included. An RTS that goes unanswered is none.
    pub attempts: u64,
    /// MPDUs acknowledged. This lags `attempts` while an exchange is under way.
    pub acknowledged: u64,
    /// PPDUs, each of which holds one MPDU or an aggregate.
    pub transmissions: u64,
    /// The size of all attempts.
    pub bytes: u64,
    /// How long the PPDUs lasted, with their preambles.
    pub airtime: Duration,
    /// The part of `airtime` that `bytes` took.
    pub payload_time: Duration,
}

impl SentFrames {
    /// What has been sent since the totals were `earlier`.
    pub fn since(&self, earlier: &Self) -> Self {
        Self {
            attempts: self.attempts.saturating_sub(earlier.attempts),
            acknowledged: self.acknowledged.saturating_sub(earlier.acknowledged),
            transmissions: self.transmissions.saturating_sub(earlier.transmissions),
            bytes: self.bytes.saturating_sub(earlier.bytes),
            airtime: self.airtime.saturating_sub(earlier.airtime),
            payload_time: self.payload_time.saturating_sub(earlier.payload_time),
        }
    }

    /// The one rate at which these frames would have taken as long as they did.
    pub fn mean_rate(&self) -> Option<f64> {
        (!self.payload_time.is_zero())
            .then(|| self.bytes as f64 * 8.0 / self.payload_time.as_secs_f64())
    }
}

/// A frame that the radio has decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeardFrame {
    pub signal_dbm: f64,
    pub rate: f64,
}

/// What a radio has seen of a neighbour since it was first asked about any.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkReport {
    pub sent: SentFrames,
    /// The rate of the last unicast data frame to the neighbour.
    pub rate: Option<f64>,
    /// The radio's constant rate, or else the fastest that the last frame heard was clear enough
    /// for. It needs no frame to have been sent.
    pub expected_rate: Option<f64>,
    /// The radio's constant rate, or else its fastest.
    pub top_rate: f64,
    /// What a transmission takes beyond its payload: channel access, preamble and acknowledgement.
    pub overhead: Duration,
    /// Several frames may share one transmission.
    pub aggregates: bool,
    /// The last frame from the neighbour, whoever it was for.
    pub heard: Option<HeardFrame>,
}

/// What a path metric is told of a link that it is to price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LinkInfo {
    pub neighbour: Hop,
    /// The chance that a frame and its acknowledgement both arrive: above 0, and at most 1.
    pub delivery: f64,
    /// The rate of data frames to the neighbour, if the device tells.
    pub rate: Option<f64>,
    /// The strength of the last frame from the neighbour, if the device tells.
    pub signal_dbm: Option<f64>,
}
