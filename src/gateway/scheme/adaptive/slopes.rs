//! A node's gradients: one to any gateway, and one to each gateway that is near or in use. From
//! them it has its parents and its gateway.

use super::gradient::Parent;
use super::is_in_charge;
use super::slope::{Goal, Interest, Slope, Stance};
use crate::gateway::gauges::LinkCost;
use crate::gateway::{Alternative, Shared};
use crate::io::{Context, Datagram, Hop, Time};
use crate::wire::{ANY_GATEWAY, Seq, Way};
use std::net::Ipv4Addr;
use std::time::Duration;

const MAX_SLOPES: usize = 64;
/// The least and the most hops that a path metric can charge for one step: a way's cost must grow
/// with each, and fit in a beacon.
const PRICES: (f64, f64) = (0.02, 40.0);
/// Another gateway costs a registration, or a second way back, so it must be this many hops nearer.
const LOYALTY: f64 = 0.7;
/// How long a gateway whose uplink has a new address offers nothing, so that its users notice.
const PAUSE: Duration = Duration::from_millis(300);

#[derive(Debug)]
pub struct Slopes {
    /// The first is to any gateway.
    all: Vec<Slope>,
    /// The gateway for this node's own traffic, and its distance.
    chosen: Option<(Ipv4Addr, u8)>,
    /// What passing this node adds to a way: for its backlog, and by the path metric.
    toll: f64,
    node_cost: f64,
    /// Until then neighbours may still take this node for a gateway.
    gateway_until: Time,
    paused_until: Time,
}

impl Default for Slopes {
    fn default() -> Self {
        Self {
            all: vec![Slope::default()],
            chosen: None,
            toll: 0.0,
            node_cost: 0.0,
            gateway_until: Time::ZERO,
            paused_until: Time::ZERO,
        }
    }
}

/// Whether nodes need ways to particular gateways.
pub fn names_gateways(shared: &Shared) -> bool {
    shared.config.names_gateways() && is_in_charge(shared)
}

impl Slopes {
    pub fn all(&self) -> &[Slope] {
        &self.all
    }

    pub fn all_mut(&mut self) -> &mut [Slope] {
        &mut self.all
    }

    pub fn get(&self, goal: Goal) -> Option<&Slope> {
        self.all.iter().find(|slope| slope.goal == goal)
    }

    /// Whether there has been a way to `node` as a gateway.
    pub fn knows(&self, node: Ipv4Addr) -> bool {
        self.get(Goal::Gateway(node)).is_some_and(Slope::has_led)
    }

    /// `None` if there are too many.
    pub fn open(&mut self, goal: Goal) -> Option<&mut Slope> {
        if self.get(goal).is_none() && self.all.len() < MAX_SLOPES {
            self.all.push(Slope::new(goal));
        }
        self.all.iter_mut().find(|slope| slope.goal == goal)
    }

    pub fn keep_busy(&mut self, now: Time, shared: &Shared, goal: Goal) {
        if let Some(slope) = self.open(goal) {
            slope.keep_busy(now + shared.aodv.config.active_route_timeout);
        }
    }

    /// Like `keep_busy`, for a packet of another node.
    pub fn keep_relaying(&mut self, now: Time, shared: &Shared, goal: Goal) {
        if let Some(slope) = self.open(goal) {
            slope.keep_relaying(now + shared.aodv.config.active_route_timeout);
        }
    }

    /// A packet for one gateway goes to `hop`. If it has come round, that neighbour's way is gone.
    pub fn on_sent(
        &mut self,
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        goal: Goal,
        hop: Hop,
    ) {
        if let Some(slope) = self.all[1..].iter_mut().find(|slope| slope.goal == goal)
            && slope.rounds.has_come_round(now, datagram, hop)
        {
            slope.gradient.record(hop, None, now);
            self.select(now, shared);
        }
    }

    pub fn parent(&self, goal: Goal) -> Option<Parent> {
        self.get(goal)?.parent()
    }

    pub fn hop(&self, goal: Goal) -> Option<Hop> {
        self.parent(goal).map(|parent| parent.hop)
    }

