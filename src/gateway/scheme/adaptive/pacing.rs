//! When a packet that has a next hop leaves the send buffer.

use super::backpressure::Backpressure;
use crate::bounded::{CAPACITY, Map};
use crate::gateway::scheme::Admission;
use crate::gateway::{Shared, Target};
use crate::io::{Datagram, Hop, PacketId, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Pacing {
    to_any_gateway: Backpressure,
    to_one_node: Map<Ipv4Addr, Backpressure>,
}

impl Pacing {
    pub fn admit(
        &self,
        now: Time,
        shared: &Shared,
        (target, hop): (Target, Hop),
        queued: u32,
    ) -> Admission {
        let patience = shared.config.backpressure;
        let relay = match target.address() {
            Some(node) => self.to_one_node.get(&node),
            None => Some(&self.to_any_gateway),
        };
        if backlog(shared, hop).is_some_and(|backlog| queued >= backlog) {
            Admission::InterfaceFull
        } else if !patience.is_zero()
            && relay.is_some_and(|relay| relay.is_blocked(now, hop, patience))
        {
            Admission::Later
        } else {
            Admission::Now
        }
    }

    /// A packet goes to a neighbour that is to pass it on by radio.
    pub fn on_relayed(
        &mut self,
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        (target, hop): (Target, Hop),
    ) {
        let relay = match target.address() {
            _ if datagram.is_tcp() => return,
            Some(_) if self.to_one_node.len() >= CAPACITY => return,
            Some(node) => self.to_one_node.entry(node).or_default(),
            None => &mut self.to_any_gateway,
        };
        let (service, patience) = (shared.gauges.service_time(), shared.config.backpressure);
        relay.sent(now, hop, datagram.id(), service, patience);
    }

    /// Says whether the packet was one that this node had handed over.
    pub fn on_overheard(&mut self, now: Time, from: Hop, packet: PacketId) -> bool {
        let mut relays = (self.to_one_node.values_mut()).chain([&mut self.to_any_gateway]);
        relays.any(|relay| relay.overheard(now, from, packet))
    }

    pub fn sweep(&mut self, now: Time) {
        self.to_one_node.retain(|_, relay| relay.is_in_use(now));
    }
}

/// How many packets the interface to `hop` may hold: enough to keep it busy and to fill its
/// aggregates. Without feedback nothing would say when they have left.
fn backlog(shared: &Shared, hop: Hop) -> Option<u32> {
    let config = &shared.config;
    let interface = shared.aodv.interfaces().get(hop.interface)?;
    let in_time = shared.gauges.packets_in(config.interface_time);
    (interface.link_feedback && config.interface_backlog > 0)
        .then(|| config.interface_backlog.max(in_time))
}
