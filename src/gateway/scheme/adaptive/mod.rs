//! Our own scheme: gradients toward the gateways, kept up by beacons and by what the radio
//! overhears, and ways back along them. docs/adaptive.md has the design.

mod backpressure;
mod beacons;
mod gradient;
mod pacing;
mod rounds;
mod shedding;
mod slope;
mod slopes;
mod way_back;

use super::{Admission, Advice, Brought, Discovery, Flooding, LinkEvent, Received, Scheme};
use crate::aodv::Waiting;
use crate::gateway::gauges::TICK;
use crate::gateway::metric::{Airtime, Metric};
use crate::gateway::{Alternative, Shared, Target};
use crate::io::{Context, Datagram, Hop, Origin, Time, Uplink};
use crate::wire::Message;
use slope::{ASK_WAIT, Goal, Slope};
use slopes::names_gateways;
use std::net::Ipv4Addr;
use std::time::Duration;
use way_back::is_from_above;

/// The least time between two GWDSCs for the gateway at the gradient's end.
const HINT_GAP: Duration = Duration::from_secs(2);
/// The backlog, in interface queues, at which passing a node costs half of `CongestionWeight`.
const HALF_CONGESTED: f64 = 4.0;
/// For this long a relay holds packets for a gateway that it has lost. Then they are AODV's.
const HOPE: Duration = Duration::from_secs(5);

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
    slopes: slopes::Slopes,
    beacons: beacons::Beacons,
    down: way_back::WaysDown,
    pacing: pacing::Pacing,
    shedding: shedding::Shedding,
    /// Smoothed number of packets that wait although there is a route.
    backlog: f64,
    uplink: Option<Uplink>,
    next_tick: Option<Time>,
    next_hint: Time,
}

/// Whether packets follow the gradients. Another metric ranks offers that floods have brought, and
/// there the gradient only says how far to flood. So it does if the ways to particular gateways
/// are needed and cannot be sent.
fn is_in_charge(shared: &Shared) -> bool {
    let config = &shared.config;
    config.metric().is_least_cost() && !(shared.loses_trailers && config.names_gateways())
}

