//! The gateways that a node has heard of.

use super::activity::Activity;
use super::metric::{Offer, Prospect};
use crate::aodv::{Aodv, Route};
use crate::io::Time;
use crate::wire::{Extensions, Load, Path, Trailer};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The one heard from longest ago makes way.
const MAX_CANDIDATES: usize = 64;

#[derive(Clone, Debug)]
struct Candidate {
    address: Ipv4Addr,
    heard: Time,
    path: Path,
    load: Load,
    cost: f64,
    trailer: Trailer,
    /// The gateway knew of this node when it made the offer.
    local: bool,
    /// This node's traffic, as the gateway sees it.
    activity: Activity,
}

impl Candidate {
    /// An offer holds only as long as the route that it came with. A route that is found again
    /// later, by a hello for instance, does not show that the node is still a gateway.
    fn route<'a>(&self, aodv: &'a Aodv, now: Time) -> Option<&'a Route> {
        aodv.routes
            .active(self.address, now)
            .filter(|route| route.since.is_some_and(|since| since <= self.heard))
    }
}

/// The most recently heard comes first.
#[derive(Debug, Default)]
pub struct Candidates(Vec<Candidate>);

impl Candidates {
    /// A new offer replaces the gateway's last, even if it is worse.
    pub fn record(
        &mut self,
        now: Time,
        address: Ipv4Addr,
        extensions: &Extensions,
        trailer: Trailer,
        has_asked: bool,
        keep: Option<Ipv4Addr>,
    ) {
        let activity = self
            .get(address)
            .map(|known| known.activity)
            .unwrap_or_default();
        let mut load = extensions.load.unwrap_or_default();
        // Otherwise a node would flee from its own weight.
        load.registered = load
            .registered
            .saturating_sub(activity.is_flowing(now).into());
        self.remove(address);
        if self.0.len() >= MAX_CANDIDATES
            && let Some(oldest) = self
                .0
                .iter()
                .rposition(|candidate| Some(candidate.address) != keep)
        {
            self.0.remove(oldest);
        }
        let path = extensions.path.unwrap_or_default();
        self.0.insert(
            0,
            Candidate {
                address,
                heard: now,
                cost: extensions.cost.unwrap_or_default().hops(),
                path,
                load,
                trailer,
                local: has_asked || activity.is_flowing(now),
                activity,
            },
        );
    }

    pub fn remove(&mut self, address: Ipv4Addr) {
        self.0.retain(|candidate| candidate.address != address);
    }

    /// Whether the node has made an offer, which may have lapsed.
    pub fn contains(&self, address: Ipv4Addr) -> bool {
        self.get(address).is_some()
    }

    pub fn offers<'a>(&'a self, aodv: &'a Aodv, now: Time) -> Offers<'a> {
        Offers {
            candidates: self,
            aodv,
            now,
        }
    }

    /// The metric's own extensions in the gateway's last offer, with this node's share.
    pub(super) fn description(&self, address: Ipv4Addr) -> Option<&Trailer> {
        Some(&self.get(address)?.trailer)
    }

    pub(super) fn note_use(&mut self, address: Ipv4Addr, now: Time, longest_wait: Duration) {
        if let Some(candidate) = self
            .0
            .iter_mut()
            .find(|candidate| candidate.address == address)
        {
            candidate.activity.note_packet(now, longest_wait);
        }
    }

    fn get(&self, address: Ipv4Addr) -> Option<&Candidate> {
        self.0.iter().find(|candidate| candidate.address == address)
    }
}

/// The candidates whose offers hold at one moment, the most recently heard first.
#[derive(Clone, Copy)]
pub struct Offers<'a> {
    candidates: &'a Candidates,
    aodv: &'a Aodv,
    now: Time,
}

impl<'a> Offers<'a> {
    pub fn route(self, gateway: Ipv4Addr) -> Option<&'a Route> {
        self.candidates.get(gateway)?.route(self.aodv, self.now)
    }

    /// Whether the gateway's last offer has come at this very moment.
    pub(super) fn is_new(self, gateway: Ipv4Addr) -> bool {
        (self.candidates.get(gateway)).is_some_and(|candidate| candidate.heard == self.now)
    }

    /// `current` is the gateway that the node has selected.
    pub fn iter(self, current: Option<Ipv4Addr>) -> impl Iterator<Item = Offer<'a>> {
        self.candidates.0.iter().filter_map(move |candidate| {
            let route = candidate.route(self.aodv, self.now)?;
            Some(Offer {
                gateway: candidate.address,
                route,
                length: self.aodv.length(route),
                prospect: Prospect {
                    hops: route.hops,
                    path: candidate.path,
                    load: candidate.load,
                    cost: candidate.cost,
                    local: candidate.local,
                    current: Some(candidate.address) == current,
                },
                trailer: &candidate.trailer,
            })
        })
    }
}
