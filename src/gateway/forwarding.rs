//! Verdicts on data packets.

use super::{Forwarding, Locate, Router};
use crate::aodv::{Role, Waiting};
use crate::io::{Context, Datagram, DropReason, Hop, Origin, Time, Verdict};
use crate::wire::ANY_GATEWAY;
use std::net::Ipv4Addr;
use std::time::Duration;

/// Places in the interface queue that the send buffer leaves to control messages.
const QUEUE_RESERVE: u32 = 4;
/// How soon to look again at an interface queue that had no room, if no frame is acknowledged.
const QUEUE_POLL: Duration = Duration::from_millis(25);

impl Router {
    /// The verdict on a packet of this node, if it can leave at once.
    pub fn route_output(&mut self, cx: &mut Context, datagram: &Datagram) -> Option<Verdict> {
        // Backpressure listens for the IP identification, which the packet does not have yet.
        let is_relayed = self.gradient_end().is_some_and(|(_, hops)| hops > 1);
        if is_relayed
            && !datagram.is_tcp()
            && self.on_gradient(self.target(cx.now, datagram.destination, datagram.origin))
        {
            return None;
        }
        self.send_now(cx, datagram)
    }

    fn send_now(&mut self, cx: &mut Context, datagram: &Datagram) -> Option<Verdict> {
        self.refresh_choice(cx);
        let target = self.target(cx.now, datagram.destination, datagram.origin);
        // It must not overtake those that wait.
        if self.aodv.buffer.first_for(target).is_some() {
            return None;
        }
        if target == ANY_GATEWAY {
            self.note_carrying(cx);
        }
        if self.on_gradient(target)
            && !self
                .parent()
                .is_some_and(|hop| self.has_room(cx, datagram, hop, target, 0))
        {
            return None;
        }
        self.onward(cx, datagram, target)
    }

    pub fn route(&mut self, cx: &mut Context, mut datagram: Datagram) -> Verdict {
        let after_break = matches!(datagram.origin, Origin::Requeued | Origin::Failed);
        if after_break && !self.take_back(cx.now, &mut datagram) {
            return Verdict::Drop(DropReason::LinkBreak);
        }
        let verdict = if datagram.is_own() {
            self.route_own(cx, datagram)
        } else {
            self.route_transit(cx, datagram)
        };
        if matches!(verdict, Verdict::Hold | Verdict::Drop(_)) {
            self.settle(cx);
        }
        match verdict {
            Verdict::Drop(DropReason::NoRoute | DropReason::NoGateway) if after_break => {
                Verdict::Drop(DropReason::LinkBreak)
            }
            other => other,
        }
    }

    /// A packet has arrived for this node, which keeps the way back alive (RFC 3561, section 6.2).
    pub fn on_delivered(&mut self, cx: &mut Context, source: Ipv4Addr) {
        if self.aodv.use_route(cx.now, source).is_none()
            && !self.is_gateway()
            && self.is_wired_host(cx.now, source)
        {
            self.note_traffic(cx);
        }
    }

    /// A packet of another node has left the MANET here.
    pub fn on_left_by_wire(&mut self, cx: &mut Context, source: Ipv4Addr) {
        self.count_user(cx.now, source);
        self.note_carrying(cx);
        self.aodv.use_route(cx.now, source);
    }

    /// Sends what has a route now, no faster than the interface queues take it.
    pub(super) fn release_waiting(&mut self, cx: &mut Context) {
        let (mut index, mut released) = (0, 0);
        while let Some(Waiting {
            datagram,
            mut target,
            ..
        }) = self.aodv.buffer.get(index)
        {
            if self
                .aodv
                .routes
                .active(datagram.destination, cx.now)
                .is_some()
            {
                target = datagram.destination;
            }
            let hop = self.next_hop(cx.now, &datagram, target);
            if hop.is_some_and(|hop| !self.has_room(cx, &datagram, hop, target, released)) {
                cx.timer(QUEUE_POLL);
                if self.aodv.interfaces().manet.len() == 1 {
                    return;
                }
            } else if let Some(verdict) = self.onward(cx, &datagram, target) {
                self.aodv.buffer.release(cx, index, verdict);
                released += 1;
                continue;
            } else if target != ANY_GATEWAY {
                self.aodv.search(cx, target);
            }
            index += 1;
        }
    }

