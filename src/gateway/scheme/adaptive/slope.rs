//! One gradient, and what its node has to tell or ask its neighbours about it.

use super::gradient::{Gradient, Parent};
use super::rounds::Rounds;
use crate::aodv::Interfaces;
use crate::gateway::gauges::LinkCost;
use crate::io::{Hop, Time};
use crate::wire::{ANY_GATEWAY, Ask, Beacon, Seq, Way};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The least time between two beacons of one node.
pub const MIN_GAP: Duration = Duration::from_millis(50);
/// The least time before a beacon that only improves a working route.
pub const CALM_GAP: Duration = Duration::from_millis(500);
/// The first wait for an answer, and the longest while packets wait.
pub const ASK_WAIT: (Duration, Duration) = (Duration::from_millis(125), Duration::from_secs(1));
/// A change of cost, in hops, that neighbours should hear of.
const NEWS: f64 = 0.75;
/// A saving that even idle nodes tell of. A flow that took a far gateway would be tied to it.
const SHORTCUT: f64 = 1.5;
/// A neighbour's ask for a way that this node lacks too is borne in mind for this long.
const SOUGHT: Duration = Duration::from_secs(2);
/// After this many asks in vain, one particular gateway is likely to be gone.
const HOPEFUL_ASKS: u32 = 8;

/// Where a gradient leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    #[default]
    Any,
    Gateway(Ipv4Addr),
}

impl Goal {
    pub fn of(address: Ipv4Addr) -> Self {
        match address {
            ANY_GATEWAY => Self::Any,
            gateway => Self::Gateway(gateway),
        }
    }

    pub fn address(self) -> Ipv4Addr {
        match self {
            Self::Any => ANY_GATEWAY,
            Self::Gateway(gateway) => gateway,
        }
    }
}

/// How much a gradient is worth to a node, in beacons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Interest {
    /// It rides on beacons that go anyway.
    None,
    /// A way that is gained or lost is told at once.
    Idle,
    /// So is a change of cost, and the node asks until it has a way.
    Busy,
}

/// Where a node stands on a gradient now.
#[derive(Clone, Copy, Debug)]
pub struct Stance {
    /// What it would announce.
    pub cost: Option<f64>,
    /// The gradient ends at this node.
    pub is_end: bool,
    pub interest: Interest,
}

/// A reason to send a beacon early, but no sooner after the last than the given time.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    /// Someone has no way, or has one that is false.
    Need(Duration),
    /// Someone might have a better way.
    Wish(Duration),
}

#[derive(Debug, Default)]
pub struct Slope {
    pub goal: Goal,
    pub gradient: Gradient,
    announced: Option<Way>,
    /// Neighbours wait, until the given time, for an epoch later than this.
    owed: Option<(Seq, Time)>,
    /// Beacons in a row that asked in vain.
    asks: u32,
    busy_until: Time,
    relaying_until: Time,
    sought_until: Time,
    /// The reach of a neighbour's ask that is yet to be passed on.
    errand: Option<u8>,
    /// When the node last had a parent.
    led: Option<Time>,
    pub rounds: Rounds,
}

impl Slope {
    pub fn new(goal: Goal) -> Self {
        Self {
            goal,
            ..Self::default()
        }
    }

    pub fn parent(&self) -> Option<Parent> {
        self.gradient.parent
    }

    pub fn select(
        &mut self,
        now: Time,
        hysteresis: f64,
        link_cost: impl Fn(Hop, &Way) -> Option<LinkCost>,
    ) {
        let had_parent = self.parent().is_some();
        self.gradient.select(now, hysteresis, link_cost);
        if had_parent || self.parent().is_some() {
            self.led = Some(now);
        }
    }

    pub fn has_led(&self) -> bool {
        self.led.is_some()
    }

    pub fn has_led_within(&self, now: Time, span: Duration) -> bool {
        self.parent().is_some() || self.led.is_some_and(|led| led + span > now)
    }

    pub fn has_asked(&self) -> bool {
        self.asks > 1
    }

    /// The asks so far were made where nobody could answer.
    pub fn renew_hope(&mut self) {
        self.asks = self.asks.min(1);
    }

    pub fn keep_busy(&mut self, until: Time) {
        self.busy_until = until;
    }

    pub fn keep_relaying(&mut self, until: Time) {
        (self.busy_until, self.relaying_until) = (until, until);
    }

    pub fn interest(&self, now: Time) -> Interest {
        if self.busy_until > now {
            Interest::Busy
        } else if self.sought_until > now {
            Interest::Idle
        } else {
            Interest::None
        }
    }

    /// Whether a better parent than the present one may be around.
    pub fn is_looking(&self, stance: Stance) -> bool {
        let is_beatable =
            |parent: Parent| !parent.is_gateway() || parent.cost > (1.0 + NEWS) * parent.airtime;
        !stance.is_end && stance.interest == Interest::Busy && self.parent().is_none_or(is_beatable)
    }

