//! Receiving and passing on RREPs (RFC 3561, sections 6.7 and 6.8).

use super::Aodv;
use crate::io::{Action, Context, Hop, from_millis, to_millis};
use crate::wire::{Message, Reply};

impl Aodv {
    /// Learns the forward route and passes the reply on toward its originator.
    pub fn on_reply(&mut self, cx: &mut Context, from: Hop, ttl: u8, reply: Reply) {
        self.meet(cx, from);
        if reply.ack_required {
            cx.emit(Action::Send {
                to: from,
                ttl: 1,
                message: Message::ReplyAck,
            });
        }
        if reply.is_hello() {
            return self.on_hello(cx, from, &reply);
        }
        self.on_answered(cx.now, from);
        let Some(hops) = reply.hops.checked_add(1) else {
            return;
        };
        let lifetime = from_millis(reply.lifetime_ms);
        let improved = self.learn(
            cx.now,
            reply.destination,
            from,
            hops,
            reply.destination_seq,
            lifetime,
        );
        if !self.interfaces.owns(reply.originator) {
            self.forward_reply(cx, ttl, reply, improved);
        }
    }

    /// The RFC passes on only a reply that changed the table, which starves the second of two
    /// nodes that ask for one destination. We pass on the others too, with our better route.
    fn forward_reply(
        &mut self,
        cx: &mut Context,
        ttl: u8,
        mut reply: Reply,
        improved: bool,
    ) -> Option<()> {
        let back = self.routes.active(reply.originator, cx.now)?;
        let route = self.routes.active(reply.destination, cx.now)?;
        reply.hops = route.hops;
        if !improved {
            reply.lifetime_ms = to_millis(route.expires - cx.now);
            if route.vouched {
                reply.destination_seq = route.seq?;
            }
        }
        // ns-3's AODV sends replies with just enough TTL for the path that it knows.
        let ttl = ttl
            .saturating_sub(1)
            .max(if improved { back.hops } else { 0 });
        if ttl > 0 && route.hop != back.hop {
            self.send_reply(cx, reply, ttl);
        }
        Some(())
    }

    /// Sends a reply along the reverse route, and notes who now depends on which route.
    pub fn send_reply(&mut self, cx: &mut Context, reply: Reply, ttl: u8) {
        let ahead = self
            .routes
            .active(reply.destination, cx.now)
            .map(|route| route.hop);
        let Some(back) = self.routes.active_mut(reply.originator, cx.now) else {
            return;
        };
        back.keep_until(cx.now + self.config.active_route_timeout);
        let to = back.hop;
        if let Some(ahead) = ahead {
            back.add_precursor(ahead);
            for destination in [reply.destination, ahead.address] {
                if let Some(route) = self.routes.active_mut(destination, cx.now) {
                    route.add_precursor(to);
                }
            }
        }
        self.hand_over(cx, to, reply, ttl);
    }
}
