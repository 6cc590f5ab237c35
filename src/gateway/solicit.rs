//! A node's search for a gateway.

use super::Router;
use super::discovery::Progress;
use crate::io::{Context, Time};
use crate::wire::ANY_GATEWAY;

#[derive(Clone, Copy, Debug)]
pub struct Solicitation {
    last_ttl: Option<u8>,
    /// Requests sent with the largest TTL.
    backoffs: u32,
    due: Time,
}

impl Router {
    /// Asks for a gateway, ring by ring, for as long as one is wanted and none is known.
    pub(super) fn solicit(&mut self, cx: &mut Context) {
        if self.choice.selected.is_some() || self.is_gateway() || self.follows_gradient() {
            self.solicitation = None;
            return;
        }
        let search = self.solicitation.unwrap_or(Solicitation {
            last_ttl: None,
            backoffs: 0,
            due: cx.now,
        });
        if cx.is_due(search.due) {
            let wanted = self.aodv.buffer.first_for(ANY_GATEWAY).is_some()
                || self.wants_registration(cx.now);
            self.solicitation = if wanted { self.ask(cx, search) } else { None };
        }
    }

    /// Asks the gateways up to a ring beyond our own, which is `hops` away, for their present load.
    pub(super) fn survey(&mut self, cx: &mut Context, hops: u8) {
        let ttl = hops
            .saturating_add(self.aodv.config.ttl_threshold)
            .min(self.config.max_ttl(&self.aodv.config));
        if self.send_gwdsc(cx, ttl).is_ok() {
            // Counts age quickly, so the decision does not wait for the whole ring.
            self.choice.decide_at = Some(cx.timer(self.aodv.config.ring_time(hops)));
        }
    }

    fn ask(&mut self, cx: &mut Context, search: Solicitation) -> Option<Solicitation> {
        let max_ttl = self.config.max_ttl(&self.aodv.config);
        let progress = Progress {
            last_ttl: search.last_ttl,
            last_distance: self
                .gradient_end()
                .or(self.choice.last)
                .map(|(_, hops)| hops),
        };
        let ttl = self
            .config
            .discovery
            .next_ttl(progress, &self.config, &self.aodv.config)
            .min(max_ttl);
        let sent = if self.config.discovery.solicits() {
            self.send_gwdsc(cx, ttl)
        } else {
            // Only the gateway itself can say that it still is one.
            let (gateway, _) = self.choice.last?;
            self.aodv
                .originate_request(cx, gateway, ttl, |request| request.destination_only = true)
        };
        if let Err(later) = sent {
            cx.wake_at(later);
            return Some(Solicitation {
                due: later,
                ..search
            });
        }
        let ring = self.aodv.config.ring_time(ttl);
        if self.follows_load() {
            self.choice.decide_at = Some(cx.timer(ring));
        }
        let wait = ring
            .saturating_mul(2u32.saturating_pow(search.backoffs))
            .min(self.config.max_backoff)
            .max(ring);
        let backoffs = search.backoffs.saturating_add((ttl == max_ttl).into());
        Some(Solicitation {
            last_ttl: Some(ttl),
            backoffs,
            due: cx.timer(wait),
        })
    }

    /// The GWDSC names the host that is waited for. Should that be a node in another subnet of
    /// the MANET after all, it answers, so a network without gateways works as plain AODV.
    pub(super) fn send_gwdsc(&mut self, cx: &mut Context, ttl: u8) -> Result<(), Time> {
        self.choice.asked_until = cx.now + self.aodv.config.delete_period;
        let host = self
            .aodv
            .buffer
            .first_for(ANY_GATEWAY)
            .map_or(ANY_GATEWAY, |waiting| waiting.datagram.destination);
        self.aodv.originate_request(cx, host, ttl, |request| {
            request.internet = true;
            request.gratuitous = false;
            request.destination_only = true;
        })
    }
}
