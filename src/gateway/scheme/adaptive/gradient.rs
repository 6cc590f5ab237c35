//! Next hops toward a gateway, or toward any, that cannot form a loop.
//!
//! A rank is an epoch and a cost; a newer epoch, then a lower cost, is nearer. Each node remembers
//! the nearest rank that it has ever announced, and takes as parent only a neighbour that has announced
//! a still nearer one (Babel's feasibility condition, RFC 8966 section 2.4). That memory therefore
//! gets strictly nearer from child to parent, however late or lossy the beacons, and no chain of
//! parents can return to its start. A gateway passes nothing on, so it is always a safe parent,
//! and its children may open a new epoch when someone behind them has run out of parents.

use crate::bounded::{CAPACITY, Map};
use crate::gateway::gauges::LinkCost;
use crate::io::{Hop, Time};
use crate::wire::{Seq, Way};

/// A neighbour's way to the Internet, seen from here.
#[derive(Clone, Copy, Debug)]
pub struct Parent {
    pub hop: Hop,
    pub way: Way,
    /// With the link to the neighbour.
    pub cost: f64,
    /// What that link costs while it is sound: the hop in which margins are counted.
    pub airtime: f64,
}

impl Parent {
    pub fn is_gateway(&self) -> bool {
        self.way.hops == 0
    }

    /// Whether the link costs so much more than its airtime that it is about to break.
    pub fn is_leaving(&self) -> bool {
        self.cost - self.way.cost.hops() > 3.0 * self.airtime
    }
}

#[derive(Clone, Copy, Debug)]
struct Rank {
    epoch: Seq,
    cost: u16,
}

impl Rank {
    fn of(way: &Way) -> Self {
        Self {
            epoch: way.epoch,
            cost: way.cost.0,
        }
    }

    fn is_nearer_than(self, other: Option<Self>) -> bool {
        other.is_none_or(|other| {
            self.epoch.is_newer_than(other.epoch)
                || (self.epoch == other.epoch && self.cost < other.cost)
        })
    }

    fn nearest(self, other: Option<Self>) -> Option<Self> {
        self.is_nearer_than(other).then_some(self).or(other)
    }
}

#[derive(Clone, Copy, Debug)]
struct Offer {
    way: Way,
    until: Time,
    /// The nearest rank heard from the neighbour. Its memory is at least that near, so it stays a
    /// safe parent when its cost rises.
    nearest: Option<Rank>,
}

#[derive(Debug, Default)]
pub struct Gradient {
    offers: Map<Hop, Offer>,
    /// The nearest rank ever announced.
    nearest: Option<Rank>,
    /// The newest epoch heard of or opened.
    epoch: Option<Seq>,
    pub parent: Option<Parent>,
    /// A neighbour that would be the better parent if its epoch were newer.
    pub coveted: Option<Parent>,
}

impl Gradient {
    pub fn record(&mut self, from: Hop, way: Option<Way>, until: Time) {
        match way {
            Some(way) if self.offers.len() < CAPACITY => {
                let mut nearest = self.offers.get(&from).and_then(|offer| offer.nearest);
                if way.hops > 0 {
                    self.epoch = Some(way.epoch.newest(self.epoch));
                    nearest = Rank::of(&way).nearest(nearest);
                }
                let offer = Offer {
                    way,
                    until,
                    nearest,
                };
                self.offers.insert(from, offer);
            }
            _ => drop(self.offers.swap_remove(&from)),
        }
    }

    pub fn has_offers(&self) -> bool {
        !self.offers.is_empty()
    }

    /// The neighbours that offer a way, and whether each is a safe parent.
    pub fn candidates(
        &self,
        now: Time,
        link_cost: impl Fn(Hop, &Way) -> Option<LinkCost>,
    ) -> impl Iterator<Item = (Parent, bool)> {
        let offers = self
            .offers
            .iter()
            .filter(move |(_, offer)| offer.until > now);
        offers.filter_map(move |(&hop, &Offer { way, nearest, .. })| {
            let link = link_cost(hop, &way)?;
            let parent = Parent {
                hop,
                way,
                cost: way.cost.hops() + link.cost,
                airtime: link.airtime,
            };
            let is_nearer = nearest.is_some_and(|rank| rank.is_nearer_than(self.nearest));
            Some((parent, way.hops == 0 || is_nearer))
        })
    }

    /// Chooses the parent; it changes only for one that is `hysteresis` hops cheaper. `link_cost`
    /// is `None` for a neighbour that is of no use.
    pub fn select(
        &mut self,
        now: Time,
        hysteresis: f64,
        link_cost: impl Fn(Hop, &Way) -> Option<LinkCost>,
    ) {
        self.offers.retain(|_, offer| offer.until > now);
        let hysteresis = hysteresis * self.parent.map_or(1.0, |parent| parent.airtime);
        let present = self.parent.map(|parent| parent.hop);
        let handicapped = |parent: &Parent| {
            parent.cost
                + if Some(parent.hop) == present {
                    0.0
                } else {
                    hysteresis
                }
        };
        let (mut best, mut best_feasible) = (None, None);
        for (candidate, is_feasible) in self.candidates(now, link_cost) {
            let improve = |slot: &mut Option<Parent>| {
                if slot.is_none_or(|held| handicapped(&candidate) < handicapped(&held)) {
                    *slot = Some(candidate);
                }
            };
            improve(&mut best);
            if is_feasible {
                improve(&mut best_feasible);
            }
        }
        self.coveted = best.filter(|best| {
            best_feasible.is_none_or(|feasible| best.cost + hysteresis < feasible.cost)
        });
        self.parent = best_feasible;
    }

    /// Any rank of a later epoch than this makes a neighbour feasible.
    pub fn own_epoch(&self) -> Option<Seq> {
        self.nearest.map(|rank| rank.epoch)
    }

    /// Whether the next announcement can be of a later epoch than `epoch`.
    pub fn can_pass(&mut self, epoch: Seq) -> bool {
        match self.parent {
            Some(parent) if parent.is_gateway() => {
                self.epoch = Some(epoch.next().newest(self.epoch));
                true
            }
            Some(parent) => parent.way.epoch.is_newer_than(epoch),
            None => false,
        }
    }

    /// The way to announce, with `own_cost` for passing this node. From now on it binds us.
    pub fn announce(&mut self, own_cost: f64) -> Option<Way> {
        let parent = self.parent?;
        let epoch = if parent.is_gateway() {
            *self.epoch.get_or_insert_default()
        } else {
            parent.way.epoch
        };
        let cost = (parent.cost + own_cost).into();
        let way = Way {
            epoch,
            cost,
            hops: parent.way.hops.checked_add(1)?,
            next: parent.hop.address,
            ..parent.way
        };
        // A cost that has hit its limit no longer grows from parent to child.
        if way.cost.0 <= parent.way.cost.0 {
            return None;
        }
        self.nearest = Rank::of(&way).nearest(self.nearest);
        Some(way)
    }
}
