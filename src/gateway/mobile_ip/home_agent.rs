//! The home agent's bindings (RFC 5944, section 3.8).

use crate::bounded::Map;
use crate::io::Time;
use crate::wire::{Registration, RegistrationRequest, code};
use std::net::Ipv4Addr;
use std::time::Duration;

const MAX_BINDINGS: usize = 65_536;

#[derive(Clone, Copy, Debug)]
struct Binding {
    care_of: Ipv4Addr,
    expires: Time,
    identification: u64,
}

#[derive(Debug, Default)]
pub struct HomeAgent {
    bindings: Map<Ipv4Addr, Binding>,
}

impl HomeAgent {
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
            .filter(|binding| binding.expires > now)
            .map(|binding| binding.care_of)
    }

    /// Home and care-of address of each live binding.
    pub fn bindings(&self, now: Time) -> impl Iterator<Item = (Ipv4Addr, Ipv4Addr)> {
        self.bindings
            .keys()
            .filter_map(move |home| Some((*home, self.care_of(now, *home)?)))
    }
}
