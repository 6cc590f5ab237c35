//! Asking a neighbour whether it is there: a unicast RREQ for the neighbour itself (RFC 3561,
//! section 6.10), which any AODV answers.

use crate::aodv::Aodv;
use crate::io::{Action, Context, Hop};
use crate::wire::{Message, Request};

impl Aodv {
    /// A probe is no flood, so it does not count against RreqRateLimit.
    pub(super) fn send_probe(&mut self, cx: &mut Context, to: Hop) {
        let Some(originator) = self.interfaces.get(to.interface).map(|own| own.address) else {
            return;
        };
        tracing::debug!(neighbour = %to.address, "probing");
        let request = Request {
            gratuitous: false,
            destination_only: true,
            internet: false,
            hops: 0,
            id: self.next_flood_id(),
            destination: to.address,
            destination_seq: self.known_seq(cx.now, to.address),
            originator,
            originator_seq: self.raise_seq(None),
        };
        cx.emit(Action::Send {
            to,
            ttl: 1,
            message: Message::Request(request),
        });
    }

    /// Answers a request that is a probe, and says whether it was one. The blacklist does not
    /// apply, or two nodes that doubt each other could never find out.
    pub fn answer_probe(&mut self, cx: &mut Context, from: Hop, ttl: u8, probe: &Request) -> bool {
        let is_probe = ttl == 1
            && probe.hops == 0
            && probe.destination_only
            && !(probe.gratuitous || probe.internet)
            && probe.originator == from.address
            && self.interfaces.owns(probe.destination);
        if !is_probe {
            return false;
        }
        self.meet(cx, from);
        let reply = self.own_reply(probe, self.config.active_route_timeout);
        self.send_repeatable(cx, from, Message::Reply(reply), 1);
        true
    }
}