    /// Takes up the ask in a neighbour's beacon, and says whether it is owed an answer.
    pub fn is_asked(
        &mut self,
        now: Time,
        stance: Stance,
        interfaces: &Interfaces,
        (from, link): (Hop, Option<LinkCost>),
        beacon: Beacon,
    ) -> Option<Call> {
        let cost = stance.cost?;
        let is_our_parent = self.parent().is_some_and(|parent| parent.hop == from);
        let could_save = |hops: f64, way: Way| {
            !is_our_parent
                && link.is_some_and(|link| cost + link.cost + hops * link.airtime < way.cost.hops())
        };
        let could_help = !is_our_parent && beacon.way.is_none_or(|way| could_save(NEWS, way));
        let is_ours =
            |ask: &Ask| interfaces.owns(ask.whom) || (ask.whom == ANY_GATEWAY && could_help);
        let Some(ask) = beacon.ask.filter(is_ours) else {
            // It has missed our last beacon.
            let is_astray =
                self.goal == Goal::Any && beacon.way.is_some_and(|way| could_save(SHORTCUT, way));
            return is_astray.then_some(Call::Wish(MIN_GAP));
        };
        if let Some(epoch) = ask.later_than.filter(|_| !stance.is_end) {
            let epoch = epoch.newest(self.owed.map(|(owed, _)| owed));
            self.owed = Some((epoch, now + ASK_WAIT.1));
        }
        Some(match beacon.way {
            Some(_) if ask.whom == ANY_GATEWAY => Call::Wish(MIN_GAP),
            _ => Call::Need(MIN_GAP),
        })
    }

    /// A neighbour asks for a way that this node lacks too. The ask is to go `reach` nodes further.
    pub fn note_sought(&mut self, now: Time, reach: u8) {
        if reach > 0 && self.sought_until + ASK_WAIT.1 / 2 <= now + SOUGHT {
            self.sought_until = now + SOUGHT;
            self.errand = Some(reach - 1);
        }
    }

    /// How soon after the last beacon the next is needed. `calm` is the usual interval.
    pub fn urgency(
        &mut self,
        now: Time,
        stance: Stance,
        has_spoken: bool,
        calm: Duration,
    ) -> Option<Call> {
        let Stance { cost, interest, .. } = stance;
        let wants_parent = self.wants_parent(stance);
        if !wants_parent {
            (self.asks, self.errand) = (0, None);
        }
        let can_pay = self
            .owed
            .is_some_and(|(epoch, until)| until > now && self.gradient.can_pass(epoch));
        let has_new_role = self.announced.map(|way| way.hops == 0) != cost.map(|_| stance.is_end);
        if can_pay || self.errand.is_some() || (has_new_role && interest > Interest::None) {
            return Some(Call::Need(MIN_GAP));
        }
        let hop = self.parent().map_or(1.0, |parent| parent.airtime);
        let has_news = (self.announced.zip(cost))
            .is_some_and(|(way, cost)| (way.cost.hops() - cost).abs() > NEWS * hop);
        let has_children = stance.is_end || self.relaying_until > now;
        let has_shortcut = (self.announced.zip(cost))
            .is_some_and(|(way, cost)| way.cost.hops() - cost > SHORTCUT * hop);
        let news = match interest {
            Interest::Busy if has_news && has_children => Some(CALM_GAP),
            Interest::Busy | Interest::Idle if has_shortcut => Some(MIN_GAP),
            _ => None,
        };
        let asks_now =
            wants_parent && (interest == Interest::Busy || (self.asks == 0 && has_spoken));
        let is_hopeful = cost.is_none() && (self.goal == Goal::Any || self.asks < HOPEFUL_ASKS);
        let longest = if is_hopeful { ASK_WAIT.1 } else { calm };
        let ask = asks_now.then(|| (ASK_WAIT.0 * (1 << self.asks.min(6)) / 2).min(longest));
        match ask {
            Some(gap) if self.parent().is_none_or(|parent| parent.is_leaving()) => {
                Some(Call::Need(gap))
            }
            _ => news.into_iter().chain(ask).min().map(Call::Wish),
        }
    }

    /// What the beacon that announces `way` says, and how far its ask is to be passed on.
    pub fn speak(&mut self, now: Time, stance: Stance, way: Option<Way>) -> (Beacon, u8) {
        let wants_parent = self.wants_parent(stance);
        let gradient = &self.gradient;
        let later_than = gradient.own_epoch();
        let ask = match (self.owed.zip(gradient.parent), gradient.coveted) {
            (Some(((epoch, _), parent)), _) => Some(Ask {
                whom: parent.hop.address,
                later_than: Some(epoch),
            }),
            // A neighbour that has not answered twice may be gone, so then everyone is asked.
            (None, Some(coveted)) if wants_parent && self.asks < 2 => Some(Ask {
                whom: coveted.hop.address,
                later_than,
            }),
            _ => (wants_parent || self.is_looking(stance)).then_some(Ask {
                whom: ANY_GATEWAY,
                later_than: later_than.filter(|_| wants_parent),
            }),
        };
        // Rings of 0, 1, 3, 7 and 15 nodes.
        let is_seeking = way.is_none() && self.interest(now) == Interest::Busy;
        let ring = is_seeking.then(|| (1 << self.asks.min(4)) - 1);
        let reach = self.errand.take().max(ring).unwrap_or(0);
        self.announced = way;
        self.asks = self.asks.saturating_add(wants_parent.into());
        (Beacon { way, ask }, reach)
    }

    /// Comes before the way is announced, since paying may open a new epoch.
    pub fn pay(&mut self, now: Time) {
        let owed = self.owed.take();
        self.owed = owed.filter(|(epoch, until)| *until > now && !self.gradient.can_pass(*epoch));
    }

    /// A beacon goes without this gradient, which takes its way back.
    pub fn pass(&mut self) {
        (self.announced, self.owed, self.errand) = (None, None, None);
    }

    fn wants_parent(&self, stance: Stance) -> bool {
        !stance.is_end
            && stance.interest > Interest::None
            && (stance.cost.is_none() || self.gradient.coveted.is_some())
    }
}
