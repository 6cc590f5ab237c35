//! Verdicts on data packets.

mod retries;

pub use retries::Retries;

use super::locate::is_wired_host;
use super::scheme::{self, Admission, Scheme};
use super::{Forwarding, Locate, Shared, Target, paths, uplink};
use crate::aodv::Role;
use crate::io::{Context, Datagram, DropReason, Hop, Origin, Time, Verdict};
use crate::wire::ANY_GATEWAY;
use std::net::Ipv4Addr;
use std::time::Duration;

/// Places in the interface queue that the send buffer leaves to control messages.
const QUEUE_RESERVE: u32 = 4;
/// How soon to look again at an interface queue that had no room, if no frame is acknowledged.
const QUEUE_POLL: Duration = Duration::from_millis(25);

/// Where a packet goes if it leaves now, and who says how.
#[derive(Clone, Copy)]
struct Aim {
    target: Target,
    /// The scheme names the next hop, not AODV's table.
    is_steered: bool,
}

/// Routes packets by the scheme where that steers, and by AODV's table elsewhere.
pub struct Forwarder<'a> {
    shared: &'a mut Shared,
    scheme: &'a mut dyn Scheme,
}

impl<'a> Forwarder<'a> {
    pub fn new(shared: &'a mut Shared, scheme: &'a mut dyn Scheme) -> Self {
        Self { shared, scheme }
    }

    pub fn route(&mut self, cx: &mut Context, datagram: Datagram, target: Target) -> Verdict {
        if !datagram.is_own() {
            return self.route_transit(cx, datagram, target);
        }
        if datagram.origin == Origin::Wired && self.shared.is_gateway() {
            self.count_user(cx.now, datagram.destination);
        }
        self.send_or_hold(cx, datagram, target)
    }

    /// The verdict on a packet that this node is about to make, if it can leave at once.
    pub fn route_unfinished(&mut self, cx: &mut Context, datagram: &Datagram) -> Option<Verdict> {
        let target = self.target(cx.now, datagram);
        if self.is_pinned(datagram, target) {
            // It has no ports yet.
            return None;
        }
        let aim = self.aim(cx.now, datagram, target);
        if aim.is_steered
            && self
                .scheme
                .needs_finished(self.shared, datagram, aim.target)
        {
            return None;
        }
        self.send_now(cx, datagram, target)
    }

    /// A packet for this node keeps the way back alive (RFC 3561, section 6.2).
    pub fn on_delivered(&mut self, cx: &mut Context, source: Ipv4Addr) {
        self.scheme.on_delivered(cx, self.shared, source);
        if self.shared.aodv.use_route(cx.now, source).is_none()
            && !self.shared.is_gateway()
            && is_wired_host(cx.now, self.shared, source)
        {
            self.note_traffic(cx);
            self.note_carrying(cx);
        }
    }

    pub fn on_left_by_wire(&mut self, cx: &mut Context, source: Ipv4Addr) {
        self.count_user(cx.now, source);
        self.note_carrying(cx);
        self.shared.aodv.use_route(cx.now, source);
    }

    /// Sends what has a route now, no faster than the interface queues take it.
    pub fn release_waiting(&mut self, cx: &mut Context) {
        let (mut index, mut released) = (0, cx.released());
        // The target of the last packet that the scheme kept back, which those behind it share.
        let mut kept = None;
        while let Some(waiting) = self.shared.aodv.buffer.get(index) {
            let datagram = waiting.datagram;
            if kept == Some((waiting.target, datagram.source)) {
                index += 1;
                continue;
            }
            let target = match self.shared.aodv.routes.active(datagram.destination, cx.now) {
                Some(_) => Target::Node(datagram.destination),
                None => Target::of(&waiting),
            };
            let aim = self.aim(cx.now, &datagram, target);
            self.note_wanted(cx, &datagram, aim);
            let hop = self.next_hop(cx.now, aim);
            let is_paced = hop.is_some() && !aim.is_steered;
            if is_paced && !cx.is_due(self.shared.aodv.buffer.paced_until) {
                return;
            }
            let admission = hop.map(|hop| self.admit(cx, &datagram, aim, hop, released));
            if let Some(Admission::Later | Admission::InterfaceFull) = admission {
                cx.timer(QUEUE_POLL);
                let has_one_radio = self.shared.aodv.interfaces().manet.len() == 1;
                if admission == Some(Admission::InterfaceFull) && has_one_radio {
                    return;
                }
            } else if let Some(verdict) = self.onward(cx, &datagram, aim) {
                let aodv = &mut self.shared.aodv;
                aodv.buffer.release(cx, index, verdict);
                if is_paced {
                    aodv.buffer.paced_until = cx.now + aodv.config.release_interval;
                }
                released += 1;
                continue;
            } else if let Some(address) = target.address().filter(|_| !aim.is_steered)
                && !self.is_pinned(&datagram, target)
            {
                self.shared.aodv.search(cx, address);
            }
            kept = aim.is_steered.then_some((waiting.target, datagram.source));
            index += 1;
        }
    }

