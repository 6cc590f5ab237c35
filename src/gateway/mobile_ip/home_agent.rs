//! The home agent's bindings, and its verdicts on packets (RFC 5944, sections 3.8 and 4.2.3).

use crate::bounded::Map;
use crate::io::Time;
use crate::wire::{Registration, RegistrationRequest, code};
use std::collections::BTreeSet;
use std::net::Ipv4Addr;
use std::time::Duration;

const MAX_BINDINGS: usize = 65_536;

#[derive(Clone, Copy, Debug)]
struct Binding {
    care_of: Ipv4Addr,
    expires: Time,
    identification: u64,
}

/// Where the node's other routing protocols would send a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WiredWay {
    None,
    /// Out by the interface that it came in by.
    Back,
    Onward,
}

/// What to do with a packet that passes the home agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HomeVerdict {
    /// Leave it to the other protocols.
    Decline,
    Tunnel {
        care_of: Ipv4Addr,
    },
    /// Drop it: its destination is served here and is not registered.
    NoBinding,
    /// Drop it: the care-of address has no route, or the TTL is spent.
    NoRoute,
}

#[derive(Debug, Default)]
pub struct HomeAgent {
    bindings: Map<Ipv4Addr, Binding>,
    served: BTreeSet<Ipv4Addr>,
}

impl HomeAgent {
    /// Packets for `home` are dropped while it is not registered, unless they have another way.
    pub fn serve(&mut self, home: Ipv4Addr) {
        self.served.insert(home);
    }

    /// `way_to` is asked at most once; for a tunnel, about its far end.
    pub fn route(
        &self,
        now: Time,
        destination: Ipv4Addr,
        ttl: u8,
        way_to: impl FnOnce(Ipv4Addr) -> WiredWay,
    ) -> HomeVerdict {
        match self.care_of(now, destination) {
            Some(care_of) => match way_to(care_of) {
                WiredWay::Back | WiredWay::Onward if ttl > 1 => HomeVerdict::Tunnel { care_of },
                _ => HomeVerdict::NoRoute,
            },
            None if !self.served.contains(&destination) => HomeVerdict::Decline,
            None => match way_to(destination) {
                WiredWay::Onward => HomeVerdict::Decline,
                // A default route would only send it back to the router that brought it here.
                WiredWay::Back | WiredWay::None => HomeVerdict::NoBinding,
            },
        }
    }

    /// Whether a packet that this node makes must be put to `route` once it is finished.
    pub fn takes_own(
        &self,
        now: Time,
        destination: Ipv4Addr,
        way_to: impl FnOnce(Ipv4Addr) -> WiredWay,
    ) -> bool {
        self.care_of(now, destination).is_some()
            || (self.served.contains(&destination) && way_to(destination) == WiredWay::None)
    }

    /// Returns the reply. A lifetime of zero ends the binding.
    pub fn on_request(&mut self, now: Time, request: &RegistrationRequest) -> Registration {
        if self.bindings.len() >= MAX_BINDINGS {
            self.bindings.retain(|_, binding| binding.expires > now);
        }
        match self.bindings.get(&request.home_address) {
            // A request delayed at the old gateway must not take the binding back.
            Some(known) if request.identification < known.identification => {
                return request.reply(code::IDENTIFICATION_MISMATCH, 0);
            }
            None if self.bindings.len() >= MAX_BINDINGS => {
                return request.reply(code::INSUFFICIENT_RESOURCES, 0);
            }
            _ => {}
        }
        let expires = now + Duration::from_secs(request.lifetime_s.into());
        let binding = Binding {
            care_of: request.care_of,
            expires,
            identification: request.identification,
        };
        self.bindings.insert(request.home_address, binding);
        request.reply(code::ACCEPTED, request.lifetime_s)
    }

    /// Where to tunnel packets for `home`.
    pub fn care_of(&self, now: Time, home: Ipv4Addr) -> Option<Ipv4Addr> {
        self.bindings
            .get(&home)
            .filter(|binding| binding.expires > now && !binding.care_of.is_unspecified())
            .map(|binding| binding.care_of)
    }

    /// Home and care-of address of each live binding.
    pub fn bindings(&self, now: Time) -> impl Iterator<Item = (Ipv4Addr, Ipv4Addr)> {
        self.bindings
            .keys()
            .filter_map(move |home| Some((*home, self.care_of(now, *home)?)))
    }
}
