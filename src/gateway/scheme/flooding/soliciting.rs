//! A node's search for a gateway.

use crate::gateway::scheme::Progress;
use crate::gateway::{Shared, Target, mobile_ip};
use crate::io::{Context, Time};
use crate::wire::ANY_GATEWAY;

#[derive(Clone, Copy, Debug)]
struct Search {
    last_ttl: Option<u8>,
    /// Requests sent with the largest TTL.
    backoffs: u32,
    due: Time,
}

#[derive(Debug, Default)]
pub struct Soliciting {
    search: Option<Search>,
    /// Until then gateways remember this node from its last GWDSC.
    asked_until: Time,
}

impl Soliciting {
    pub fn has_asked(&self, now: Time) -> bool {
        self.asked_until > now
    }

    pub fn stop(&mut self) {
        self.search = None;
    }

    /// Asks for a gateway, ring by ring, for as long as one is wanted and none is known.
    pub fn run(&mut self, cx: &mut Context, shared: &mut Shared, distance: Option<u8>) {
        if shared.choice.selected().is_some() || shared.is_gateway() {
            return self.stop();
        }
        let search = self.search.unwrap_or(Search {
            last_ttl: None,
            backoffs: 0,
            due: cx.now,
        });
        if cx.is_due(search.due) {
            let wanted =
                shared.waits_for_gateway() || mobile_ip::wants_registration(cx.now, shared);
            self.search = if wanted {
                self.ask(cx, shared, search, distance)
            } else {
                None
            };
        }
    }

    /// Asks the gateways up to a ring beyond our own, which is `hops` away, for their present load.
    pub fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8) {
        let ttl = hops
            .saturating_add(shared.aodv.config.ttl_threshold)
            .min(shared.config.max_ttl(&shared.aodv.config));
        if self.send_gwdsc(cx, shared, ttl).is_ok() {
            // Counts age quickly, so the decision does not wait for the whole ring.
            let wait = shared.aodv.config.ring_time(hops);
            shared.choice.decide_at(cx.timer(wait));
        }
    }

    /// The GWDSC names the host that is waited for. Should that be a node in another subnet of
    /// the MANET after all, it answers, so a network without gateways works as plain AODV.
    pub fn send_gwdsc(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        ttl: u8,
    ) -> Result<(), Time> {
        let aodv = &mut shared.aodv;
        self.asked_until = cx.now + aodv.config.delete_period;
        let waiting = aodv.buffer.first_for(Target::AnyGateway.key());
        let host = waiting.map_or(ANY_GATEWAY, |waiting| waiting.datagram.destination);
        aodv.originate_request(cx, host, ttl, |request| {
            request.internet = true;
            request.gratuitous = false;
            request.destination_only = true;
        })
    }

    fn ask(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        search: Search,
        distance: Option<u8>,
    ) -> Option<Search> {
        let Shared {
            config,
            aodv,
            choice,
            ..
        } = shared;
        let max_ttl = config.max_ttl(&aodv.config);
        let progress = Progress {
            last_ttl: search.last_ttl,
            last_distance: distance.or(choice.last().map(|(_, hops)| hops)),
        };
        let ttl = config
            .discovery
            .next_ttl(progress, config, &aodv.config)
            .max(aodv.config.least_ring())
            .min(max_ttl);
        let sent = if config.discovery.solicits() {
            self.send_gwdsc(cx, shared, ttl)
        } else {
            // Only the gateway itself can say that it still is one.
            let (gateway, _) = choice.last()?;
            aodv.originate_request(cx, gateway, ttl, |request| request.destination_only = true)
        };
        if let Err(later) = sent {
            cx.wake_at(later);
            return Some(Search {
                due: later,
                ..search
            });
        }
        let ring = shared.aodv.config.ring_time(ttl);
        if shared.config.follows_load() {
            shared.choice.decide_at(cx.timer(ring));
        }
        let wait = ring
            .saturating_mul(2u32.saturating_pow(search.backoffs))
            .min(shared.config.max_backoff)
            .max(ring);
        let backoffs = search.backoffs.saturating_add((ttl == max_ttl).into());
        Some(Search {
            last_ttl: Some(ttl),
            backoffs,
            due: cx.timer(wait),
        })
    }
}