    /// A frame has left the interface queue, which may make room for a waiting packet.
    pub fn on_acknowledged(&mut self, cx: &mut Context, by: Hop) {
        self.aodv.on_acknowledged(cx.now, by);
        self.aodv.arm_watch(cx, by);
        if !self.aodv.buffer.is_empty() {
            cx.wake_at(cx.now);
        }
    }

    /// Whether a packet that came back from the link layer goes on. If it entered the MANET here,
    /// it is this node's own again.
    fn take_back(&mut self, now: Time, datagram: &mut Datagram) -> bool {
        let target = self.target(now, datagram.destination, datagram.origin);
        let has_failed = datagram.origin == Origin::Failed;
        if self.aodv.interfaces().owns(datagram.source) {
            datagram.origin = Origin::Local;
        } else if self.is_gateway() && self.is_wired_host(now, datagram.source) {
            datagram.origin = Origin::Wired;
        }
        self.aodv.config.reroute_queued && (!has_failed || self.may_retry(now, datagram, target))
    }

    /// Whether a packet that reached the MAC's retry limit is sent again. While its link is only
    /// in doubt it is, or finding out that the link is broken would cost a second packet. A node's
    /// own packet also gets one try on a new route: more, and one that no link carries would break
    /// links for ever.
    fn may_retry(&mut self, now: Time, datagram: &Datagram, target: Ipv4Addr) -> bool {
        if self.on_gradient(target) {
            return self.config.salvage;
        }
        self.next_hop(now, datagram, target)
            .is_some_and(|hop| self.aodv.is_in_doubt(hop))
            || (datagram.is_own() && {
                let packet = (datagram.source, datagram.destination, datagram.identity);
                let until = now + self.aodv.config.max_queue_time * 2;
                self.retried.admit(packet, now, until)
            })
    }

    fn on_gradient(&self, target: Ipv4Addr) -> bool {
        target == ANY_GATEWAY && !self.is_gateway() && self.follows_gradient()
    }

    /// Whether an interface takes a packet after the `pending` ones that are on their way to it.
    fn has_room(
        &self,
        cx: &mut Context,
        datagram: &Datagram,
        hop: Hop,
        target: Ipv4Addr,
        pending: u32,
    ) -> bool {
        let queued = cx.host.queue_length(hop.interface).saturating_add(pending);
        // TCP paces itself; held back, it only loses aggregation and times out.
        if self.on_gradient(target) && !datagram.is_tcp() && self.holds_back(cx.now, hop, queued) {
            return false;
        }
        queued == 0 || cx.host.queue_room(hop.interface) > pending + QUEUE_RESERVE
    }

    fn refresh_choice(&mut self, cx: &mut Context) {
        if self.choice_is_stale(cx.now) {
            self.settle(cx);
        }
    }

    fn route_own(&mut self, cx: &mut Context, datagram: Datagram) -> Verdict {
        if datagram.origin == Origin::Wired && self.is_gateway() {
            self.count_user(cx.now, datagram.destination);
        }
        self.send_now(cx, &datagram).unwrap_or_else(|| {
            let target = self.target(cx.now, datagram.destination, datagram.origin);
            self.aodv
                .buffer
                .hold(cx, &self.aodv.config, datagram, target)
        })
    }