    pub fn target(&self, now: Time, datagram: &Datagram) -> Target {
        scheme::locate(
            now,
            self.shared,
            self.scheme,
            datagram.destination,
            datagram.origin,
        )
    }

    /// Whether the packet must leave by its flow's gateway, which `nat` names and searches for.
    fn is_pinned(&self, datagram: &Datagram, target: Target) -> bool {
        self.shared.pins_flows() && datagram.is_own() && target.is_outside()
    }

    /// AODV has routes only to particular nodes, so a packet for any gateway gets one unless the
    /// scheme steers it.
    fn aim(&self, now: Time, datagram: &Datagram, target: Target) -> Aim {
        let shared = &*self.shared;
        let at = |target| Aim {
            target,
            is_steered: self.scheme.steers(now, shared, target)
                && self.scheme.takes(now, shared, datagram, target),
        };
        let aim = at(target);
        if aim.is_steered || target != Target::AnyGateway || self.is_pinned(datagram, target) {
            return aim;
        }
        let gateway = if datagram.is_own() {
            shared.choice.current()
        } else {
            shared
                .choice
                .for_transit(shared.offers(now), &shared.config)
        };
        gateway.map_or(aim, |gateway| at(Target::Gateway(gateway)))
    }

    fn next_hop(&self, now: Time, aim: Aim) -> Option<Hop> {
        if aim.is_steered {
            return self.scheme.next_hop(now, self.shared, aim.target);
        }
        let route = self.shared.aodv.routes.active(aim.target.address()?, now)?;
        Some(route.hop)
    }

    fn send_or_hold(&mut self, cx: &mut Context, datagram: Datagram, target: Target) -> Verdict {
        self.send_now(cx, &datagram, target)
            .unwrap_or_else(|| self.hold(cx, datagram, target))
    }

    fn send_now(
        &mut self,
        cx: &mut Context,
        datagram: &Datagram,
        target: Target,
    ) -> Option<Verdict> {
        // It must not overtake those that wait.
        if self.shared.aodv.buffer.first_for(target.key()).is_some() {
            return None;
        }
        if target.is_outside() {
            self.note_carrying(cx);
        }
        let aim = self.aim(cx.now, datagram, target);
        if aim.is_steered {
            let must_follow = self.note_wanted(cx, datagram, aim);
            let hop = self.next_hop(cx.now, aim).filter(|_| !must_follow)?;
            (self.admit(cx, datagram, aim, hop, 0) == Admission::Now).then_some(())?;
        }
        self.onward(cx, datagram, aim)
    }

    fn hold(&mut self, cx: &mut Context, datagram: Datagram, target: Target) -> Verdict {
        let aodv = &mut self.shared.aodv;
        aodv.buffer.hold(cx, &aodv.config, datagram, target.key())
    }

    /// Whether an interface takes a packet after the `pending` ones that are on their way to it.
    fn admit(
        &self,
        cx: &mut Context,
        datagram: &Datagram,
        aim: Aim,
        hop: Hop,
        pending: u32,
    ) -> Admission {
        let queued = cx.host.queue_length(hop.interface).saturating_add(pending);
        if queued > 0 && cx.host.queue_room(hop.interface) <= pending + QUEUE_RESERVE {
            Admission::InterfaceFull
        } else if aim.is_steered {
            (self.scheme).admits(cx.now, self.shared, datagram, aim.target, hop, queued)
        } else {
            Admission::Now
        }
    }

    fn route_transit(&mut self, cx: &mut Context, datagram: Datagram, target: Target) -> Verdict {
        let takes_us_for_gateway = datagram.origin == Origin::Tunnel
            || (target.is_outside() && self.shared.uplink.is_withdrawing(cx.now));
        if takes_us_for_gateway && !self.shared.is_gateway() {
            uplink::withdraw(cx, &mut self.shared.aodv);
            // Another gateway would give the flow another address.
            if self.shared.config.nat && datagram.origin == Origin::Tunnel {
                return Verdict::Drop(DropReason::NoGateway);
            }
        }
        let aim = self.aim(cx.now, &datagram, target);
        if aim.is_steered
            && self
                .scheme
                .relays(cx.now, self.shared, &datagram, aim.target)
        {
            return self.send_or_hold(cx, datagram, target);
        }
        match self.onward(cx, &datagram, aim) {
            Some(verdict) => verdict,
            None if target.is_outside() => self.on_no_gateway(cx, datagram),
            None => self.shared.aodv.on_no_route(cx, datagram),
        }
    }