    /// The parents on the gradients that carry packets.
    pub fn busy_parents(&self, now: Time) -> impl Iterator<Item = Parent> {
        let is_busy = move |slope: &&Slope| slope.interest(now) == Interest::Busy;
        self.all.iter().filter(is_busy).filter_map(Slope::parent)
    }

    /// Whether packets wait for a gateway to which there is no way.
    pub fn is_seeking(&self, now: Time) -> bool {
        let mut named = self.all[1..].iter();
        named.any(|slope| {
            slope.interest(now) == Interest::Busy && slope.has_asked() && slope.parent().is_none()
        })
    }

    pub fn chosen(&self) -> Option<(Ipv4Addr, u8)> {
        self.chosen
    }

    pub fn has_chosen(&self, gateway: Ipv4Addr) -> bool {
        self.chosen.is_some_and(|(chosen, _)| chosen == gateway)
    }

    pub fn set_toll(&mut self, toll: f64) {
        self.toll = toll;
    }

    /// Asks the path metric, unless that is HopCount, what a link and this node cost.
    pub fn price(&mut self, cx: &mut Context, shared: &mut Shared, neighbour: Hop) {
        let costs = shared.aodv.costs(cx, neighbour);
        let link = costs.map(|costs| costs.link.clamp(PRICES.0, PRICES.1));
        shared.gauges.set_price(neighbour, link);
        self.node_cost = costs.map_or(0.0, |costs| costs.node.min(PRICES.1));
    }

    /// Returns when the pause is over.
    pub fn pause(&mut self, now: Time) -> Time {
        self.paused_until = now + PAUSE;
        self.paused_until
    }

    pub fn paused_until(&self) -> Time {
        self.paused_until
    }

    /// Whether neighbours may hand this node packets without regard to rank, as to a gateway.
    /// It must not pass those on.
    pub fn was_gateway(&self, now: Time, shared: &Shared) -> bool {
        !shared.is_gateway() && self.gateway_until > now
    }

    pub fn select(&mut self, now: Time, shared: &Shared) {
        let was_cut_off = self.parent(Goal::Any).is_none();
        for slope in &mut self.all {
            let is_end = ends_here(shared, slope.goal);
            slope.select(now, shared.config.hysteresis, |hop, way| {
                (!is_end).then(|| link_cost(now, shared, hop, way))?
            });
        }
        if was_cut_off && self.parent(Goal::Any).is_some() {
            self.all.iter_mut().for_each(Slope::renew_hope);
        }
        self.choose(now, shared);
    }

    /// Each neighbour's way to each gateway. A tunnel follows its gateway's own gradient.
    pub fn alternatives(&self, now: Time, shared: &Shared) -> Vec<Alternative> {
        let followed = match self.chosen {
            Some((gateway, _)) if shared.config.tunnels() => Goal::Gateway(gateway),
            _ => Goal::Any,
        };
        let others = self.all.iter().filter(|slope| slope.goal != followed);
        let mut found: Vec<Alternative> = Vec::new();
        for slope in self.get(followed).into_iter().chain(others) {
            let taken = self.hop(followed).filter(|_| slope.goal == followed);
            let link = |hop, way: &Way| link_cost(now, shared, hop, way);
            for (Parent { hop, way, cost, .. }, is_usable) in slope.gradient.candidates(now, link) {
                if !found
                    .iter()
                    .any(|known| (known.gateway, known.hop) == (way.gateway, hop))
                {
                    found.push(Alternative {
                        gateway: way.gateway,
                        hop,
                        hops: way.hops.saturating_add(1),
                        cost,
                        is_current: taken == Some(hop),
                        is_usable,
                    });
                }
            }
        }
        found
    }

    /// Forgets the gateways that nobody speaks of. A rank must be remembered for as long as a
    /// neighbour may hold it.
    pub fn prune(&mut self, now: Time, shared: &Shared) {
        let Shared { aodv, config, .. } = shared;
        let interfaces = aodv.interfaces();
        let longest = config.beacon_interval.max(config.idle_beacon_interval);
        let memory = longest * (aodv.config.allowed_hello_loss + 2);
        self.all.retain(|slope| {
            slope.goal == Goal::Any
                || interfaces.owns(slope.goal.address())
                || slope.gradient.has_offers()
                || slope.interest(now) > Interest::None
                || slope.has_led_within(now, memory)
        });
    }

