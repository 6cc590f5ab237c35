//! The machinery of `Discovery=Adaptive`: a gradient toward the gateways, kept up by beacons and by
//! what the radio overhears. docs/adaptive.md has the design.

mod backpressure;
mod beacons;
mod gradient;
mod links;
mod price;
mod shedding;
mod trend;

use super::{Forwarding, Router};
use crate::io::{Context, Datagram, DropReason, Hop, PacketId, Time};
use crate::wire::{ANY_GATEWAY, Seq, Way};
use std::net::Ipv4Addr;
use std::time::Duration;

/// How often a node with traffic looks at its queues and its links.
const TICK: Duration = Duration::from_millis(250);
/// The least time between two GWDSCs for the gateway at the gradient's end.
const HINT_GAP: Duration = Duration::from_secs(2);
/// The backlog, in packets, at which passing a node costs half of `CongestionWeight`.
const HALF_CONGESTED: f64 = 8.0;

#[derive(Debug, Default)]
pub struct Adaptive {
    links: links::Links,
    gradient: gradient::Gradient,
    beacons: beacons::Beacons,
    backpressure: backpressure::Backpressure,
    price: price::Price,
    shedding: shedding::Shedding,
    /// Smoothed number of packets that wait although there is a route.
    backlog: f64,
    /// Until then the node carries Internet traffic, its own or that of others.
    busy_until: Time,
    /// Until then neighbours may still take this node for a gateway.
    gateway_until: Time,
    next_tick: Option<Time>,
    next_hint: Time,
}

impl Router {
    /// Whether overheard frames are of use now.
    pub fn listens(&self) -> bool {
        self.measures_signal() || self.aodv.listens()
    }

    fn measures_signal(&self) -> bool {
        self.config.discovery.sends_beacons() || self.config.metric().needs(&self.config).cost
    }

    /// A frame was decoded, whoever it was for. `from` is `None` if its sender is not known.
    pub fn on_overheard(
        &mut self,
        cx: &mut Context,
        from: Option<Hop>,
        signal: f64,
        packet: Option<PacketId>,
    ) {
        if let Some(from) = from {
            if packet.is_some() {
                self.aodv.on_overheard(cx.now, from);
            }
            if self.config.discovery.sends_beacons() {
                self.aodv.on_frame(cx.now, from);
            }
        }
        match from {
            _ if !self.measures_signal() => {}
            Some(from) => {
                self.adaptive.links.heard(cx.now, from, Some(signal));
                let passed_on = packet.is_some_and(|packet| {
                    self.adaptive.backpressure.overheard(cx.now, from, packet)
                });
                if passed_on && !self.aodv.buffer.is_empty() {
                    cx.wake_at(cx.now);
                }
            }
            None if self.config.discovery.sends_beacons() => self.look_around(cx),
            None => {}
        }
    }

    pub fn on_transmit_failed(&mut self, cx: &mut Context, to: Hop, was_reply: bool) {
        if !self.aodv.is_known_failure(cx.now, to) {
            self.adaptive.links.failed(cx.now, to);
        }
        self.aodv.on_transmit_failed(cx, to, was_reply);
        self.select_parent(cx);
        self.settle(cx);
    }

    /// Whether packets for the Internet follow the gradient. A tunnel, a registration or another
    /// metric needs a route to one particular gateway, and there the gradient only finds it.
    pub(super) fn follows_gradient(&self) -> bool {
        self.trusts_gradient()
            && self.config.forwarding == Forwarding::DefaultRoute
            && !self.config.uses_mobile_ip()
    }

    /// Whether the gradient ranks gateways as the metric would.
    pub(super) fn trusts_gradient(&self) -> bool {
        self.config.discovery.sends_beacons() && self.config.metric().needs(&self.config).cost
    }

    pub(super) fn parent(&self) -> Option<Hop> {
        self.adaptive.gradient.parent.map(|parent| parent.hop)
    }

    /// Whether a packet should wait rather than join the `queued` ones on their way to the parent.
    pub(super) fn holds_back(&self, now: Time, parent: Hop, queued: u32) -> bool {
        let has_feedback = self
            .aodv
            .interfaces()
            .get(parent.interface)
            .is_some_and(|interface| interface.link_feedback);
        let patience = self.config.backpressure;
        (has_feedback && (1..=queued).contains(&self.config.interface_backlog))
            || (!patience.is_zero() && self.adaptive.backpressure.is_blocked(now, parent, patience))
    }

    /// Returns the parent that the packet goes to.
    pub(super) fn send_to_parent(&mut self, cx: &mut Context, datagram: &Datagram) -> Option<Hop> {
        self.note_carrying(cx);
        let parent = self.parent()?;
        if !datagram.is_tcp() {
            self.adaptive
                .backpressure
                .sent(cx.now, parent, datagram.id());
        }
        Some(parent)
    }

    /// The gateway at the gradient's end, and its distance.
    pub(super) fn gradient_end(&self) -> Option<(Ipv4Addr, u8)> {
        self.adaptive
            .gradient
            .parent
            .map(|parent| (parent.way.gateway, parent.way.hops.saturating_add(1)))
    }

    /// Whether neighbours may hand this node packets without regard to rank, as to a gateway.
    /// It must not pass those on.
    pub(super) fn was_gateway(&self, now: Time) -> bool {
        !self.is_gateway() && self.adaptive.gateway_until > now
    }

