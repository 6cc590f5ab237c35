//! The gateways that a node has heard of.

use super::selection::Prospect;
use crate::aodv::{Aodv, Route};
use crate::io::Time;
use crate::wire::{Extensions, Load, Path};
use std::net::Ipv4Addr;

/// The one heard from longest ago makes way.
const MAX_CANDIDATES: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub address: Ipv4Addr,
    heard: Time,
    path: Path,
    load: Load,
    /// Until then the gateway counts this node among its users.
    counted_until: Time,
}

impl Candidate {
    /// An offer holds only as long as the route that it came with. A route that is found again
    /// later, by a hello for instance, does not show that the node is still a gateway.
    pub fn route<'a>(&self, aodv: &'a Aodv, now: Time) -> Option<&'a Route> {
        aodv.routes
            .active(self.address, now)
            .filter(|route| route.since.is_some_and(|since| since <= self.heard))
    }

    pub fn prospect(&self, route: &Route, local: bool) -> Prospect {
        Prospect {
            hops: route.hops,
            path: self.path,
            load: self.load,
            local,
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
        keep: Option<Ipv4Addr>,
    ) {
        let counted_until = self
            .get(address)
            .map_or(Time::ZERO, |known| known.counted_until);
        let mut load = extensions.load.unwrap_or_default();
        // Otherwise a node would flee from its own weight.
        load.registered = load.registered.saturating_sub((counted_until > now).into());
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
                path,
                load,
                counted_until,
            },
        );
    }

    pub fn remove(&mut self, address: Ipv4Addr) {
        self.0.retain(|candidate| candidate.address != address);
    }

    pub fn get(&self, address: Ipv4Addr) -> Option<&Candidate> {
        self.0.iter().find(|candidate| candidate.address == address)
    }

    pub fn note_use(&mut self, address: Ipv4Addr, counted_until: Time) {
        if let Some(candidate) = self
            .0
            .iter_mut()
            .find(|candidate| candidate.address == address)
        {
            candidate.counted_until = counted_until;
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
