//! Packets that wait for a route (RFC 3561, section 6.3).

use super::Config;
use crate::io::{Action, Context, Datagram, DropReason, Time, Verdict};
use std::collections::VecDeque;
use std::net::Ipv4Addr;

#[derive(Clone, Copy, Debug)]
pub struct Waiting {
    pub datagram: Datagram,
    /// The route that it waits for, which need not be the one to its destination.
    pub target: Ipv4Addr,
    pub since: Time,
}

/// First in, first out. Every packet that is put in is released exactly once.
#[derive(Debug, Default)]
pub struct Buffer {
    queue: VecDeque<Waiting>,
    /// No packet is sent on before then.
    pub(crate) paced_until: Time,
}

impl Buffer {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Waiting> {
        self.queue.iter()
    }

    pub fn get(&self, index: usize) -> Option<Waiting> {
        self.queue.get(index).copied()
    }

    pub fn first_for(&self, target: Ipv4Addr) -> Option<&Waiting> {
        self.queue.iter().find(|waiting| waiting.target == target)
    }

    pub fn hold(
        &mut self,
        cx: &mut Context,
        config: &Config,
        datagram: Datagram,
        target: Ipv4Addr,
    ) -> Verdict {
        if config.max_queue_len == 0 {
            return Verdict::Drop(DropReason::BufferFull);
        }
        while self.queue.len() >= config.max_queue_len as usize {
            self.release(cx, 0, Verdict::Drop(DropReason::BufferFull));
        }
        cx.timer(config.max_queue_time);
        self.queue.push_back(Waiting {
            datagram,
            target,
            since: cx.now,
        });
        Verdict::Hold
    }

    pub fn release(&mut self, cx: &mut Context, index: usize, verdict: Verdict) {
        if let Some(waiting) = self.queue.remove(index) {
            cx.emit(Action::Release {
                handle: waiting.datagram.handle,
                verdict,
            });
        }
    }

    /// Lets the packets that wait for one route wait for another.
    pub fn retarget(&mut self, from: Ipv4Addr, to: Ipv4Addr) {
        for waiting in self
            .queue
            .iter_mut()
            .filter(|waiting| waiting.target == from)
        {
            waiting.target = to;
        }
    }

    /// Lets one packet wait for another route.
    pub fn retarget_at(&mut self, index: usize, to: Ipv4Addr) {
        self.queue[index].target = to;
    }

    pub fn drop_where(
        &mut self,
        cx: &mut Context,
        reason: DropReason,
        doomed: impl Fn(&Waiting) -> bool,
    ) {
        self.queue.retain(|waiting| {
            let doomed = doomed(waiting);
            if doomed {
                cx.emit(Action::Release {
                    handle: waiting.datagram.handle,
                    verdict: Verdict::Drop(reason),
                });
            }
            !doomed
        });
    }

    pub fn on_timer(&mut self, cx: &mut Context, config: &Config) {
        while self
            .queue
            .front()
            .is_some_and(|waiting| cx.is_due(waiting.since + config.max_queue_time))
        {
            self.release(cx, 0, Verdict::Drop(DropReason::BufferTimeout));
        }
    }
}