impl Scheme for State {
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received) {
        let from = received.from;
        match &received.message {
            Message::Reply(hello) if hello.is_hello() => {
                if let Some(ways) = received.trailer.get() {
                    shared.gauges.on_heard(cx, from, None);
                    shared.aodv.meet(cx, from);
                    return self.down.on_announcement(cx.now, shared, from, ways);
                }
                let beacon = (hello, &received.trailer);
                (self.beacons).hear(cx, shared, &mut self.slopes, from, beacon);
            }
            Message::Request(request)
                if shared.aodv.interfaces().owns(request.destination)
                    && (request.hops > 0 || received.ttl > 1 || !request.destination_only) =>
            {
                self.down.on_sought(cx.now, request.originator);
            }
            // A relay that answers a search for this node tells it so.
            Message::Reply(reply) if shared.aodv.interfaces().owns(reply.originator) => {
                self.down.on_sought(cx.now, reply.destination);
            }
            _ => {}
        }
        self.flooding.on_message(cx, shared, received);
    }

    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.on_timer(cx, shared);
        cx.is_due(self.slopes.paused_until());
        let mut parents = self.slopes.all().iter().filter_map(|slope| slope.parent());
        let has_lost_parent = parents.any(|parent| shared.aodv.is_shunned(parent.hop, cx.now));
        if self.next_tick.take_if(|time| cx.is_due(*time)).is_some() {
            self.tick(cx, shared);
        } else if self.next_tick.is_none() || has_lost_parent {
            self.slopes.select(cx.now, shared);
        }
    }

    fn settle(&mut self, cx: &mut Context, shared: &mut Shared) {
        if is_in_charge(shared) {
            self.flooding.rest();
        } else {
            let distance = self.slopes.chosen().map(|(_, hops)| hops);
            self.flooding.solicit(cx, shared, distance);
        }
        if shared.aodv.interfaces().manet.is_empty() {
            return;
        }
        self.down.announce(cx, shared, &self.slopes);
        self.beacons.pace(cx, shared, &mut self.slopes);
        if !is_in_charge(shared) {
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
                    packet.is_some_and(|packet| self.pacing.on_overheard(cx.now, from, packet));
                if passed_on && !shared.aodv.buffer.is_empty() {
                    cx.wake_at(cx.now);
                }
            }
            LinkEvent::Overheard { from: None, .. } => {
                self.beacons.look_around(cx, shared, &self.slopes);
            }
            LinkEvent::Failed(to) => {
                self.shedding.on_failed();
                self.down.on_failed(cx.now, to);
                self.slopes.select(cx.now, shared);
            }
            LinkEvent::Acknowledged(_) => self.shedding.on_acknowledged(),
        }
    }

    fn on_interfaces(&mut self, cx: &mut Context, shared: &mut Shared) {
        let uplink = shared.uplink.offered();
        let before = std::mem::replace(&mut self.uplink, uplink);
        if before.zip(uplink).is_some_and(|(old, new)| old != new) {
            cx.wake_at(self.slopes.pause(cx.now));
        }
        self.slopes.select(cx.now, shared);
    }

    fn on_carrying(&mut self, cx: &mut Context, shared: &mut Shared) {
        if self.next_tick.is_none() {
            self.slopes.select(cx.now, shared);
            self.next_tick = Some(cx.timer(TICK));
        }
    }

    fn on_data(&mut self, now: Time, shared: &mut Shared, brought: Brought) {
        if let Some(node) = brought.destination
            && is_from_above(now, shared, &self.slopes, brought.source)
        {
            self.down.on_brought(node, brought.from);
        }
    }

    fn on_delivered(&mut self, cx: &mut Context, shared: &mut Shared, source: Ipv4Addr) {
        if is_in_charge(shared) && !shared.is_gateway() {
            (self.down).on_delivered(cx.now, shared, &mut self.slopes, source);
            self.down.announce(cx, shared, &self.slopes);
        }
    }

    fn gateway(&self, shared: &Shared) -> Advice {
        match is_in_charge(shared) {
            true => Advice::Take(self.slopes.chosen()),
            false => Advice::None,
        }
    }

    fn steers(&self, _: Time, shared: &Shared, target: Target) -> bool {
        is_in_charge(shared) && !(target.is_outside() && shared.is_gateway())
    }

    fn has_met(&self, now: Time, address: Ipv4Addr) -> bool {
        self.slopes.knows(address) || self.down.knows(now, address)
    }

    fn takes(&self, now: Time, shared: &Shared, datagram: &Datagram, target: Target) -> bool {
        let config = &shared.config;
        match target {
            Target::AnyGateway if datagram.is_own() => {
                !config.tunnels() && (!config.uses_mobile_ip() || shared.choice.current().is_some())
            }
            Target::AnyGateway | Target::Gateway(_) => true,
            Target::Node(node) if self.node_below(now, target).is_some() => {
                self.down.leads_to(now, shared, node)
                    && is_from_above(now, shared, &self.slopes, datagram.source)
            }
            Target::Node(gateway) => match self.slopes.get(Goal::Gateway(gateway)) {
                Some(slope) if slope.parent().is_some() => true,
                _ if self.slopes.has_chosen(gateway) && names_gateways(shared) => true,
                Some(slope) if slope.has_led_within(now, HOPE) && !datagram.is_own() => {
                    shared.aodv.routes.active(gateway, now).is_none()
                }
                _ => false,
            },
        }
    }

    fn next_hop(&self, now: Time, shared: &Shared, target: Target) -> Option<Hop> {
        match self.node_below(now, target) {
            Some(node) => self.down.next_hop(now, shared, node),
            None => self.slopes.hop(Goal::of(target.key())),
        }
    }

    fn routes(&self, now: Time, shared: &Shared) -> Vec<(Target, Hop)> {
        let up = self.slopes.all().iter().filter_map(|slope| {
            let target = match slope.goal {
                Goal::Any => Target::AnyGateway,
                Goal::Gateway(gateway) => Target::Gateway(gateway),
            };
            Some((target, slope.parent()?.hop))
        });
        let down = (self.down.routes(now)).map(|(node, hop)| (Target::Node(node), hop));
        up.chain(down).filter(|_| is_in_charge(shared)).collect()
    }

    fn alternatives(&self, now: Time, shared: &Shared) -> Option<Vec<Alternative>> {
        is_in_charge(shared).then(|| self.slopes.alternatives(now, shared))
    }

    fn on_wanted(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        datagram: &Datagram,
        target: Target,
    ) -> bool {
        if let Some(node) = self.node_below(cx.now, target) {
            self.down.on_wanted(cx, shared, &mut self.slopes, node);
            return false;
        }
        let goal = Goal::of(target.key());
        if datagram.origin != Origin::Local {
            self.slopes.keep_relaying(cx.now, shared, goal);
            return false;
        }
        self.slopes.keep_busy(cx.now, shared, goal);
        let wants_answer = datagram.is_tcp() || !target.is_outside();
        self.down.on_sending(cx.now, shared, wants_answer);
        self.down.announce(cx, shared, &self.slopes)
    }

    fn admits(
        &self,
        now: Time,
        shared: &Shared,
        _: &Datagram,
        target: Target,
        hop: Hop,
        queued: u32,
    ) -> Admission {
        (self.pacing).admit(now, shared, (target, hop), queued)
    }

    /// Its rank keeps a packet from looping, so it may wait for a new parent like one of our own.
    fn relays(&self, now: Time, shared: &Shared, _: &Datagram, target: Target) -> bool {
        target != Target::AnyGateway || !self.slopes.was_gateway(now, shared)
    }

    fn retries(&self, shared: &Shared, _: &Datagram) -> bool {
        shared.config.salvage
    }

    /// Backpressure listens for the IP identification.
    fn needs_finished(&self, _: &Shared, datagram: &Datagram, target: Target) -> bool {
        let parent = self.slopes.parent(Goal::of(target.key()));
        !datagram.is_tcp() && parent.is_some_and(|parent| !parent.is_gateway())
    }

    fn on_sent(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        datagram: &Datagram,
        target: Target,
        hop: Hop,
    ) {
        let is_last_hop = match self.node_below(cx.now, target) {
            Some(node) => {
                self.down.on_sent(cx.now, shared, datagram, node, hop);
                hop.address == node
            }
            None => {
                let goal = Goal::of(target.key());
                self.slopes.on_sent(cx.now, shared, datagram, goal, hop);
                (self.slopes.parent(goal)).is_some_and(|parent| parent.is_gateway())
            }
        };
        if !is_last_hop {
            self.pacing
                .on_relayed(cx.now, shared, datagram, (target, hop));
        }
    }
}