    fn route_transit(&mut self, cx: &mut Context, datagram: Datagram) -> Verdict {
        self.refresh_choice(cx);
        let target = self.target(cx.now, datagram.destination, datagram.origin);
        let takes_us_for_gateway = datagram.origin == Origin::Tunnel
            || (target == ANY_GATEWAY && self.is_withdrawing(cx.now));
        if takes_us_for_gateway && !self.is_gateway() {
            self.withdraw(cx);
        }
        if self.on_gradient(target) && !self.was_gateway(cx.now) {
            // Its rank keeps it from looping, so it may wait for a new parent like one of our own.
            return self.route_own(cx, datagram);
        }
        if let Some(verdict) = self.onward(cx, &datagram, target) {
            return verdict;
        }
        if target != ANY_GATEWAY {
            return self.aodv.on_no_route(cx, datagram);
        }
        if let Some((gateway, _)) = self.choice.last
            && self.aodv.repair_for(cx, gateway, Some(datagram.source))
        {
            return self
                .aodv
                .buffer
                .hold(cx, &self.aodv.config, datagram, ANY_GATEWAY);
        }
        self.aodv.report_unreachable(cx, ANY_GATEWAY);
        if self.config.locate == Locate::Search || self.choice.last.is_none() {
            // The destination may be inside after all, behind a route that we have forgotten.
            self.aodv.report_unreachable(cx, datagram.destination);
        }
        Verdict::Drop(DropReason::NoGateway)
    }

    /// The node whose route a packet follows.
    fn waypoint(&self, now: Time, datagram: &Datagram, target: Ipv4Addr) -> Option<Ipv4Addr> {
        match target {
            ANY_GATEWAY if datagram.is_own() => self.choice.current,
            ANY_GATEWAY => self.transit_gateway(now),
            destination => Some(destination),
        }
    }

    fn next_hop(&self, now: Time, datagram: &Datagram, target: Ipv4Addr) -> Option<Hop> {
        if self.on_gradient(target) {
            return self.parent();
        }
        self.aodv
            .routes
            .active(self.waypoint(now, datagram, target)?, now)
            .map(|route| route.hop)
    }

    /// Uses the route to `target`, if there is one, and has its next hop watched.
    fn onward(
        &mut self,
        cx: &mut Context,
        datagram: &Datagram,
        target: Ipv4Addr,
    ) -> Option<Verdict> {
        let verdict = self.follow_route(cx, datagram, target)?;
        if let Verdict::Forward(hop) | Verdict::Tunnel { hop, .. } = verdict {
            let end = if self.on_gradient(target) {
                self.gradient_end().map(|(gateway, _)| gateway)
            } else {
                self.waypoint(cx.now, datagram, target)
            };
            let role = match end {
                end if end != Some(hop.address) => Role::Relay,
                // What is addressed to a gateway is likely to be a tunnel.
                _ if target == ANY_GATEWAY || self.candidates.get(target).is_some() => {
                    Role::Gateway
                }
                _ => Role::Destination,
            };
            self.aodv.note_next_hop(cx, hop, role);
        }
        Some(verdict)
    }

    fn follow_route(
        &mut self,
        cx: &mut Context,
        datagram: &Datagram,
        target: Ipv4Addr,
    ) -> Option<Verdict> {
        if target == ANY_GATEWAY && self.is_gateway() {
            if !datagram.is_own() {
                self.on_left_by_wire(cx, datagram.source);
            }
            return Some(Verdict::Uplink);
        }
        if self.on_gradient(target) {
            if !datagram.is_own() && self.was_gateway(cx.now) {
                return None;
            }
            let hop = self.send_to_parent(cx, datagram)?;
            if datagram.is_own() {
                self.note_outside(cx, datagram.destination);
            }
            return Some(Verdict::Forward(hop));
        }
        let waypoint = self.waypoint(cx.now, datagram, target)?;
        if !datagram.is_own() {
            return self.aodv.relay(cx, datagram, waypoint);
        }
        let hop = self.aodv.use_route(cx.now, waypoint)?;
        if target != ANY_GATEWAY {
            return Some(Verdict::Forward(hop));
        }
        self.note_traffic(cx);
        self.note_outside(cx, datagram.destination);
        Some(match self.config.forwarding {
            Forwarding::DefaultRoute => Verdict::Forward(hop),
            Forwarding::Tunnel => Verdict::Tunnel {
                gateway: waypoint,
                hop,
            },
        })
    }
}
