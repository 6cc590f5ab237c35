//! Our own scheme: a gradient toward the gateways, kept up by beacons and by what the radio
//! overhears. docs/adaptive.md has the design.

mod backpressure;
mod beacons;
mod gradient;
mod shedding;

use super::{Advice, Discovery, Flooding, LinkEvent, Received, Scheme};
use crate::gateway::gauges::TICK;
use crate::gateway::metric::{Airtime, Metric};
use crate::gateway::{Config, Forwarding, Shared, Target};
use crate::io::{Context, Datagram, DropReason, Hop, Time};
use crate::wire::{ANY_GATEWAY, Message, Seq, Way};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The least time between two GWDSCs for the gateway at the gradient's end.
const HINT_GAP: Duration = Duration::from_secs(2);
/// The backlog, in packets, at which passing a node costs half of `CongestionWeight`.
const HALF_CONGESTED: f64 = 8.0;

pub struct Adaptive;

impl Discovery for Adaptive {
    fn name(&self) -> &'static str {
        "Adaptive"
    }

    fn start(&self) -> Box<dyn Scheme> {
        Box::<State>::default()
    }

    fn metric(&self) -> &'static dyn Metric {
        &Airtime
    }

    fn sends_beacons(&self) -> bool {
        true
    }

    /// Shedding keeps a queue short while there is a route, so this much fills only without one.
    fn buffer_size(&self) -> u32 {
        160
    }
}

#[derive(Debug, Default)]
struct State {
    flooding: Flooding,
    gradient: gradient::Gradient,
    beacons: beacons::Beacons,
    backpressure: backpressure::Backpressure,
    shedding: shedding::Shedding,
    /// Smoothed number of packets that wait although there is a route.
    backlog: f64,
    /// Until then neighbours may still take this node for a gateway.
    gateway_until: Time,
    next_tick: Option<Time>,
    next_hint: Time,
}

/// Whether packets for the Internet follow the gradient. A tunnel, a registration or another
/// metric needs a route to one particular gateway, and there the gradient only finds it.
fn follows_gradient(config: &Config) -> bool {
    config.forwarding == Forwarding::DefaultRoute
        && !config.uses_mobile_ip()
        && config.metric().is_least_cost()
}

impl Scheme for State {
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received) {
        if let Message::Reply(reply) = &received.message
            && reply.is_hello()
        {
            self.on_beacon(cx, shared, received.from, reply);
        }
        self.flooding.on_message(cx, shared, received);
    }

    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.on_timer(cx, shared);
        let is_shunned = |hop| shared.aodv.is_shunned(hop, cx.now);
        let has_lost_parent = self.parent().is_some_and(is_shunned);
        if self.next_tick.take_if(|time| cx.is_due(*time)).is_some() {
            self.tick(cx, shared);
        } else if self.next_tick.is_none() || has_lost_parent {
            self.select_parent(cx.now, shared);
        }
    }

    fn settle(&mut self, cx: &mut Context, shared: &mut Shared) {
        let follows_gradient = follows_gradient(&shared.config);
        if follows_gradient {
            self.flooding.rest();
        } else {
            let distance = self.gradient_end().map(|(_, hops)| hops);
            self.flooding.solicit(cx, shared, distance);
        }
        if shared.aodv.interfaces().manet.is_empty() {
            return;
        }
        self.pace_beacons(cx, shared);
        if !follows_gradient {
            self.hint(cx, shared);
        }
    }

    fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8) {
        self.flooding.survey(cx, shared, hops);
    }

    fn listens(&self) -> bool {
        true
    }

    fn on_link(&mut self, cx: &mut Context, shared: &mut Shared, event: LinkEvent) {
        match event {
            LinkEvent::Overheard {
                from: Some(from),
                packet,
            } => {
                shared.aodv.on_frame(cx.now, from);
                let passed_on =
                    packet.is_some_and(|packet| self.backpressure.overheard(cx.now, from, packet));
                if passed_on && !shared.aodv.buffer.is_empty() {
                    cx.wake_at(cx.now);
                }
            }
            LinkEvent::Overheard { from: None, .. } => self.look_around(cx, shared),
            LinkEvent::Failed(_) => self.select_parent(cx.now, shared),
            LinkEvent::Acknowledged(_) => {}
        }
    }

    fn on_interfaces(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.select_parent(cx.now, shared);
    }

    fn on_carrying(&mut self, cx: &mut Context, shared: &mut Shared) {
        if self.next_tick.is_none() {
            self.select_parent(cx.now, shared);
            self.next_tick = Some(cx.timer(TICK));
        }
    }

    fn gateway(&self, shared: &Shared) -> Advice {
        match self.gradient_end() {
            end if follows_gradient(&shared.config) => Advice::Take(end),
            Some((gateway, _)) if shared.config.metric().is_least_cost() => Advice::Prefer(gateway),
            _ => Advice::None,
        }
    }

    fn steers(&self, _: Time, shared: &Shared, target: Target) -> bool {
        target == Target::AnyGateway && !shared.is_gateway() && follows_gradient(&shared.config)
    }

    fn next_hop(&self, _: Time, _: &Shared, _: Target) -> Option<Hop> {
        self.parent()
    }

    /// TCP paces itself; held back, it only loses aggregation and times out.
    fn admits(
        &self,
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        _: Target,
        hop: Hop,
        queued: u32,
    ) -> bool {
        datagram.is_tcp() || !self.holds_back(now, shared, hop, queued)
    }

    /// Its rank keeps a packet from looping, so it may wait for a new parent like one of our own.
    fn relays(&self, now: Time, shared: &Shared, _: &Datagram, _: Target) -> bool {
        !self.was_gateway(now, shared)
    }

    fn retries(&self, shared: &Shared, _: &Datagram) -> bool {
        shared.config.salvage
    }

    /// Backpressure listens for the IP identification.
    fn needs_finished(&self, _: &Shared, datagram: &Datagram, _: Target) -> bool {
        !datagram.is_tcp() && self.gradient_end().is_some_and(|(_, hops)| hops > 1)
    }

    fn on_sent(
        &mut self,
        cx: &mut Context,
        _: &mut Shared,
        datagram: &Datagram,
        _: Target,
        hop: Hop,
    ) {
        if !datagram.is_tcp() {
            self.backpressure.sent(cx.now, hop, datagram.id());
        }
    }
}