impl State {
    /// The node that a packet goes down to, if it does not go up to a gateway. One that has
    /// announced itself is no gateway any more.
    fn node_below(&self, now: Time, target: Target) -> Option<Ipv4Addr> {
        let Target::Node(node) = target else {
            return None;
        };
        let is_below = self.down.knows(now, node) && self.slopes.hop(Goal::Gateway(node)).is_none();
        is_below.then_some(node)
    }

    /// Asks for an offer of the gateway at the gradient's end, unless a route as short is known.
    fn hint(&mut self, cx: &mut Context, shared: &mut Shared) {
        if shared.choice.is_busy(cx.now)
            && self.next_hint <= cx.now
            && let Some((gateway, hops)) = self.slopes.chosen()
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

    fn tick(&mut self, cx: &mut Context, shared: &mut Shared) {
        for index in 0..self.slopes.all().len() {
            if let Some(parent) = self.slopes.all()[index].parent() {
                self.slopes.price(cx, shared, parent.hop);
            }
        }
        self.slopes.select(cx.now, shared);
        self.down.tick(cx, shared, &mut self.slopes);
        if self.slopes.is_seeking(cx.now) {
            // The gateways that seem to be at hand may be out of reach as well.
            let parents = self.slopes.all().iter().filter_map(Slope::parent);
            way_back::probe(cx, shared, parents, ASK_WAIT.1);
        }
        self.pacing.sweep(cx.now);
        self.relieve(cx, shared);
        if self
            .slopes
            .busy_parents(cx.now)
            .any(|parent| parent.is_leaving())
        {
            self.beacons.look_around(cx, shared, &self.slopes);
        }
        if shared.gauges.is_ticking() {
            self.next_tick = Some(cx.timer(TICK));
        } else {
            self.backlog = 0.0;
            self.slopes.set_toll(0.0);
        }
    }

    /// Sheds what stands in the send buffer, and makes the rest known as a cost.
    fn relieve(&mut self, cx: &mut Context, shared: &mut Shared) {
        let mut shedding = std::mem::take(&mut self.shedding);
        let has_way = |waiting: &Waiting| self.has_way(cx.now, shared, waiting);
        let waiting = shedding.measure(cx.now, &shared.aodv, has_way);
        if !shared.config.max_sojourn.is_zero() {
            shedding.shed(cx, &mut shared.aodv, shared.config.max_sojourn);
        }
        self.shedding = shedding;
        self.backlog += (waiting as f64 - self.backlog) / 8.0;
        let Shared { config, gauges, .. } = &*shared;
        let half =
            HALF_CONGESTED * f64::from(gauges.packets_in(Duration::from_millis(10)).clamp(2, 16));
        let hop = self
            .slopes
            .parent(Goal::Any)
            .map_or(1.0, |parent| parent.airtime);
        let toll = config.congestion_weight * hop * self.backlog / (self.backlog + half);
        self.slopes
            .set_toll(if gauges.is_still(cx.now) { 0.0 } else { toll });
    }

    fn has_way(&self, now: Time, shared: &Shared, waiting: &Waiting) -> bool {
        let target = match (Target::of(waiting), shared.choice.current()) {
            (Target::AnyGateway, Some(gateway)) if shared.config.tunnels() => {
                Target::Gateway(gateway)
            }
            (target, _) => target,
        };
        self.steers(now, shared, target)
            && self.takes(now, shared, &waiting.datagram, target)
            && self.next_hop(now, shared, target).is_some()
    }
}
