//! Who is in range: hellos, link-layer feedback and the blacklist (RFC 3561, sections 6.8 to 6.10).

use super::Aodv;
use crate::bounded::{CAPACITY, Expiring, Map};
use crate::io::{Action, Context, Hop, Time, from_millis, to_millis};
use crate::wire::{Extensions, Message, Reply};
use std::net::Ipv4Addr;
use std::time::Duration;

#[derive(Debug)]
struct Neighbour {
    heard: Time,
    /// How long it may be silent, once its hellos have promised something.
    lifetime: Option<Duration>,
    /// Frames that it has failed to acknowledge since the last one that it did.
    failures: u32,
}

#[derive(Debug, Default)]
pub struct Neighbours {
    table: Map<Hop, Neighbour>,
    blacklist: Expiring<Hop>,
    /// Neighbours that owe us a RREP-ACK, and by when.
    owing: Map<Hop, Time>,
    next_hello: Option<Time>,
}

impl Aodv {
    /// Nodes heard within the hello lifetime: this node's share of the thesis's N.
    pub fn neighbour_count(&self, now: Time) -> u32 {
        let lifetime = self.config.hello_lifetime();
        self.neighbours
            .table
            .values()
            .filter(|neighbour| neighbour.heard + lifetime > now)
            .count() as u32
    }

    /// Whether the last frame to a neighbour failed, though not enough did to lose it.
    pub fn is_in_doubt(&self, hop: Hop) -> bool {
        let neighbour = self.neighbours.table.get(&hop);
        neighbour.is_some_and(|neighbour| neighbour.failures > 0)
    }

    pub fn is_blacklisted(&self, hop: Hop, now: Time) -> bool {
        self.neighbours.blacklist.contains(hop, now)
    }

    /// A control message came from `from`, which gives a route to it (sections 6.5 and 6.7).
    pub fn meet(&mut self, cx: &mut Context, from: Hop) {
        if self.neighbours.table.len() < CAPACITY {
            let new = Neighbour {
                heard: cx.now,
                lifetime: None,
                failures: 0,
            };
            self.neighbours.table.entry(from).or_insert(new);
        }
        if !self.is_blacklisted(from, cx.now) {
            self.routes.offer_neighbour(
                from,
                cx.now + self.config.active_route_timeout,
                cx.now,
                &self.config,
            );
        }
    }

    /// Any frame from a neighbour shows that it is still there (section 6.10).
    pub fn on_heard(&mut self, now: Time, from: Hop) {
        if let Some(neighbour) = self.neighbours.table.get_mut(&from) {
            neighbour.heard = now;
        }
    }

    /// Only an acknowledgement shows that the neighbour hears us too.
    pub fn on_acknowledged(&mut self, now: Time, by: Hop) {
        if let Some(neighbour) = self.neighbours.table.get_mut(&by) {
            neighbour.heard = now;
            neighbour.failures = 0;
        }
        self.neighbours.blacklist.remove(by);
    }

    /// A frame reached the retry limit. Under load that also happens on a sound link.
    pub fn on_transmit_failed(&mut self, cx: &mut Context, to: Hop, was_reply: bool) {
        if let Some(neighbour) = self.neighbours.table.get_mut(&to) {
            neighbour.failures += 1;
            let audible = neighbour.heard + self.config.hello_interval > cx.now;
            if audible && neighbour.failures < self.config.link_failure_threshold {
                return;
            }
        }
        if was_reply {
            self.blacklist(cx.now, to);
        }
        self.lose_neighbour(cx, to);
    }

    pub(super) fn on_hello(&mut self, cx: &mut Context, from: Hop, hello: &Reply) {
        // A hello may wait in its sender's queue; one that is merely late is not a lost one.
        let lifetime = from_millis(hello.lifetime_ms) + self.config.node_traversal_time * 2;
        if let Some(neighbour) = self.neighbours.table.get_mut(&from) {
            neighbour.lifetime = Some(lifetime);
            cx.timer(lifetime);
        }
        if hello.destination == from.address && !self.is_blacklisted(from, cx.now) {
            self.learn(
                cx.now,
                from.address,
                from,
                1,
                hello.destination_seq,
                lifetime,
            );
        }
    }

    pub(super) fn expect_reply_ack(&mut self, cx: &mut Context, from: Hop) {
        let due = cx.timer(self.config.next_hop_wait);
        self.neighbours.owing.entry(from).or_insert(due);
    }

    pub fn on_reply_ack(&mut self, now: Time, from: Hop) {
        self.neighbours.owing.swap_remove(&from);
        self.on_acknowledged(now, from);
    }

    /// Any broadcast does the work of a hello (section 6.9).
    pub(super) fn postpone_hello(&mut self, cx: &mut Context) {
        if self.config.enable_hello {
            self.neighbours.next_hello =
                Some(cx.random_timer(self.config.hello_interval, 0.98, 1.02));
        }
    }

    pub(super) fn on_neighbour_timer(&mut self, cx: &mut Context) {
        let mut lost = Vec::new();
        self.neighbours
            .table
            .retain(|hop, neighbour| match neighbour.lifetime {
                Some(lifetime) => {
                    lost.extend(cx.is_due(neighbour.heard + lifetime).then_some(*hop));
                    true
                }
                None => neighbour.heard + self.config.delete_period > cx.now,
            });
        for hop in lost {
            self.lose_neighbour(cx, hop);
        }
        while let Some((&hop, &due)) = self
            .neighbours
            .owing
            .iter()
            .find(|(_, due)| cx.is_due(**due))
        {
            self.neighbours.owing.swap_remove(&hop);
            self.blacklist(due, hop);
        }
        self.on_hello_timer(cx);
    }

    pub(super) fn forget_neighbours(&mut self, gone: impl Fn(Hop) -> bool) {
        self.neighbours.table.retain(|hop, _| !gone(*hop));
    }

    fn on_hello_timer(&mut self, cx: &mut Context) {
        if !self.config.enable_hello || self.interfaces.manet.is_empty() {
            self.neighbours.next_hello = None;
            return;
        }
        let first = || cx.random_timer(self.config.hello_interval, 0.0, 1.0);
        let due = *self.neighbours.next_hello.get_or_insert_with(first);
        if cx.is_due(due) {
            self.send_hello(cx, self.config.hello_lifetime(), &Extensions::default());
        }
    }

    pub fn send_hello(&mut self, cx: &mut Context, lifetime: Duration, extensions: &Extensions) {
        for interface in &self.interfaces.manet {
            let message = Message::Reply(Reply {
                ack_required: false,
                internet: false,
                hops: 0,
                destination: interface.address,
                destination_seq: self.seq,
                originator: interface.address,
                lifetime_ms: to_millis(lifetime),
                extensions: extensions.clone(),
            });
            let to = Hop {
                interface: interface.index,
                address: Ipv4Addr::BROADCAST,
            };
            cx.emit(Action::Send {
                to,
                ttl: 1,
                message,
            });
        }
        self.postpone_hello(cx);
    }

    fn blacklist(&mut self, now: Time, hop: Hop) {
        tracing::debug!(neighbour = %hop.address, "blacklisted");
        self.neighbours
            .blacklist
            .renew(hop, now, now + self.config.blacklist_timeout);
    }

    fn lose_neighbour(&mut self, cx: &mut Context, hop: Hop) {
        tracing::debug!(neighbour = %hop.address, "link broken");
        self.neighbours.table.swap_remove(&hop);
        self.on_link_break(cx, hop);
        cx.emit(Action::LinkBroken(hop));
    }
}
