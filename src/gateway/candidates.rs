//! The gateways that a node has heard of.

use super::activity::Activity;
use super::selection::Prospect;
use crate::aodv::{Aodv, Route};
use crate::io::Time;
use crate::wire::{Extensions, Load, Path};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The one heard from longest ago makes way.
const MAX_CANDIDATES: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub address: Ipv4Addr,
    heard: Time,
    path: Path,
    load: Load,
    cost: f64,
    /// The gateway knew of this node when it made the offer.
    local: bool,
    /// This node's traffic, as the gateway sees it.
    activity: Activity,
}

impl Candidate {
    /// An offer holds only as long as the route that it came with. A route that is found again
    /// later, by a hello for instance, does not show that the node is still a gateway.
    pub fn route<'a>(&self, aodv: &'a Aodv, now: Time) -> Option<&'a Route> {
        aodv.routes
            .active(self.address, now)
            .filter(|route| route.since.is_some_and(|since| since <= self.heard))
    }

    pub fn prospect(&self, route: &Route, current: bool) -> Prospect {
        Prospect {
            hops: route.hops,
            path: self.path,
            load: self.load,
            cost: self.cost,
            local: self.local,
            current,
        }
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
                local: has_asked || activity.is_flowing(now),
                activity,
            },
        );
    }

    pub fn remove(&mut self, address: Ipv4Addr) {
        self.0.retain(|candidate| candidate.address != address);
    }

    pub fn get(&self, address: Ipv4Addr) -> Option<&Candidate> {
        self.0.iter().find(|candidate| candidate.address == address)
    }

    pub fn note_use(&mut self, address: Ipv4Addr, now: Time, longest_wait: Duration) {
        if let Some(candidate) = self
            .0
            .iter_mut()
            .find(|candidate| candidate.address == address)
        {
            candidate.activity.note_packet(now, longest_wait);
        }
    }

    pub fn usable<'a>(
        &'a self,
        aodv: &'a Aodv,
        now: Time,
    ) -> impl Iterator<Item = (&'a Candidate, &'a Route)> {
        self.0
            .iter()
            .filter_map(move |candidate| Some((candidate, candidate.route(aodv, now)?)))
    }
}
