//! The routing table (RFC 3561, sections 6.1 and 6.2).
//!
//! Routes cannot form a loop because along every route (sequence number, -hops) grows toward the
//! destination. Two rules keep it so: a route that dies, by expiry too, raises its sequence number,
//! and a number raised in this way is never passed on as if the destination had issued it.
//!
//! Under a path metric the cost takes the place of the hops, and under one sequence number a
//! route's cost never rises. A route that has passed a node without the metric has no cost. Those
//! are ordered by hops, as that node orders them, and behind every route that has one.

use super::Config;
use crate::bounded::Map;
use crate::io::{Hop, Time};
use crate::wire::{Cost, Seq};
use std::net::Ipv4Addr;

/// Beyond this many, a RERR is broadcast anyway.
const MAX_PRECURSORS: usize = 2;

#[derive(Clone, Debug)]
pub struct Route {
    pub hop: Hop,
    pub hops: u8,
    /// By the path metric, if there is one and every node on the way runs it.
    pub cost: Option<Cost>,
    pub seq: Option<Seq>,
    /// The destination issued `seq`, so others may be told.
    pub vouched: bool,
    /// The route has worked without a gap from this time on. `None` once it is dead.
    pub since: Option<Time>,
    /// When a live route dies, or when a dead one died.
    pub expires: Time,
    /// Neighbours that we told of this route.
    pub precursors: Vec<Hop>,
    /// Until then, neighbours are sending packets over it.
    pub relayed_until: Time,
    /// Until then, some of those may not be among the precursors.
    pub(super) strangers_until: Time,
    /// When a flood last gave other paths their chance against it.
    pub(super) contested: Option<Time>,
}

/// A route as a message offers it.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub hop: Hop,
    pub hops: u8,
    pub cost: Option<Cost>,
    pub is_contested: bool,
    pub seq: Seq,
    pub expires: Time,
}

impl Route {
    fn dead(hop: Hop, now: Time) -> Self {
        Self {
            hop,
            hops: 1,
            cost: None,
            seq: None,
            vouched: false,
            since: None,
            expires: now,
            precursors: Vec::new(),
            relayed_until: Time::ZERO,
            strangers_until: Time::ZERO,
            contested: None,
        }
    }

    pub fn is_active(&self, now: Time) -> bool {
        self.since.is_some() && self.expires > now
    }

    fn is_remembered(&self, now: Time, config: &Config) -> bool {
        self.expires + config.delete_period > now
    }

    pub fn keep_until(&mut self, time: Time) {
        self.expires = self.expires.max(time);
    }

    pub fn add_precursor(&mut self, hop: Hop) {
        if self.precursors.len() < MAX_PRECURSORS && !self.precursors.contains(&hop) {
            self.precursors.push(hop);
        }
    }

    pub fn invalidate(&mut self, now: Time) {
        if self.vouched {
            self.seq = self.seq.map(Seq::next);
        }
        self.vouched = false;
        self.since = None;
        self.expires = now;
        self.precursors.clear();
        self.relayed_until = Time::ZERO;
        self.strangers_until = Time::ZERO;
        self.cost = None;
        self.contested = None;
    }

    /// Whether an offer with this live route's own sequence number is taken.
    fn yields_to(&self, offer: &Offer) -> bool {
        let is_same_way = offer.hop == self.hop;
        match (self.cost, offer.cost) {
            (None, None) => offer.hops < self.hops || (offer.hops == self.hops && is_same_way),
            (None, Some(_)) => true,
            (Some(ours), theirs) => is_same_way || theirs.is_some_and(|theirs| theirs < ours),
        }
    }

    /// Takes on `cost`, unless others may have been told a lower one under the same number.
    fn reprice(&mut self, cost: Option<Cost>) {
        let told = self.cost.filter(|_| self.vouched);
        self.cost = told.into_iter().chain(cost).min();
    }

    fn lead(&mut self, now: Time, hop: Hop, hops: u8, expires: Time) {
        self.hop = hop;
        self.hops = hops;
        self.since.get_or_insert(now);
        self.keep_until(expires);
    }
}

#[derive(Debug, Default)]
pub struct Routes {
    table: Map<Ipv4Addr, Route>,
    /// The size at which forgotten routes are next cleared out.
    sweep_at: usize,
}

impl Routes {
    pub fn active(&self, destination: Ipv4Addr, now: Time) -> Option<&Route> {
        self.table
            .get(&destination)
            .filter(|route| route.is_active(now))
    }

