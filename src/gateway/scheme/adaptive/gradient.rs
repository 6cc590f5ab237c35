//! Next hops toward any gateway that cannot form a loop.
//!
//! A rank is an epoch and a cost; a newer epoch, then a lower cost, is nearer. Each node remembers
//! the nearest rank that it has ever announced, and takes as parent only a neighbour that announced
//! a still nearer one (Babel's feasibility condition, RFC 8966 section 2.4). That memory therefore
//! gets strictly nearer from child to parent, however late or lossy the beacons, and no chain of
//! parents can return to its start. A gateway passes nothing on, so it is always a safe parent,
//! and its children may open a new epoch when someone behind them has run out of parents.

use crate::bounded::{CAPACITY, Map};
use crate::io::{Hop, Time};
use crate::wire::{Seq, Way};

/// A neighbour's way to the Internet, seen from here.
#[derive(Clone, Copy, Debug)]
pub struct Parent {
    pub hop: Hop,
    pub way: Way,
    /// With the link to the neighbour.
    pub cost: f64,
}

impl Parent {
    pub fn is_gateway(&self) -> bool {
        self.way.hops == 0
    }
}

#[derive(Debug, Default)]
pub struct Gradient {
    /// Each with the time at which it lapses.
    offers: Map<Hop, (Way, Time)>,
    /// The nearest rank ever announced.
    nearest: Option<(Seq, u16)>,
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
                if way.hops > 0 {
                    self.epoch = Some(way.epoch.newest(self.epoch));
                }
                self.offers.insert(from, (way, until));
            }
            _ => drop(self.offers.swap_remove(&from)),
        }
    }

    /// Chooses the parent; it changes only for one that is `hysteresis` cheaper. `link_cost` is
    /// `None` for a neighbour that is of no use.
    pub fn select(
        &mut self,
        now: Time,
        hysteresis: f64,
        link_cost: impl Fn(Hop, &Way) -> Option<f64>,
    ) {
        self.offers.retain(|_, (_, until)| *until > now);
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
        for (&hop, &(way, _)) in &self.offers {
            let Some(link) = link_cost(hop, &way) else {
                continue;
            };
            let candidate = Parent {
                hop,
                way,
                cost: way.cost.hops() + link,
            };
            let improve = |slot: &mut Option<Parent>| {
                if slot.is_none_or(|held| handicapped(&candidate) < handicapped(&held)) {
                    *slot = Some(candidate);
                }
            };
            improve(&mut best);
            if self.is_feasible(&way) {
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
        self.nearest.map(|(epoch, _)| epoch)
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
        if self.is_feasible(&way) {
            self.nearest = Some((epoch, cost.0));
        }
        Some(way)
    }

    fn is_feasible(&self, way: &Way) -> bool {
        way.hops == 0
            || self.nearest.is_none_or(|(epoch, cost)| {
                way.epoch.is_newer_than(epoch) || (way.epoch == epoch && way.cost.0 < cost)
            })
    }
}