    /// Another node's packet for the Internet waits for a repair, or its source is told.
    fn on_no_gateway(&mut self, cx: &mut Context, datagram: Datagram) -> Verdict {
        let (aodv, last) = (&mut self.shared.aodv, self.shared.choice.last());
        if let Some((gateway, _)) = last
            && aodv.repair_for(cx, gateway, Some(datagram.source))
        {
            return self.hold(cx, datagram, Target::AnyGateway);
        }
        aodv.report_unreachable(cx, ANY_GATEWAY);
        if self.shared.config.locate == Locate::Search || last.is_none() {
            // The destination may be inside after all, behind a route that we have forgotten.
            aodv.report_unreachable(cx, datagram.destination);
        }
        Verdict::Drop(DropReason::NoGateway)
    }

    /// Sends the packet on, if there is a way, and has its next hop watched.
    fn onward(&mut self, cx: &mut Context, datagram: &Datagram, aim: Aim) -> Option<Verdict> {
        let verdict = self.follow_route(cx, datagram, aim)?;
        if let Verdict::Forward(hop) | Verdict::Tunnel { hop, .. } = verdict {
            let end = aim.target.address();
            let end = end.or_else(|| self.scheme.gateway(self.shared).gateway());
            let role = match aim.target {
                _ if end != Some(hop.address) => Role::Relay,
                // What is addressed to a gateway is likely to be a tunnel.
                Target::Node(node) if !self.shared.candidates.contains(node) => Role::Destination,
                _ => Role::Gateway,
            };
            self.shared.aodv.note_next_hop(cx, hop, role);
        }
        Some(verdict)
    }

    fn follow_route(&mut self, cx: &mut Context, datagram: &Datagram, aim: Aim) -> Option<Verdict> {
        let (target, is_own) = (aim.target, datagram.is_own());
        if target.is_outside() && self.shared.is_gateway() {
            if !is_own {
                self.on_left_by_wire(cx, datagram.source);
            }
            return Some(Verdict::Uplink);
        }
        let is_pinned = self.is_pinned(datagram, target);
        if is_pinned {
            // A route is not enough: the gateway must still be one.
            scheme::hop_to(cx.now, self.shared, self.scheme, target.address()?)?;
        }
        let hop = if aim.is_steered {
            self.steer(cx, datagram, target)?
        } else if is_own {
            let hop = self.shared.aodv.use_route(cx.now, target.address()?)?;
            paths::review(cx, self.shared, target);
            hop
        } else {
            return self.shared.aodv.relay(cx, datagram, target.address()?);
        };
        if !is_own || !target.is_outside() {
            return Some(Verdict::Forward(hop));
        }
        self.note_traffic(cx);
        let Shared {
            locator,
            aodv,
            config,
            ..
        } = self.shared;
        locator.note_outside(cx, aodv, config, datagram.destination);
        let tunnels = is_pinned || config.forwarding == Forwarding::Tunnel;
        Some(match target {
            Target::Gateway(gateway) if tunnels => Verdict::Tunnel { gateway, hop },
            _ => Verdict::Forward(hop),
        })
    }

    fn steer(&mut self, cx: &mut Context, datagram: &Datagram, target: Target) -> Option<Hop> {
        if !datagram.is_own() && !self.scheme.relays(cx.now, self.shared, datagram, target) {
            return None;
        }
        let hop = self.scheme.next_hop(cx.now, self.shared, target)?;
        self.scheme.on_sent(cx, self.shared, datagram, target, hop);
        Some(hop)
    }

    /// Says whether the packet is to follow a message that the scheme has just sent.
    fn note_wanted(&mut self, cx: &mut Context, datagram: &Datagram, aim: Aim) -> bool {
        aim.is_steered && {
            self.note_carrying(cx);
            self.scheme.on_wanted(cx, self.shared, datagram, aim.target)
        }
    }

    /// The node has a packet to or from the Internet in hand.
    fn note_carrying(&mut self, cx: &mut Context) {
        let Shared {
            gauges,
            aodv,
            config,
            ..
        } = self.shared;
        gauges.on_carrying(cx.now, aodv);
        if !gauges.is_ticking() && scheme::reads_gauges(self.scheme, config) {
            gauges.start_ticking(cx, config);
        }
        self.scheme.on_carrying(cx, self.shared);
    }

    fn note_traffic(&mut self, cx: &mut Context) {
        let Shared {
            choice,
            candidates,
            aodv,
            config,
            ..
        } = self.shared;
        choice.note_traffic(cx, candidates, config, &aodv.config);
    }

    fn count_user(&mut self, now: Time, node: Ipv4Addr) {
        let Shared {
            users,
            aodv,
            config,
            ..
        } = self.shared;
        users.note_packet(now, config, &aodv.config, node);
    }
}