impl State {
    fn parent(&self) -> Option<Hop> {
        self.gradient.parent.map(|parent| parent.hop)
    }

    /// The gateway at the gradient's end, and its distance.
    fn gradient_end(&self) -> Option<(Ipv4Addr, u8)> {
        let way = self.gradient.parent?.way;
        Some((way.gateway, way.hops.saturating_add(1)))
    }

    /// Whether a packet should wait rather than join the `queued` ones on their way to the parent.
    fn holds_back(&self, now: Time, shared: &Shared, parent: Hop, queued: u32) -> bool {
        let interface = shared.aodv.interfaces().get(parent.interface);
        let has_feedback = interface.is_some_and(|interface| interface.link_feedback);
        let patience = shared.config.backpressure;
        (has_feedback && (1..=queued).contains(&shared.config.interface_backlog))
            || (!patience.is_zero() && self.backpressure.is_blocked(now, parent, patience))
    }

    /// Whether neighbours may hand this node packets without regard to rank, as to a gateway.
    /// It must not pass those on.
    fn was_gateway(&self, now: Time, shared: &Shared) -> bool {
        !shared.is_gateway() && self.gateway_until > now
    }

    /// Asks for an offer of the gateway at the gradient's end, unless a route as short is known.
    fn hint(&mut self, cx: &mut Context, shared: &mut Shared) {
        if shared.choice.is_busy(cx.now)
            && self.next_hint <= cx.now
            && let Some((gateway, hops)) = self.gradient_end()
            && shared
                .offers(cx.now)
                .route(gateway)
                .is_none_or(|route| route.hops > hops)
        {
            self.next_hint = cx.now + HINT_GAP;
            // Past the rate limit the next hint will do.
            let _ = self.flooding.ask(cx, shared, hops);
        }
    }

    fn select_parent(&mut self, now: Time, shared: &mut Shared) {
        shared.gauges.forget_silent(now, &shared.config);
        let Shared {
            aodv,
            config,
            gauges,
            ..
        } = &*shared;
        let (interfaces, is_gateway) = (aodv.interfaces(), shared.is_gateway());
        self.gradient.select(now, config.hysteresis, |hop, way| {
            let usable = !is_gateway
                && interfaces.get(hop.interface).is_some()
                && !aodv.is_shunned(hop, now)
                && !interfaces.owns(way.next)
                && !interfaces.owns(way.gateway)
                && way.hops < aodv.config.net_diameter;
            gauges.link_cost(now, config, hop).filter(|_| usable)
        });
        self.shedding.note_route(now, self.parent().is_some());
    }

    fn tick(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.select_parent(cx.now, shared);
        let buffer = shared.aodv.buffer.iter();
        let waiting = buffer
            .filter(|waiting| Target::of(waiting) == Target::AnyGateway)
            .count();
        let backlog = if self.parent().is_some() {
            waiting as f64
        } else {
            0.0
        };
        self.backlog += (backlog - self.backlog) / 8.0;
        if follows_gradient(&shared.config) {
            self.shed(cx, shared, waiting);
            let parent = self.gradient.parent;
            if parent.is_some_and(|parent| parent.cost - parent.way.cost.hops() > 3.0) {
                self.look_around(cx, shared);
            }
        }
        if shared.gauges.is_ticking() {
            self.next_tick = Some(cx.timer(TICK));
        } else {
            self.backlog = 0.0;
        }
    }

    fn shed(&mut self, cx: &mut Context, shared: &mut Shared, waiting: usize) {
        let (now, limit) = (cx.now, shared.config.max_sojourn);
        self.shedding.note_queue(now, waiting);
        let since = self.shedding.standing_since();
        if !limit.is_zero() && since.is_some_and(|since| since + limit < now) {
            shared
                .aodv
                .buffer
                .drop_where(cx, DropReason::Congestion, |waiting| {
                    Target::of(waiting) == Target::AnyGateway && waiting.since + limit < now
                });
        }
    }

    fn congestion_cost(&self, config: &Config) -> f64 {
        config.congestion_weight * self.backlog / (self.backlog + HALF_CONGESTED)
    }

    /// The cost that a beacon would announce now.
    fn offered_cost(&self, now: Time, shared: &Shared) -> Option<f64> {
        if shared.is_gateway() {
            return Some(shared.gauges.price(&shared.config));
        }
        let parent = self
            .gradient
            .parent
            .filter(|_| !self.was_gateway(now, shared))?;
        Some(parent.cost + self.congestion_cost(&shared.config))
    }

    fn announce_way(&mut self, now: Time, shared: &Shared) -> Option<Way> {
        let cost = self.offered_cost(now, shared)?;
        if !shared.is_gateway() {
            return self.gradient.announce(self.congestion_cost(&shared.config));
        }
        // The beacon may wait in the queue, and its lifetime runs from its arrival.
        self.gateway_until = now + beacons::lifetime(now, shared) + beacons::interval(now, shared);
        let gateway = shared.aodv.interfaces().primary()?;
        Some(Way {
            gateway,
            epoch: Seq::default(),
            cost: cost.into(),
            hops: 0,
            next: ANY_GATEWAY,
        })
    }
}
