//! Neighbours that we hear and that do not hear us (RFC 3561, section 6.8).

use crate::aodv::Aodv;
use crate::bounded::{Expiring, Map};
use crate::io::{Context, Hop, Time};
use crate::wire::{Message, Reply};

/// A link that fails again is left alone this many times as long. With the defaults that is
/// section 10's value for expanding rings, and outlasts a search and the rings of the next.
const RELAPSE: u32 = 3;
/// A new neighbour that leaves this many probes unanswered does not hear us.
const TRIALS: u32 = 2;

#[derive(Debug, Default)]
pub struct Blacklist {
    listed: Expiring<Hop>,
    /// Neighbours that were listed not long ago, and have answered nothing since.
    suspects: Expiring<Hop>,
    /// Neighbours that have lately been asked whether they hear us.
    asked: Expiring<Hop>,
    /// Neighbours that owe us a RREP-ACK, and by when.
    owing: Map<Hop, Time>,
}

impl Blacklist {
    /// The neighbour has shown that it hears us.
    pub fn clear(&mut self, hop: Hop) {
        self.listed.remove(hop);
        self.suspects.remove(hop);
    }
}

impl Aodv {
    pub fn is_blacklisted(&self, hop: Hop, now: Time) -> bool {
        self.links.blacklist.listed.contains(hop, now)
    }

    /// Whether an offer of this neighbour is to be ignored. If so it is asked whether it hears
    /// us after all: an answer takes it off the list at once, and without one it stays on.
    pub fn turns_down(&mut self, cx: &mut Context, from: Hop) -> bool {
        let is_listed = self.is_blacklisted(from, cx.now);
        if is_listed && self.ask_whether_heard(cx, from) {
            self.blacklist(cx.now, from);
        }
        is_listed
    }

    /// Whether a way that works should not yet be traded for one through this neighbour. Without
    /// link-layer feedback a one-way link would swallow packets for seconds, so it is tried first.
    pub fn awaits_proof(&mut self, cx: &mut Context, from: Hop) -> bool {
        let neighbour = self.links.neighbours.get(&from);
        let is_unproven = !self.has_feedback(from)
            && !self.is_blacklisted(from, cx.now)
            && (neighbour.is_none_or(|neighbour| neighbour.answered.is_none())
                || self.links.blacklist.suspects.contains(from, cx.now));
        if is_unproven {
            self.enrol(cx.now, from);
            if self.ask_whether_heard(cx, from)
                && let Some(neighbour) = self.links.neighbours.get_mut(&from)
            {
                neighbour.trials += 1;
                // Otherwise it would be believed as soon as the other way fell idle.
                if neighbour.trials > TRIALS {
                    self.blacklist(cx.now, from);
                }
            }
        }
        is_unproven
    }

    /// The same for an offer that is kept for later, and so must not outlast a blacklisting.
    pub fn lacks_proof(&mut self, cx: &mut Context, from: Hop) -> bool {
        self.awaits_proof(cx, from)
            || (!self.has_feedback(from) && self.is_blacklisted(from, cx.now))
    }

    /// Probes a neighbour unless it lately has been, and says whether it did.
    fn ask_whether_heard(&mut self, cx: &mut Context, hop: Hop) -> bool {
        let next = cx.now + self.config.hello_interval;
        let is_due = self.links.blacklist.asked.admit(hop, cx.now, next);
        if is_due {
            self.send_probe(cx, hop);
        }
        is_due
    }

    pub fn on_reply_ack(&mut self, now: Time, from: Hop) {
        self.links.blacklist.owing.swap_remove(&from);
        self.links.failures.forget(from);
        self.on_answered(now, from);
    }

    /// Sends a RREP one hop, in such a way that its loss is noticed.
    pub(in crate::aodv) fn hand_over(
        &mut self,
        cx: &mut Context,
        to: Hop,
        mut reply: Reply,
        ttl: u8,
    ) {
        reply.ack_required = self.config.reply_ack || !self.has_feedback(to);
        if reply.ack_required {
            let due = cx.timer(self.config.next_hop_wait);
            self.links.blacklist.owing.entry(to).or_insert(due);
        }
        self.send_repeatable(cx, to, Message::Reply(reply), ttl);
    }

    /// Sends a RREP, and keeps it in case its frame fails.
    pub(super) fn send_repeatable(&mut self, cx: &mut Context, to: Hop, message: Message, ttl: u8) {
        if let Some(neighbour) = self.links.neighbours.get_mut(&to) {
            neighbour.reply = Some(Box::new((message.clone(), ttl)));
        }
        self.unicast(cx, to, ttl, message);
    }

    pub(super) fn on_reply_ack_timer(&mut self, cx: &mut Context) {
        while let Some((&hop, &due)) = self
            .links
            .blacklist
            .owing
            .iter()
            .find(|(_, due)| cx.is_due(**due))
        {
            self.links.blacklist.owing.swap_remove(&hop);
            self.blacklist(due, hop);
        }
    }

    pub(super) fn blacklist(&mut self, now: Time, hop: Hop) {
        tracing::debug!(neighbour = %hop.address, "blacklisted");
        let list = &mut self.links.blacklist;
        let times = if list.suspects.contains(hop, now) {
            RELAPSE
        } else {
            1
        };
        list.listed
            .renew(hop, now, now + self.config.blacklist_timeout * times);
        let until = now + self.config.blacklist_timeout * (RELAPSE + 1);
        list.suspects.renew(hop, now, until);
    }
}