    pub fn active_mut(&mut self, destination: Ipv4Addr, now: Time) -> Option<&mut Route> {
        self.table
            .get_mut(&destination)
            .filter(|route| route.is_active(now))
    }

    pub fn remembers(&self, destination: Ipv4Addr, now: Time, config: &Config) -> bool {
        self.table
            .get(&destination)
            .is_some_and(|route| route.is_remembered(now, config))
    }

    /// The route, live or dead, unless it has been forgotten.
    pub fn known(
        &mut self,
        destination: Ipv4Addr,
        now: Time,
        config: &Config,
    ) -> Option<&mut Route> {
        let route = self
            .table
            .get_mut(&destination)
            .filter(|route| route.is_remembered(now, config))?;
        if route.since.is_some() && route.expires <= now {
            route.invalidate(route.expires);
        }
        Some(route)
    }

    /// Every route that has not been forgotten.
    pub fn iter(&self, now: Time, config: &Config) -> impl Iterator<Item = (Ipv4Addr, &Route)> {
        let remembered = self
            .table
            .iter()
            .filter(move |(_, route)| route.is_remembered(now, config));
        remembered.map(|(destination, route)| (*destination, route))
    }

    /// Takes an offer that is fresher or better than what we have, and says whether it did.
    pub fn offer(
        &mut self,
        destination: Ipv4Addr,
        offer: Offer,
        now: Time,
        config: &Config,
    ) -> bool {
        let route = self.entry(destination, offer.hop, now, config);
        let better = route.seq.is_none_or(|seq| {
            offer.seq.is_newer_than(seq)
                || (offer.seq == seq && (route.since.is_none() || route.yields_to(&offer)))
        });
        if better {
            if route.hop != offer.hop {
                // What the old next hop promised says nothing about the new one.
                route.expires = route.expires.min(now + config.active_route_timeout);
            }
            route.lead(now, offer.hop, offer.hops, offer.expires);
            if route.seq.replace(offer.seq) != Some(offer.seq) {
                route.cost = None;
            }
            route.reprice(offer.cost);
        }
        if offer.is_contested && route.seq == Some(offer.seq) {
            route.contested = Some(now);
        }
        // Even if the route stays as it is, the number may now be passed on, so a break must raise it.
        route.vouched |= route.seq == Some(offer.seq);
        better
    }

    /// A neighbour's hello shows that `seq` is still its number, which we raised when we lost it
    /// (section 6.9). Nobody was offered a route with the raised one, so going back is safe.
    pub fn take_back_raise(&mut self, neighbour: Ipv4Addr, seq: Seq, now: Time) {
        if let Some(route) = self.active_mut(neighbour, now)
            && !route.vouched
            && route.seq == Some(seq.next())
        {
            route.seq = Some(seq);
        }
    }

    /// A neighbour was heard. The direct route is safe whatever its sequence number.
    pub fn offer_neighbour(&mut self, hop: Hop, expires: Time, now: Time, config: &Config) {
        self.entry(hop.address, hop, now, config)
            .lead(now, hop, 1, expires);
    }

    /// Like `offer_neighbour` under a path metric, by which a longer way may be the better.
    pub fn offer_link(&mut self, hop: Hop, cost: Cost, expires: Time, now: Time, config: &Config) {
        let route = self.entry(hop.address, hop, now, config);
        if route.hop == hop || route.cost.is_none_or(|ours| cost < ours) {
            route.lead(now, hop, 1, expires);
            route.reprice(Some(cost));
        }
    }

    /// The live routes whose next hop is one of those that `lost` picks.
    pub fn through(&self, now: Time, lost: impl Fn(Hop) -> bool) -> Vec<Ipv4Addr> {
        let affected = self
            .table
            .iter()
            .filter(|(_, route)| route.is_active(now) && lost(route.hop));
        affected.map(|(destination, _)| *destination).collect()
    }

    fn entry(&mut self, destination: Ipv4Addr, hop: Hop, now: Time, config: &Config) -> &mut Route {
        if self.known(destination, now, config).is_none() {
            self.make_room(now, config);
            self.table.insert(destination, Route::dead(hop, now));
        }
        &mut self.table[&destination]
    }

    fn make_room(&mut self, now: Time, config: &Config) {
        if self.table.len() >= self.sweep_at {
            self.table
                .retain(|_, route| route.is_remembered(now, config));
            self.sweep_at = (2 * self.table.len()).max(16);
        }
        while self.table.len() >= config.max_routes as usize {
            let oldest = (0..self.table.len()).min_by_key(|index| self.table[*index].expires);
            self.table.swap_remove_index(oldest.unwrap_or_default());
        }
    }
}
