//! What a node knows whatever its scheme is.

use super::candidates::{Candidates, Offers};
use super::choice::Choice;
use super::gauges::Gauges;
use super::locate::Locator;
use super::nat::Pins;
use super::uplink::UplinkState;
use super::users::Users;
use super::{Config, Target};
use crate::aodv::Aodv;
use crate::io::{Origin, Time};
use std::net::Ipv4Addr;

/// The parts of a router that a scheme and a metric work with. Each keeps its fields to itself.
#[derive(Default)]
pub struct Shared {
    pub aodv: Aodv,
    pub config: Config,
    pub uplink: UplinkState,
    pub users: Users,
    pub candidates: Candidates,
    pub choice: Choice,
    pub gauges: Gauges,
    pub locator: Locator,
    pub pins: Pins,
    /// The caller sends messages without their trailers.
    pub(crate) loses_trailers: bool,
}

impl Shared {
    pub fn is_gateway(&self) -> bool {
        self.uplink.offered().is_some()
    }

    /// The gateways that can be used now.
    pub fn offers(&self, now: Time) -> Offers<'_> {
        self.candidates.offers(&self.aodv, now)
    }

    /// Where a packet for `destination` has to go.
    pub fn locate(&self, now: Time, destination: Ipv4Addr, origin: Origin) -> Target {
        self.locator.target(now, self, destination, origin)
    }

    /// Whether each flow of this node keeps to one gateway.
    pub fn pins_flows(&self) -> bool {
        self.config.nat && !self.is_gateway()
    }

    /// Whether a packet waits for any gateway.
    pub fn waits_for_gateway(&self) -> bool {
        let key = Target::AnyGateway.key();
        self.aodv.buffer.first_for(key).is_some() || self.pins.wants_gateway()
    }
}
