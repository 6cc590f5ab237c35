//! The time from a gateway's going out of reach to its being found again, or lost.

use crate::gateway::Shared;
use crate::io::{Context, Time};
use std::net::Ipv4Addr;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub(super) struct Doubt {
    since: Time,
    /// When a packet was last seen waiting for the gateway.
    pub wanted: Time,
    /// Since when the node has had another gateway.
    rival_since: Option<Time>,
    last_ttl: Option<u8>,
    next_request: Option<Time>,
}

impl Doubt {
    pub fn new(now: Time) -> Self {
        Self {
            since: now,
            wanted: now,
            rival_since: None,
            last_ttl: None,
            next_request: Some(now),
        }
    }

    /// The gateway has brought a packet, so it is there still.
    pub fn allay(&mut self, now: Time) {
        self.since = now;
    }

    /// A node that was cut off from all gateways may well meet another before its own, so that
    /// one gets half the patience again.
    pub fn is_lost(&mut self, cx: &mut Context, patience: Duration, has_rival: bool) -> bool {
        if !has_rival {
            self.rival_since = None;
            return false;
        }
        let rival_since = *self.rival_since.get_or_insert(cx.now);
        cx.is_due((self.since + patience).max(rival_since + patience / 2))
    }

    /// The scheme looks for any gateway, and may well find this one. If another answers first, the
    /// search for this one begins after the time that its answer may lag behind.
    pub fn leave_to_scheme(&mut self) {
        (self.last_ttl, self.next_request) = (None, None);
    }

    /// Asks for the gateway ring by ring. Only it can say that it still is one.
    pub fn search(&mut self, cx: &mut Context, shared: &mut Shared, gateway: Ipv4Addr) {
        let (aodv, config) = (&mut shared.aodv, &shared.config);
        let lag = aodv.config.node_traversal_time * 2;
        if !cx.is_due(*self.next_request.get_or_insert(cx.now + lag)) {
            return;
        }
        let known = aodv.routes.known(gateway, cx.now, &aodv.config);
        let ttl = match self.last_ttl {
            None => aodv.config.first_ring(known.map(|route| route.hops)),
            last => aodv.config.next_ring(last),
        };
        let ttl = ttl.min(config.max_ttl(&aodv.config));
        let sent = aodv.originate_request(cx, gateway, ttl, |request| {
            request.gratuitous = false;
            request.destination_only = true;
        });
        let next = match sent {
            Ok(()) => {
                self.last_ttl = Some(ttl);
                cx.now + aodv.config.ring_time(ttl)
            }
            Err(later) => later,
        };
        self.next_request = Some(next);
        cx.wake_at(next);
    }
}