    /// What this node adds to the cost of an offer that came from `from`, or that it makes itself.
    pub(super) fn own_cost(&self, now: Time, from: Option<Hop>) -> f64 {
        match from {
            Some(from) => self
                .adaptive
                .links
                .cost(now, from, self.config.lookahead)
                .unwrap_or(1.0),
            None => self.config.uplink_weight * self.adaptive.price.hops(),
        }
    }

    /// The node has a packet for the Internet in hand.
    pub(super) fn note_carrying(&mut self, cx: &mut Context) {
        self.adaptive.busy_until = cx.now + self.aodv.config.active_route_timeout;
        if self.adaptive.next_tick.is_none() && self.measures_signal() {
            self.select_parent(cx);
            self.adaptive.next_tick = Some(cx.timer(TICK));
        }
    }

    pub(super) fn on_adaptive_timer(&mut self, cx: &mut Context) {
        if self
            .adaptive
            .next_tick
            .take_if(|time| cx.is_due(*time))
            .is_some()
        {
            self.tick(cx);
        } else if self.adaptive.next_tick.is_none()
            || self
                .parent()
                .is_some_and(|hop| self.aodv.is_shunned(hop, cx.now))
        {
            self.select_parent(cx);
        }
    }

    pub(super) fn settle_adaptive(&mut self, cx: &mut Context) {
        if !self.config.discovery.sends_beacons() || self.aodv.interfaces().manet.is_empty() {
            return;
        }
        self.pace_beacons(cx);
        if !self.follows_gradient()
            && self.choice.busy_until > cx.now
            && self.adaptive.next_hint <= cx.now
            && let Some((gateway, hops)) = self.gradient_end()
            && self
                .gateway_route(gateway, cx.now)
                .is_none_or(|route| route.hops > hops)
        {
            self.adaptive.next_hint = cx.now + HINT_GAP;
            // Past the rate limit the next hint will do.
            let _ = self.send_gwdsc(cx, hops);
        }
    }

    pub(super) fn select_parent(&mut self, cx: &mut Context) {
        let (
            now,
            Adaptive {
                links, gradient, ..
            },
        ) = (cx.now, &mut self.adaptive);
        let longest = self
            .config
            .beacon_interval
            .max(self.config.idle_beacon_interval);
        links.forget_silent(now, longest * 4);
        let interfaces = self.aodv.interfaces();
        let is_gateway = self.offering.uplink.is_some();
        gradient.select(now, self.config.hysteresis, |hop, way| {
            let usable = !is_gateway
                && interfaces.get(hop.interface).is_some()
                && !self.aodv.is_shunned(hop, now)
                && !interfaces.owns(way.next)
                && !interfaces.owns(way.gateway)
                && way.hops < self.aodv.config.net_diameter;
            links
                .cost(now, hop, self.config.lookahead)
                .filter(|_| usable)
        });
        let has_parent = self.parent().is_some();
        self.adaptive.shedding.note_route(now, has_parent);
    }

    fn tick(&mut self, cx: &mut Context) {
        if let Some(uplink) = self.offering.uplink {
            self.adaptive
                .price
                .sample(cx.host.queue_length(uplink.interface));
        }
        self.select_parent(cx);
        let waiting = self
            .aodv
            .buffer
            .iter()
            .filter(|waiting| waiting.target == ANY_GATEWAY)
            .count();
        let backlog = if self.parent().is_some() {
            waiting as f64
        } else {
            0.0
        };
        self.adaptive.backlog += (backlog - self.adaptive.backlog) / 8.0;
        if self.follows_gradient() {
            self.shed(cx, waiting);
            if self
                .adaptive
                .gradient
                .parent
                .is_some_and(|parent| parent.cost - parent.way.cost.hops() > 3.0)
            {
                self.look_around(cx);
            }
        }
        if self.adaptive.busy_until > cx.now || waiting > 0 || self.adaptive.price.hops() > 0.0 {
            self.adaptive.next_tick = Some(cx.timer(TICK));
        } else {
            self.adaptive.backlog = 0.0;
        }
    }

    fn shed(&mut self, cx: &mut Context, waiting: usize) {
        let limit = self.config.max_sojourn;
        self.adaptive.shedding.note_queue(cx.now, waiting);
        let since = self.adaptive.shedding.standing_since();
        if !limit.is_zero() && since.is_some_and(|since| since + limit < cx.now) {
            let now = cx.now;
            self.aodv
                .buffer
                .drop_where(cx, DropReason::Congestion, |waiting| {
                    waiting.target == ANY_GATEWAY && waiting.since + limit < now
                });
        }
    }

    fn congestion_cost(&self) -> f64 {
        self.config.congestion_weight * self.adaptive.backlog
            / (self.adaptive.backlog + HALF_CONGESTED)
    }

    /// The cost that a beacon would announce now.
    fn offered_cost(&self, now: Time) -> Option<f64> {
        if self.is_gateway() {
            return Some(self.own_cost(now, None));
        }
        let parent = self
            .adaptive
            .gradient
            .parent
            .filter(|_| !self.was_gateway(now))?;
        Some(parent.cost + self.congestion_cost())
    }

    fn announce_way(&mut self, now: Time) -> Option<Way> {
        let cost = self.offered_cost(now)?;
        if !self.is_gateway() {
            return self.adaptive.gradient.announce(self.congestion_cost());
        }
        // The beacon may wait in the queue, and its lifetime runs from its arrival.
        self.adaptive.gateway_until = now + self.beacon_lifetime(now) + self.beacon_interval(now);
        let gateway = self.aodv.interfaces().primary()?;
        Some(Way {
            gateway,
            epoch: Seq::default(),
            cost: cost.into(),
            hops: 0,
            next: ANY_GATEWAY,
        })
    }
}
