//! Tells a standing queue from one that a lost route has left behind.
//!
//! A standing queue delays every packet and delivers none more. The other kind drains by itself,
//! and is spared for as long as it keeps getting shorter.

use crate::aodv::{Aodv, Waiting};
use crate::bounded::Map;
use crate::io::{Context, DropReason, Time, Verdict};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The packets that wait for one target, which has a next hop.
#[derive(Clone, Copy, Debug)]
struct Queue {
    length: usize,
    /// The shortest that it has been since it had no next hop, and when.
    low: (usize, Time),
    /// One loss is enough to slow TCP down, and a burst makes it time out.
    has_lost_segment: bool,
}

#[derive(Debug, Default)]
pub struct Shedding {
    queues: Map<Ipv4Addr, Queue>,
    /// Since the last look.
    has_failed: bool,
    has_sent: bool,
}

impl Shedding {
    pub fn on_acknowledged(&mut self) {
        self.has_sent = true;
    }

    pub fn on_failed(&mut self) {
        self.has_failed = true;
    }

    /// Looks at the queues, and returns how many packets wait although they have a way.
    pub fn measure(&mut self, now: Time, aodv: &Aodv, has_way: impl Fn(&Waiting) -> bool) -> usize {
        // What piles up behind frames to a neighbour that has left is no sign of a full channel.
        if std::mem::take(&mut self.has_failed) && !self.has_sent {
            self.queues.clear();
        }
        self.has_sent = false;
        self.queues.values_mut().for_each(|queue| queue.length = 0);
        for waiting in aodv.buffer.iter().filter(|waiting| has_way(waiting)) {
            let fresh = Queue {
                length: 0,
                low: (usize::MAX, now),
                has_lost_segment: false,
            };
            self.queues.entry(waiting.target).or_insert(fresh).length += 1;
        }
        self.queues.retain(|_, queue| {
            if queue.length < queue.low.0 {
                queue.low = (queue.length, now);
            }
            queue.has_lost_segment = false;
            queue.length > 0
        });
        self.queues.values().map(|queue| queue.length).sum()
    }

    /// Drops what has waited for `limit` in a queue that has had no new low for as long.
    pub fn shed(&mut self, cx: &mut Context, aodv: &mut Aodv, limit: Duration) {
        let mut index = 0;
        while let Some(waiting) = aodv.buffer.get(index) {
            if waiting.since + limit >= cx.now {
                return;
            }
            let queue = self.queues.get_mut(&waiting.target);
            let is_shed = queue.is_some_and(|queue| {
                let is_standing = queue.low.1 + limit <= cx.now;
                if is_standing {
                    // What shedding takes off the queue is no draining.
                    queue.low.0 = 0;
                }
                is_standing
                    && !(waiting.datagram.is_tcp()
                        && std::mem::replace(&mut queue.has_lost_segment, true))
            });
            if is_shed {
                let verdict = Verdict::Drop(DropReason::Congestion);
                aodv.buffer.release(cx, index, verdict);
            } else {
                index += 1;
            }
        }
    }
}
