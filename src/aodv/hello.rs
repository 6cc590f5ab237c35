//! Sending and receiving hellos (RFC 3561, section 6.9).

use super::Aodv;
use crate::io::{Action, Context, Hop, from_millis, to_millis};
use crate::wire::{Extensions, Message, Reply, Trailer};
use std::net::Ipv4Addr;
use std::time::Duration;

impl Aodv {
    pub(super) fn on_hello(&mut self, cx: &mut Context, from: Hop, hello: &Reply) {
        let lifetime = self.on_promise(cx, from, from_millis(hello.lifetime_ms));
        let route = self.routes.active(from.address, cx.now);
        // Whether the link is fit for a route was settled when the neighbour was met.
        if hello.destination == from.address
            && self.config.neighbour_routes
            && route.is_some_and(|route| route.hop == from)
            && !self.is_blacklisted(from, cx.now)
        {
            let seq = hello.destination_seq;
            // Under the old number we may have offered a lower cost than the link has now.
            if !self.config.path_metric.has_costs() {
                self.routes.take_back_raise(from.address, seq, cx.now);
            }
            self.learn(cx.now, from.address, from, 1, seq, lifetime);
        }
    }

    pub(super) fn postpone_hello(&mut self, cx: &mut Context) {
        if self.config.sends_hellos() {
            self.next_hello = Some(cx.random_timer(self.config.hello_interval, 0.98, 1.02));
        }
    }

    pub(super) fn on_hello_timer(&mut self, cx: &mut Context) {
        if !self.config.sends_hellos() || self.interfaces.manet.is_empty() {
            self.next_hello = None;
            return;
        }
        let first = || cx.random_timer(self.config.hello_interval, 0.0, 1.0);
        let due = *self.next_hello.get_or_insert_with(first);
        if cx.is_due(due) {
            self.send_hello(cx, self.config.hello_lifetime(), &Extensions::default());
        }
    }

    pub fn send_hello(&mut self, cx: &mut Context, lifetime: Duration, extensions: &Extensions) {
        self.count_hello();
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
            let sounding = self.sounding(cx.now, interface.index);
            let trailer = sounding.as_ref().map(Trailer::of).unwrap_or_default();
            let action = Action::Send {
                to,
                ttl: 1,
                message,
            };
            cx.attach(&trailer, |_| true, |cx| cx.emit(action));
        }
        self.postpone_hello(cx);
    }
}
