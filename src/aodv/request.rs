//! Sending, answering and passing on RREQs (RFC 3561, sections 6.3, 6.5 and 6.6).

use super::Aodv;
use crate::io::{Context, Hop, Time, to_millis};
use crate::wire::{Extensions, Message, Reply, Request};
use std::net::Ipv4Addr;
use std::time::Duration;

impl Aodv {
    /// Floods a RREQ of our own after `adjust` has had its say, or tells when to try again.
    pub fn originate_request(
        &mut self,
        cx: &mut Context,
        destination: Ipv4Addr,
        ttl: u8,
        adjust: impl FnOnce(&mut Request),
    ) -> Result<(), Time> {
        let originator = self
            .interfaces
            .primary()
            .ok_or(cx.now + self.config.net_traversal_time)?;
        self.request_limit
            .take(cx.now, self.config.rreq_rate_limit)?;
        let mut request = Request {
            gratuitous: self.config.gratuitous_reply,
            // A relay that answered would hide the paths beyond it, and give an old cost.
            destination_only: self.config.destination_only || self.config.path_metric.has_costs(),
            internet: false,
            hops: 0,
            id: self.next_flood_id(),
            destination,
            destination_seq: self.known_seq(cx.now, destination),
            originator,
            originator_seq: self.raise_seq(None),
        };
        adjust(&mut request);
        self.escort(cx, ttl, &request);
        self.broadcast(cx, ttl, &Message::Request(request));
        Ok(())
    }

    /// Counts the hop and makes the reverse route. Returns the request unless it is to be ignored.
    pub fn accept_request(
        &mut self,
        cx: &mut Context,
        from: Hop,
        mut request: Request,
    ) -> Option<Request> {
        if !self.accept_flood(cx, from, request.originator, request.id) {
            return None;
        }
        request.hops = request.hops.checked_add(1)?;
        let travelled = self.config.node_traversal_time * 2 * request.hops.into();
        let lifetime = (self.config.net_traversal_time * 2)
            .saturating_sub(travelled)
            .max(self.config.active_route_timeout);
        self.learn(
            cx.now,
            request.originator,
            from,
            request.hops,
            request.originator_seq,
            lifetime,
        );
        self.routes
            .active_mut(request.originator, cx.now)?
            .keep_until(cx.now + lifetime);
        Some(request)
    }

    /// Answers an accepted request if this node may, and says whether it did.
    pub fn answer_request(&mut self, cx: &mut Context, from: Hop, request: &Request) -> bool {
        if !self.interfaces.owns(request.destination) {
            return !request.destination_only
                && self.answer_for_destination(cx, from, request).is_some();
        }
        let reply = self.own_reply(request, self.config.my_route_timeout);
        self.send_reply(cx, reply, self.config.net_diameter);
        true
    }

    /// The reply to a request for this node (section 6.6.1).
    pub(super) fn own_reply(&mut self, request: &Request, lifetime: Duration) -> Reply {
        self.seq = self.seq.newest(request.destination_seq);
        Reply {
            ack_required: false,
            internet: false,
            hops: 0,
            destination: request.destination,
            destination_seq: self.seq,
            originator: request.originator,
            lifetime_ms: to_millis(lifetime),
            extensions: Extensions::default(),
        }
    }

    pub fn forward_request(&mut self, cx: &mut Context, ttl: u8, mut request: Request) {
        if ttl <= 1 {
            return;
        }
        if let Some(seq) = self.known_seq(cx.now, request.destination) {
            request.destination_seq = Some(seq.newest(request.destination_seq));
        }
        self.escort(cx, ttl - 1, &request);
        self.broadcast(cx, ttl - 1, &Message::Request(request));
    }

    /// An intermediate reply, and the gratuitous one (sections 6.6.2 and 6.6.3).
    fn answer_for_destination(
        &mut self,
        cx: &mut Context,
        from: Hop,
        request: &Request,
    ) -> Option<()> {
        let route = self.routes.active(request.destination, cx.now)?;
        let is_stale = request
            .destination_seq
            .zip(route.seq)
            .is_some_and(|(wanted, ours)| wanted.is_newer_than(ours));
        // Whoever asks has no route, so one that leads through the asker is dead.
        if is_stale || route.hop == from || route.hop.address == request.originator {
            return None;
        }
        let reply = self.reply_from_table(cx.now, request.destination, request.originator)?;
        self.send_reply(cx, reply, self.config.net_diameter);
        if request.gratuitous
            && let Some(reply) =
                self.reply_from_table(cx.now, request.originator, request.destination)
        {
            self.send_reply(cx, reply, self.config.net_diameter);
        }
        Some(())
    }

    fn reply_from_table(
        &self,
        now: Time,
        destination: Ipv4Addr,
        originator: Ipv4Addr,
    ) -> Option<Reply> {
        let route = self
            .routes
            .active(destination, now)
            .filter(|route| route.vouched)?;
        Some(Reply {
            ack_required: false,
            internet: false,
            hops: route.hops,
            destination,
            destination_seq: route.seq?,
            originator,
            lifetime_ms: to_millis(route.expires - now),
            extensions: Extensions::default(),
        })
    }
}
