//! Whether a packet that the link layer has handed back is sent again.

use super::Forwarder;
use crate::bounded::Expiring;
use crate::gateway::Target;
use crate::gateway::locate::is_wired_host;
use crate::io::{Datagram, Origin, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Retries {
    /// This node's packets that have been given a new route after they failed.
    retried: Expiring<(Ipv4Addr, Ipv4Addr, u64)>,
}

impl Retries {
    /// Whether the packet goes on. If it entered the MANET here, it is this node's own again.
    /// Under NAT its flow may be `pinned` to a gateway.
    pub fn take_back(
        &mut self,
        now: Time,
        forwarder: &Forwarder,
        datagram: &mut Datagram,
        pinned: Option<Ipv4Addr>,
    ) -> bool {
        let shared = &*forwarder.shared;
        let target = pinned.map_or_else(|| forwarder.target(now, datagram), Target::Gateway);
        let has_failed = datagram.origin == Origin::Failed;
        if shared.aodv.interfaces().owns(datagram.source) {
            datagram.origin = Origin::Local;
        } else if shared.is_gateway() && is_wired_host(now, shared, datagram.source) {
            datagram.origin = Origin::Wired;
        }
        shared.aodv.config.reroute_queued
            && (!has_failed || self.may_retry(now, forwarder, datagram, target))
    }

    /// Whether a packet that reached the MAC's retry limit is sent again. While its link is only
    /// in doubt it is, or finding out that the link is broken would cost a second packet. A node's
    /// own packet also gets one try on a new route: more, and one that no link carries would break
    /// links for ever.
    fn may_retry(
        &mut self,
        now: Time,
        forwarder: &Forwarder,
        datagram: &Datagram,
        target: Target,
    ) -> bool {
        let (shared, aim) = (&*forwarder.shared, forwarder.aim(now, datagram, target));
        if aim.is_steered {
            return forwarder.scheme.retries(shared, datagram);
        }
        let hop = forwarder.next_hop(now, aim);
        hop.is_some_and(|hop| shared.aodv.is_in_doubt(hop))
            || (datagram.is_own() && {
                let packet = (datagram.source, datagram.destination, datagram.identity);
                let until = now + shared.aodv.config.max_queue_time * 2;
                self.retried.admit(packet, now, until)
            })
    }
}
