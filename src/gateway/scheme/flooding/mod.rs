//! Finding gateways by floods: GWDSCs go out, and GWREPs and GWADVs come back. The node's
//! `Discovery` sets the policy. What is not about gateways goes to AODV.

mod hybrid;
mod interactive;
mod offering;
mod proactive;
mod reactive;
mod soliciting;

pub use hybrid::Hybrid;
pub use interactive::Interactive;
pub use proactive::Proactive;
pub use reactive::Reactive;

use super::{Received, Scheme};
use crate::gateway::{Locate, Shared, metric, paths};
use crate::io::{Context, Hop, Time, from_millis};
use crate::wire::{
    ANY_GATEWAY, Advertisement, Extensions, Message, Reply, Request, RouteError, Trailer,
};
use offering::{Offering, send_gwrep};
use soliciting::Soliciting;
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Flooding {
    soliciting: Soliciting,
    offering: Offering,
}

impl Scheme for Flooding {
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received) {
        let Received {
            from,
            ttl,
            message,
            trailer,
        } = received;
        match message {
            Message::Request(request) => self.on_request(cx, shared, from, ttl, request),
            Message::Reply(reply) => self.on_reply(cx, shared, from, ttl, reply, &trailer),
            Message::Error(error) => on_route_error(cx, shared, from, error),
            Message::ReplyAck => shared.aodv.on_reply_ack(cx.now, from),
            Message::Advertisement(advertisement) => {
                self.on_advertisement(cx, shared, from, ttl, advertisement, &trailer)
            }
        }
    }

    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.offering.on_timer(cx, shared);
    }

    fn settle(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.solicit(cx, shared, None);
    }

    fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8) {
        self.soliciting.survey(cx, shared, hops);
    }
}

impl Flooding {
    /// `settle`, for a scheme that may know at what `distance` to look.
    pub fn solicit(&mut self, cx: &mut Context, shared: &mut Shared, distance: Option<u8>) {
        self.soliciting.run(cx, shared, distance);
    }

    /// In place of `settle`, for a scheme that needs no search now.
    pub fn rest(&mut self) {
        self.soliciting.stop();
    }

    /// Sends one GWDSC. Past the rate limit, says when another may go.
    pub fn ask(&mut self, cx: &mut Context, shared: &mut Shared, ttl: u8) -> Result<(), Time> {
        self.soliciting.send_gwdsc(cx, shared, ttl)
    }

    fn on_request(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        from: Hop,
        ttl: u8,
        request: Request,
    ) {
        if shared.aodv.answer_probe(cx, from, ttl, &request) {
            return;
        }
        let wants_only_reply = paths::wants_only_reply(cx, shared, &request);
        let Some(request) = shared.aodv.accept_request(cx, from, request) else {
            return;
        };
        if shared.is_gateway() && request.internet && wants_only_reply {
            return send_gwrep(cx, shared, &request);
        }
        if shared.is_gateway() && request.internet {
            return self.offering.answer_gwdsc(cx, shared, ttl, &request);
        }
        if shared.is_gateway() && Some(request.destination) == shared.aodv.interfaces().primary() {
            return send_gwrep(cx, shared, &request);
        }
        if shared.aodv.answer_request(cx, from, &request) {
            return;
        }
        // Hamidian et al., section 2.2. The destination may yet be inside, so the search goes on.
        if shared.is_gateway() && shared.config.locate == Locate::Search {
            send_gwrep(cx, shared, &request);
        }
        shared.aodv.forward_request(cx, ttl, request);
    }

    fn on_reply(
        &self,
        cx: &mut Context,
        shared: &mut Shared,
        from: Hop,
        ttl: u8,
        mut reply: Reply,
        trailer: &Trailer,
    ) {
        if reply.internet && !reply.is_hello() {
            self.take_offer(
                cx,
                shared,
                from,
                reply.destination,
                &mut reply.extensions,
                trailer,
            );
        }
        let way = reply.extensions.beacon.and_then(|beacon| beacon.way);
        shared.aodv.on_reply(cx, from, ttl, reply);
        // A neighbour's beacons are its hellos, whatever this node's scheme is.
        if way.is_some_and(|way| way.hops == 0) {
            shared
                .aodv
                .expect_hellos(from, shared.config.serving_beacon_interval());
        }
    }

    /// The thesis's algorithms 6 to 8; the choice itself is made when the router settles.
    fn on_advertisement(
        &self,
        cx: &mut Context,
        shared: &mut Shared,
        from: Hop,
        ttl: u8,
        mut advertisement: Advertisement,
        trailer: &Trailer,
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
        let in_use = shared.offers(cx.now).route(gateway).map(|route| route.hop);
        let aodv = &mut shared.aodv;
        if (in_use.is_some_and(|hop| hop != from && aodv.is_in_use(hop))
            && aodv.awaits_proof(cx, from))
            || !aodv.accept_flood(cx, from, gateway, id)
        {
            return;
        }
        aodv.learn(cx.now, gateway, from, hops, seq, from_millis(lifetime_ms));
        // An advertisement that was overtaken is passed on only by a node with a route to offer.
        let Some(route) = aodv.routes.active(gateway, cx.now) else {
            return;
        };
        advertisement.hops = route.hops;
        advertisement.seq = route.seq.filter(|_| route.vouched).unwrap_or(seq);
        self.take_offer(
            cx,
            shared,
            from,
            gateway,
            &mut advertisement.extensions,
            trailer,
        );
        if ttl > 1 {
            shared
                .aodv
                .broadcast(cx, ttl - 1, &Message::Advertisement(advertisement));
        }
    }

    /// Adds this node's share to an offer, and remembers it.
    fn take_offer(
        &self,
        cx: &mut Context,
        shared: &mut Shared,
        from: Hop,
        gateway: Ipv4Addr,
        extensions: &mut Extensions,
        trailer: &Trailer,
    ) {
        let trailer = metric::accumulate(cx, shared, from, extensions, trailer);
        let (has_asked, keep) = (self.soliciting.has_asked(cx.now), shared.choice.selected());
        shared
            .candidates
            .record(cx.now, gateway, extensions, trailer, has_asked, keep);
    }
}

/// A relay may use another gateway than the nodes behind it believe, so when it has none it
/// names the default route, and they drop every gateway that they reach through it.
fn on_route_error(cx: &mut Context, shared: &mut Shared, from: Hop, error: RouteError) {
    let mut unreachable = error.unreachable.iter();
    let names_default = unreachable.any(|(destination, _)| *destination == ANY_GATEWAY);
    let is_ns2 = shared.aodv.config.ns2_errors && !error.no_delete;
    if is_ns2 {
        // First, so that the routes which it names are still there to be broken by it.
        shared.aodv.on_route_error(cx, from, error.clone());
    }
    if names_default || is_ns2 {
        let offers = shared.offers(cx.now).iter(None);
        let through = offers.filter(|offer| offer.route.hop == from);
        let lost = through.map(|offer| offer.gateway).collect();
        shared.aodv.break_routes(cx, lost);
    }
    paths::on_route_error(cx.now, shared, from, &error);
    shared.aodv.on_route_error(cx, from, error);
}