    fn choose(&mut self, now: Time, shared: &Shared) {
        let is_allowed = |parent: &Parent| !shared.choice.is_refused(parent.way.gateway, now);
        let mut best = self.parent(Goal::Any);
        if names_gateways(shared) {
            let parents = self.all.iter().filter_map(Slope::parent).filter(is_allowed);
            let cheapest = || parents.min_by(|a, b| a.cost.total_cmp(&b.cost));
            best = best.filter(is_allowed).or_else(cheapest);
            let present = self.chosen.map(|(gateway, _)| Goal::Gateway(gateway));
            let present = present
                .and_then(|goal| self.parent(goal))
                .filter(is_allowed);
            let is_good = |present: &Parent| {
                best.is_none_or(|best| present.cost < best.cost + LOYALTY * present.airtime)
            };
            best = present.filter(is_good).or(best);
            best = best.filter(|_| !shared.is_gateway());
        }
        self.chosen = best.map(|best| (best.way.gateway, best.way.hops.saturating_add(1)));
    }

    pub fn stance(&self, now: Time, shared: &Shared, slope: &Slope) -> Stance {
        let is_end = ends_here(shared, slope.goal);
        let cost = if is_end {
            (self.paused_until <= now).then(|| shared.gauges.price(&shared.config))
        } else {
            let is_barred = slope.goal == Goal::Any && self.was_gateway(now, shared);
            let parent = slope.parent().filter(|_| !is_barred);
            parent.map(|parent| parent.cost + self.toll + self.node_cost)
        };
        let interest = match slope.goal {
            // Where packets follow other gradients, this one only has to lead somewhere.
            Goal::Any if slope.parent().is_some() && names_gateways(shared) => {
                slope.interest(now).max(Interest::Idle)
            }
            Goal::Any if shared.gauges.is_carrying(now) => Interest::Busy,
            Goal::Any => Interest::Idle,
            Goal::Gateway(gateway) if is_end || self.has_chosen(gateway) => {
                slope.interest(now).max(Interest::Idle)
            }
            Goal::Gateway(_) => slope.interest(now),
        };
        Stance {
            cost,
            is_end,
            interest,
        }
    }

    /// The way to put in a beacon that neighbours may believe until `until`.
    pub fn announce(
        &mut self,
        shared: &Shared,
        index: usize,
        stance: Stance,
        until: Time,
    ) -> Option<Way> {
        let cost = stance.cost?;
        if !stance.is_end {
            return self.all[index]
                .gradient
                .announce(self.toll + self.node_cost);
        }
        self.gateway_until = until;
        Some(Way {
            gateway: shared.aodv.interfaces().primary()?,
            epoch: Seq::default(),
            cost: cost.into(),
            hops: 0,
            next: ANY_GATEWAY,
        })
    }
}

/// `None` for a neighbour whose way is of no use.
fn link_cost(now: Time, shared: &Shared, hop: Hop, way: &Way) -> Option<LinkCost> {
    let interfaces = shared.aodv.interfaces();
    let usable = !interfaces.owns(way.next)
        && !interfaces.owns(way.gateway)
        && way.hops < shared.aodv.config.net_diameter
        && is_welcome(now, shared, hop);
    usable.then(|| shared.gauges.link(now, &shared.config, hop))?
}

/// Whether packets may be handed to a neighbour, as far as AODV has seen.
fn is_welcome(now: Time, shared: &Shared, hop: Hop) -> bool {
    shared.aodv.interfaces().get(hop.interface).is_some() && !shared.aodv.is_shunned(hop, now)
}

/// Whether a neighbour is welcome, and seems to be in range.
pub fn is_usable(now: Time, shared: &Shared, hop: Hop) -> bool {
    shared.gauges.is_in_range(now, hop) && is_welcome(now, shared, hop)
}

fn ends_here(shared: &Shared, goal: Goal) -> bool {
    shared.is_gateway()
        && (goal == Goal::Any || shared.aodv.interfaces().primary() == Some(goal.address()))
}
