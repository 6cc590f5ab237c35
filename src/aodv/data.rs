//! What data packets do to routes (RFC 3561, sections 6.2 and 6.11).

use super::Aodv;
use crate::io::{Context, Datagram, DropReason, Hop, JITTER, Origin, Time, Verdict};
use std::net::Ipv4Addr;
use std::time::Duration;

impl Aodv {
    /// The next hop of a live route, which lives longer for being used.
    pub fn use_route(&mut self, now: Time, destination: Ipv4Addr) -> Option<Hop> {
        let until = now + self.config.active_route_timeout;
        let route = self.routes.active_mut(destination, now)?;
        route.keep_until(until);
        let hop = route.hop;
        if hop.address != destination
            && let Some(neighbour) = self
                .routes
                .active_mut(hop.address, now)
                .filter(|route| route.hop == hop)
        {
            neighbour.keep_until(until);
        }
        Some(hop)
    }

    /// Sends another node's packet along the route to `target`. A route that has brought the
    /// packet back here is broken instead.
    pub fn relay(
        &mut self,
        cx: &mut Context,
        datagram: &Datagram,
        target: Ipv4Addr,
    ) -> Option<Verdict> {
        let hop = self.use_route(cx.now, target)?;
        // A packet does not say which neighbour brought it, but the way back to its source does.
        let back = self.use_route(cx.now, datagram.source);
        let route = self.routes.active_mut(target, cx.now)?;
        route.relayed_until = cx.now + self.config.active_route_timeout;
        if !back.is_some_and(|back| route.precursors.contains(&back)) {
            route.strangers_until = route.relayed_until;
        }
        if datagram.origin == Origin::Neighbour && self.loops.came_back(datagram, hop.address) {
            self.break_routes(cx, vec![target]);
            return Some(Verdict::Drop(DropReason::Loop));
        }
        Some(Verdict::Forward(hop))
    }

    /// Another node's packet has no route from here: it waits for a repair, or its source is told.
    pub fn on_no_route(&mut self, cx: &mut Context, datagram: Datagram) -> Verdict {
        if self.repair_for(cx, datagram.destination, Some(datagram.source)) {
            return self
                .buffer
                .hold(cx, &self.config, datagram, datagram.destination);
        }
        self.report_unreachable(cx, datagram.destination);
        Verdict::Drop(DropReason::NoRoute)
    }

    /// Whether a broadcast data packet is new here.
    pub fn accept_broadcast(&mut self, now: Time, datagram: &Datagram) -> bool {
        let key = (datagram.source, datagram.destination, datagram.identity);
        !self.interfaces.owns(datagram.source)
            && self
                .broadcasts_seen
                .admit(key, now, now + self.config.path_discovery_time)
    }

    /// After how long to repeat a new broadcast data packet, if at all.
    pub fn rebroadcast_delay(&self, cx: &mut Context, datagram: &Datagram) -> Option<Duration> {
        (self.config.enable_broadcast && datagram.ttl > 1).then(|| cx.up_to(JITTER))
    }
}
