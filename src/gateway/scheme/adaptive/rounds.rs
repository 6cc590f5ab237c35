//! Notices packets that come round again.
//!
//! Gradients, ways back and AODV's routes are each free of loops. But a packet changes from one to
//! another where its way has ended, and so may return to a node that does not know of that end yet.

use crate::io::{Datagram, Hop, PacketId, Time};
use std::collections::VecDeque;
use std::time::Duration;

const SAMPLES: usize = 16;
/// So that the samples reach back over a whole round, however fast packets come.
const SAMPLE_GAP: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug)]
struct Sample {
    packet: PacketId,
    ttl: u8,
    to: Hop,
    at: Time,
}

#[derive(Clone, Debug, Default)]
pub struct Rounds {
    samples: VecDeque<Sample>,
}

impl Rounds {
    /// Notes a packet that goes to `to`, and says whether it has gone there before. A round takes
    /// at least 2 off its TTL, and a second try at most 1.
    pub fn has_come_round(&mut self, now: Time, datagram: &Datagram, to: Hop) -> bool {
        let (packet, ttl) = (datagram.id(), datagram.ttl);
        let mut alike =
            (self.samples.iter()).filter(|sample| (sample.packet, sample.to) == (packet, to));
        if alike.any(|sample| sample.ttl.saturating_sub(ttl) >= 2) {
            self.samples.clear();
            return true;
        }
        if (self.samples.back()).is_none_or(|last| last.at + SAMPLE_GAP <= now || last.to != to) {
            if self.samples.len() == SAMPLES {
                self.samples.pop_front();
            }
            self.samples.push_back(Sample {
                packet,
                ttl,
                to,
                at: now,
            });
        }
        false
    }
}
