//! Frames that go unanswered, and how many of them break a link.

use crate::aodv::Aodv;
use crate::bounded::{CAPACITY, Map};
use crate::io::{Context, Hop, Time};
use std::time::Duration;

/// Failures this close together have one cause, such as one long frame of a hidden node.
const ONE_EVENT: Duration = Duration::from_millis(10);
/// 802.11's short retry limit. ns-3 repeats a BlockAckReq, and until 3.44 an RTS, for as long as
/// a frame waits behind it, so there the limit is ours to apply.
const UNANSWERED_LIMIT: u32 = 7;
/// A hidden node's aggregates can cover any number of such short requests, but not for this long.
const STALL: Duration = Duration::from_millis(100);
/// A neighbour that is heard between failures is in range. It is busy with a hidden node, or
/// cannot hear us, and only the latter goes on for this long.
const BUSY: Duration = Duration::from_millis(500);
/// Unanswered requests further apart than this are not in a row.
const FORGOTTEN: Duration = Duration::from_secs(1);

/// What has gone wrong since a neighbour last acknowledged a frame.
#[derive(Debug, Default)]
struct Trouble {
    failures: u32,
    first_failure: Time,
    last_failure: Option<Time>,
    unanswered: u32,
    first_unanswered: Time,
    last_unanswered: Time,
}

#[derive(Debug, Default)]
pub struct Failures(Map<Hop, Trouble>);

impl Failures {
    pub fn forget(&mut self, hop: Hop) {
        self.0.swap_remove(&hop);
    }

    /// The link has been given up; should it come back, the count starts anew.
    pub fn restart(&mut self, hop: Hop) {
        if let Some(trouble) = self.0.get_mut(&hop) {
            trouble.failures = 0;
        }
    }

    fn of(&mut self, hop: Hop) -> &mut Trouble {
        if self.0.len() >= CAPACITY {
            self.0.drain(..CAPACITY / 2);
        }
        self.0.entry(hop).or_default()
    }
}

impl Aodv {
    /// Whether the last frame to a neighbour failed, though not enough did to lose it.
    pub fn is_in_doubt(&self, hop: Hop) -> bool {
        let trouble = self.links.failures.0.get(&hop);
        trouble.is_some_and(|trouble| trouble.failures > 0)
    }

    /// Whether a failure now belongs to the one before it. The link layer reports each exchange
    /// once, so two reports at the very same time are of two.
    pub fn is_known_failure(&self, now: Time, hop: Hop) -> bool {
        let trouble = self.links.failures.0.get(&hop);
        trouble
            .and_then(|trouble| trouble.last_failure)
            .is_some_and(|last| last < now && now < last + ONE_EVENT)
    }

    /// An RTS, a BlockAckReq or an aggregate got no answer, and the link layer keeps trying.
    /// Says whether that has gone on for long enough to count as a failed frame.
    pub fn note_unanswered(&mut self, now: Time, to: Hop) -> bool {
        let trouble = self.links.failures.of(to);
        if trouble.unanswered == 0 || trouble.last_unanswered + FORGOTTEN < now {
            trouble.unanswered = 0;
            trouble.first_unanswered = now;
        }
        trouble.unanswered += 1;
        trouble.last_unanswered = now;
        trouble.unanswered >= UNANSWERED_LIMIT && trouble.first_unanswered + STALL <= now
    }

    /// A frame reached the retry limit. Under load that also happens on a sound link.
    pub fn on_transmit_failed(&mut self, cx: &mut Context, to: Hop, was_reply: bool) {
        self.links.watches.on_frame_gone();
        let is_new = !self.is_known_failure(cx.now, to);
        let trouble = self.links.failures.of(to);
        trouble.unanswered = 0;
        if is_new {
            if trouble.failures == 0 {
                trouble.first_failure = cx.now;
            }
            trouble.failures += 1;
            trouble.last_failure = Some(cx.now);
        }
        let neighbour = self.links.neighbours.get(&to);
        if let Some(neighbour) = neighbour
            && neighbour.heard + self.config.hello_interval > cx.now
            && (trouble.failures < self.config.link_failure_threshold
                || (neighbour.heard > trouble.first_failure
                    && trouble.first_failure + BUSY > cx.now))
        {
            // A search has few tries, so the link is put to the test within this one.
            if let Some((message, ttl)) = neighbour.reply.as_deref().filter(|_| was_reply) {
                self.unicast(cx, to, *ttl, message.clone());
            }
            return;
        }
        // Its offer would win the next search too, if all that is wrong is that it cannot hear us.
        let never_heard_us = neighbour.is_some_and(|neighbour| neighbour.answered.is_none());
        if was_reply || never_heard_us {
            self.blacklist(cx.now, to);
        }
        self.lose_neighbour(cx, to);
    }
}
