//! The gateway of each of a node's own flows.

use super::flow::{Flags, Flow};
use super::sessions::{Progress, Side, timeout};
use crate::bounded::{CAPACITY, Map};
use crate::gateway::Config;
use crate::io::Time;
use std::net::Ipv4Addr;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
struct Pin {
    gateway: Ipv4Addr,
    progress: Progress,
    used: Time,
    /// When the gateway forgets the flow too.
    expires: Time,
}

#[derive(Debug, Default)]
pub struct Pins {
    pins: Map<Flow, Pin>,
    /// The size at which the expired pins are next cleared out.
    sweep_at: usize,
    /// When each gateway last had a packet, either way.
    used: Map<Ipv4Addr, Time>,
    /// Packets wait for their gateway and the node knows none, so the scheme is to look for any.
    pub(super) wants_gateway: bool,
}

impl Pins {
    /// The gateways through which a flow of this node has sent or received `within` that time.
    pub fn gateways_in_use(&self, now: Time, within: Duration) -> impl Iterator<Item = Ipv4Addr> {
        let used = self.used.iter();
        used.filter_map(move |(gateway, used)| (*used + within > now).then_some(*gateway))
    }

    pub fn wants_gateway(&self) -> bool {
        self.wants_gateway
    }

    pub fn gateway(&self, now: Time, flow: Flow) -> Option<Ipv4Addr> {
        Some(self.alive(now, flow)?.gateway)
    }

    /// Whether losing its gateway would cost the flow anything.
    pub(super) fn is_open(&self, now: Time, flow: Flow) -> bool {
        (self.alive(now, flow)).is_some_and(|pin| !pin.progress.is_over())
    }

    /// Whether a segment with `flags` begins a new connection between the same ports.
    pub(super) fn is_reopened(&self, now: Time, flow: Flow, flags: Flags) -> bool {
        flags.opens() && (self.alive(now, flow)).is_some_and(|pin| pin.progress.is_answered())
    }

    /// The most recently used of the flows that are `alike`.
    pub(super) fn latest(&self, now: Time, alike: impl Fn(&Flow) -> bool) -> Option<Flow> {
        let pins = self.pins.iter();
        pins.filter(|(flow, pin)| pin.expires > now && alike(flow))
            .max_by_key(|(_, pin)| pin.used)
            .map(|(flow, _)| *flow)
    }

    /// Pins a flow anew. Its packet is to be noted next.
    pub(super) fn set(&mut self, now: Time, flow: Flow, gateway: Ipv4Addr) {
        if self.pins.len() >= self.sweep_at {
            self.sweep(now);
        }
        let pin = Pin {
            gateway,
            progress: Progress::default(),
            used: now,
            expires: Time::MAX,
        };
        self.pins.insert(flow, pin);
    }

    /// The flow goes on through another gateway.
    pub(super) fn shift(&mut self, flow: Flow, gateway: Ipv4Addr) {
        self.pins[&flow].gateway = gateway;
    }

    pub(super) fn remove(&mut self, flow: Flow) {
        self.pins.swap_remove(&flow);
    }

    /// Notes a packet of a flow, and returns its gateway if it has one.
    pub(super) fn note(
        &mut self,
        now: Time,
        config: &Config,
        flow: Flow,
        from: Side,
        flags: Flags,
    ) -> Option<Ipv4Addr> {
        let pin = self.pins.get_mut(&flow).filter(|pin| pin.expires > now)?;
        pin.progress.note(from, flags);
        pin.used = now;
        pin.expires = now + timeout(config, flow.protocol, pin.progress.is_established());
        self.used.insert(pin.gateway, now);
        Some(pin.gateway)
    }

    fn alive(&self, now: Time, flow: Flow) -> Option<&Pin> {
        self.pins.get(&flow).filter(|pin| pin.expires > now)
    }

    /// If too many are alive, connections that are over make way first, then the longest idle.
    fn sweep(&mut self, now: Time) {
        self.pins.retain(|_, pin| pin.expires > now);
        if self.pins.len() > CAPACITY {
            (self.pins).sort_by_cached_key(|_, pin| (!pin.progress.is_over(), pin.used));
            self.pins.drain(..self.pins.len() - CAPACITY);
        }
        self.sweep_at = (2 * self.pins.len()).max(16);
        let pins = &self.pins;
        (self.used).retain(|gateway, _| pins.values().any(|pin| pin.gateway == *gateway));
    }
}
