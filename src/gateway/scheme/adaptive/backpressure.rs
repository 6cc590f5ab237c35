//! Holds packets back while the parent is sitting on earlier ones.
//!
//! A packet that a crowded relay drops has wasted the airtime that brought it there. A node hears
//! its parent pass packets on, so it knows of the crowd without any message, and the queue forms
//! at the sources instead.

use crate::io::{Hop, PacketId, Time};
use std::collections::VecDeque;
use std::time::Duration;

/// So many packets may always be with the parent, as one may have been missed going on.
const WINDOW: usize = 2;
/// However crowded the parent, a packet goes this often: it may have dropped the others. It is a
/// number of service times, and a longest time.
const PROBE: (u32, Duration) = (80, Duration::from_millis(400));
/// A parent that has not been heard passing anything on for this long may be inaudible doing so,
/// as it is when it sends at a higher rate than reaches us.
const TRUST: (u32, Duration) = (600, Duration::from_secs(3));
const MOST_REMEMBERED: usize = 1024;
/// The fewest packets that are remembered.
const REMEMBERED: usize = 32;

#[derive(Debug)]
pub struct Backpressure {
    parent: Option<Hop>,
    /// Handed to the parent and not yet heard going on, oldest first.
    unheard: VecDeque<(PacketId, Time)>,
    trusted_until: Time,
    /// The airtime of one of our packets.
    service: Duration,
}

impl Default for Backpressure {
    fn default() -> Self {
        Self {
            parent: None,
            unheard: VecDeque::with_capacity(REMEMBERED),
            trusted_until: Time::ZERO,
            service: Duration::ZERO,
        }
    }
}

impl Backpressure {
    /// `service` is zero if the device does not tell.
    pub fn sent(
        &mut self,
        now: Time,
        to: Hop,
        packet: PacketId,
        service: Duration,
        patience: Duration,
    ) {
        self.service = service;
        // A fast radio has this many with the parent without any being held up.
        let under_way = (2 * patience.as_nanos())
            .checked_div(service.as_nanos())
            .unwrap_or(0);
        if self.parent.replace(to) != Some(to) {
            self.unheard.clear();
            self.trusted_until = Time::ZERO;
        }
        if self.unheard.len() >= (under_way as usize).clamp(REMEMBERED, MOST_REMEMBERED) {
            self.unheard.pop_front();
        }
        self.unheard.push_back((packet, now));
    }

    /// Says whether the packet was one of ours. Queues keep their order, so those before it are gone too.
    pub fn overheard(&mut self, now: Time, from: Hop, packet: PacketId) -> bool {
        let place = (self.parent == Some(from))
            .then(|| self.unheard.iter().position(|(sent, _)| *sent == packet))
            .flatten();
        if let Some(place) = place {
            self.unheard.drain(..=place);
            self.trusted_until = now + self.span(TRUST);
        }
        place.is_some()
    }

    pub fn is_in_use(&self, now: Time) -> bool {
        let last_sent = self.unheard.back();
        self.trusted_until > now || last_sent.is_some_and(|(_, sent)| *sent + TRUST.1 > now)
    }

    /// Whether `to` has kept a packet for longer than `patience`.
    pub fn is_blocked(&self, now: Time, to: Hop, patience: Duration) -> bool {
        self.parent == Some(to)
            && self.trusted_until > now
            && self.unheard.len() >= WINDOW
            && self
                .unheard
                .front()
                .is_some_and(|(_, sent)| *sent + patience < now)
            && self
                .unheard
                .back()
                .is_some_and(|(_, sent)| *sent + self.span(PROBE) > now)
    }

    fn span(&self, (packets, longest): (u32, Duration)) -> Duration {
        match self.service.is_zero() {
            true => longest,
            false => longest.min(self.service * packets),
        }
    }
}
