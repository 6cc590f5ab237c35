//! Received control messages: what is about gateways is handled here, the rest goes to AODV.

use super::{Locate, Router};
use crate::io::{Context, Hop, from_millis};
use crate::wire::{ANY_GATEWAY, Advertisement, Extensions, Message, Reply, Request, RouteError};
use std::net::Ipv4Addr;

impl Router {
    pub fn on_message(&mut self, cx: &mut Context, from: Hop, ttl: u8, message: Message) {
        self.aodv.on_heard(cx.now, from);
        match message {
            Message::Request(request) => self.on_request(cx, from, ttl, request),
            Message::Reply(reply) => self.on_reply(cx, from, ttl, reply),
            Message::Error(error) => self.on_route_error(cx, from, error),
            Message::ReplyAck => self.aodv.on_reply_ack(cx.now, from),
            Message::Advertisement(advertisement) => {
                self.on_advertisement(cx, from, ttl, advertisement)
            }
        }
        self.settle(cx);
    }

    /// Adds this node's part to the sums in an offer that came from `from`, or that it makes itself:
    /// its queue length and neighbour count to Q and N (the thesis's algorithms 5 and 8).
    pub(super) fn add_own_share(
        &self,
        cx: &mut Context,
        from: Option<Hop>,
        extensions: &mut Extensions,
    ) {
        if let Some(cost) = &mut extensions.cost {
            *cost = (cost.hops() + self.own_cost(cx.now, from)).into();
        }
        if let Some(path) = &mut extensions.path {
            for interface in &self.aodv.interfaces().manet {
                path.queue = path
                    .queue
                    .saturating_add(cx.host.queue_length(interface.index));
            }
            path.neighbours = path
                .neighbours
                .saturating_add(self.aodv.neighbour_count(cx.now));
        }
    }

    fn on_request(&mut self, cx: &mut Context, from: Hop, ttl: u8, request: Request) {
        if self.aodv.answer_probe(cx, from, ttl, &request) {
            return;
        }
        let Some(request) = self.aodv.accept_request(cx, from, request) else {
            return;
        };
        if self.is_gateway() && request.internet {
            return self.answer_gwdsc(cx, ttl, &request);
        }
        if self.is_gateway() && Some(request.destination) == self.aodv.interfaces().primary() {
            return self.send_gwrep(cx, &request);
        }
        if self.aodv.answer_request(cx, from, &request) {
            return;
        }
        // Hamidian et al., section 2.2. The destination may yet be inside, so the search goes on.
        if self.is_gateway() && self.config.locate == Locate::Search {
            self.send_gwrep(cx, &request);
        }
        self.aodv.forward_request(cx, ttl, request);
    }

    fn on_reply(&mut self, cx: &mut Context, from: Hop, ttl: u8, mut reply: Reply) {
        if reply.is_hello() {
            self.on_beacon(cx, from, &reply);
        } else if reply.internet {
            self.add_own_share(cx, Some(from), &mut reply.extensions);
            self.record_offer(cx, reply.destination, &reply.extensions);
        }
        let way = reply.extensions.beacon.and_then(|beacon| beacon.way);
        self.aodv.on_reply(cx, from, ttl, reply);
        if way.is_some_and(|way| way.hops == 0) {
            self.aodv
                .expect_hellos(from, self.serving_beacon_interval());
        }
    }

    /// The thesis's algorithms 6 to 8; the choice itself is made in `settle`.
    fn on_advertisement(
        &mut self,
        cx: &mut Context,
        from: Hop,
        ttl: u8,
        mut advertisement: Advertisement,
    ) {
        let Advertisement {
            gateway,
            id,
            seq,
            lifetime_ms,
            ..
        } = advertisement;
        let Some(hops) = advertisement.hops.checked_add(1) else {
            return;
        };
        let in_use = self.gateway_route(gateway, cx.now).map(|route| route.hop);
        if (in_use.is_some_and(|hop| hop != from && self.aodv.is_in_use(hop))
            && self.aodv.awaits_proof(cx, from))
            || !self.aodv.accept_flood(cx, from, gateway, id)
        {
            return;
        }
        self.aodv
            .learn(cx.now, gateway, from, hops, seq, from_millis(lifetime_ms));
        // An advertisement that was overtaken is passed on only by a node with a route to offer.
        let Some(route) = self.aodv.routes.active(gateway, cx.now) else {
            return;
        };
        advertisement.hops = route.hops;
        advertisement.seq = route.seq.filter(|_| route.vouched).unwrap_or(seq);
        self.add_own_share(cx, Some(from), &mut advertisement.extensions);
        self.record_offer(cx, gateway, &advertisement.extensions);
        if ttl > 1 {
            self.aodv
                .broadcast(cx, ttl - 1, &Message::Advertisement(advertisement));
        }
    }

    /// A relay may use another gateway than the nodes behind it believe, so when it has none it
    /// names the default route, and they drop every gateway that they reach through it.
    fn on_route_error(&mut self, cx: &mut Context, from: Hop, error: RouteError) {
        if error
            .unreachable
            .iter()
            .any(|(destination, _)| *destination == ANY_GATEWAY)
        {
            let through = self
                .candidates
                .usable(&self.aodv, cx.now)
                .filter(|(_, route)| route.hop == from);
            let lost = through.map(|(candidate, _)| candidate.address).collect();
            self.aodv.break_routes(cx, lost);
        }
        self.aodv.on_route_error(cx, from, error);
    }

    fn record_offer(&mut self, cx: &Context, gateway: Ipv4Addr, extensions: &Extensions) {
        self.candidates.record(
            cx.now,
            gateway,
            extensions,
            self.choice.asked_until > cx.now,
            self.choice.selected,
        );
    }
}
