//! A source looks again for the cheapest path while its route still works.
//!
//! Costs change without any link breaking. And a hello gives a route to a neighbour with no search
//! at all, although two good links may be cheaper than the one.

use crate::aodv::Aodv;
use crate::io::{Context, Time};
use crate::wire::{Message, Request, Seq};
use std::net::Ipv4Addr;

/// One flood renews the routes of both ends, so the end with the higher address waits longer.
const DEFERENCE: f64 = 1.25;

impl Aodv {
    /// A packet of this node's own takes the route to `destination`. If it is time for a review,
    /// floods a RREQ after `adjust` has had its say.
    pub fn review_route(
        &mut self,
        cx: &mut Context,
        destination: Ipv4Addr,
        max_ttl: u8,
        adjust: impl FnOnce(&mut Request),
    ) {
        let Some(ttl) = self.review_ttl(cx, destination) else {
            return;
        };
        let sent = self.originate_request(cx, destination, ttl.min(max_ttl), |request| {
            // Under one sequence number a route's cost may only fall, so the answer needs a new one.
            request.destination_seq = request.destination_seq.map(Seq::next);
            adjust(request);
        });
        if let (Ok(()), Some(route)) = (sent, self.routes.active_mut(destination, cx.now)) {
            route.contested = Some(cx.now);
        }
    }

    /// If the route to `destination` is due for a review, how far a cheaper path could reach.
    fn review_ttl(&mut self, cx: &mut Context, destination: Ipv4Addr) -> Option<u8> {
        if !self.config.path_metric.has_costs() {
            return None;
        }
        let mut interval = self.config.path_review_interval;
        if self.interfaces.primary() > Some(destination) {
            interval = interval.mul_f64(DEFERENCE);
        }
        let route = self.routes.active(destination, cx.now)?;
        let is_recent = |time: Time| interval.is_zero() || time + interval > cx.now;
        if route.contested.is_some_and(is_recent) {
            return None;
        }
        let (hop, hops, cost) = (route.hop, route.hops, route.cost);
        let is_direct = hop.address == destination;
        let cost = if is_direct {
            self.link_cost(cx, hop)
        } else {
            cost
        };
        let longest = cost.map_or(0, |cost| self.longest_within(cost));
        if is_direct && longest < 2 {
            return None;
        }
        // The cost may have risen since it was learnt.
        Some(longest.max(hops).saturating_add(self.config.ttl_increment))
    }

    /// Sends a copy of a flooded request by unicast along the route in use to its destination.
    /// Broadcasts are lost most where the traffic is, and the path in use must not lose by default.
    pub(in crate::aodv) fn escort(&mut self, cx: &mut Context, ttl: u8, request: &Request) {
        let hop_to = |node| self.routes.active(node, cx.now).map(|route| route.hop);
        if self.config.path_metric.has_costs()
            && let Some(to) = hop_to(request.destination)
            && self.is_in_use(to)
            && hop_to(request.originator) != Some(to)
        {
            self.unicast(cx, to, ttl, Message::Request(request.clone()));
        }
    }
}
