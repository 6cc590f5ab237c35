//! Dear copies of a flood wait, so that the cheap ones are handled first.
//!
//! The first copy to arrive has usually come over the fewest and so the longest links. Taken at
//! once, it would pull a route that is in use onto them, and be repeated by every node in vain.

use super::Quote;
use crate::aodv::Aodv;
use crate::io::{Context, Hop, JITTER, Time};
use crate::wire::{Cost, Message, Trailer};
use std::time::Duration;

/// Beyond this many, copies are handled as they come.
const MAX_HELD: usize = 256;
/// A copy waits for that of the route in use for a NodeTraversalTime a hop, up to this many.
const MAX_HOPS_AWAITED: u8 = 4;

#[derive(Debug)]
pub struct Held {
    pub due: Time,
    pub(super) quote: Quote,
    pub ttl: u8,
    pub message: Message,
    pub trailer: Trailer,
}

impl Aodv {
    /// How long a message has to wait, if at all. It has come over a link that costs `link`.
    pub(super) fn wait_of(
        &self,
        cx: &mut Context,
        quote: &Quote,
        link: Cost,
        message: &Message,
    ) -> Option<Duration> {
        let (id, is_for_us) = match message {
            Message::Request(request) => (request.id, self.interfaces.owns(request.destination)),
            Message::Advertisement(advertisement) => (advertisement.id, false),
            _ => return None,
        };
        let is_useless = self.interfaces.owns(quote.subject)
            || (self.has_seen(cx.now, quote.subject, id)
                && !self.is_cheaper_copy(cx.now, quote.from, quote.subject));
        if is_useless || quote.is_declined || self.paths.held.len() >= MAX_HELD {
            return None;
        }
        let hop_time = self.config.node_traversal_time;
        let route = self.routes.active(quote.subject, cx.now);
        let wait = match route.filter(|route| route.cost.is_some() && self.is_in_use(route.hop)) {
            Some(route) if route.hop == quote.from => Duration::ZERO,
            Some(route) if quote.cost > route.cost => {
                hop_time * route.hops.min(MAX_HOPS_AWAITED).into()
            }
            _ => {
                let step = if is_for_us {
                    link
                } else {
                    link + self.node_cost(cx)
                };
                // Each doubling of the cost gives two cheaper hops the time to overtake.
                JITTER
                    .mul_f64(self.in_hops(step).max(1.0).log2())
                    .min(hop_time)
            }
        };
        Some(wait).filter(|wait| !wait.is_zero())
    }

    /// The next copy whose wait is over, with its sender and TTL. Call it whenever timers run.
    pub fn release_held(&mut self, cx: &mut Context) -> Option<(Hop, u8, Message, Trailer)> {
        let held = &mut self.paths.held;
        held.retain(|held| self.interfaces.get(held.quote.from.interface).is_some());
        let first = (0..held.len()).min_by_key(|index| held[*index].due)?;
        if !cx.is_due(held[first].due) {
            return None;
        }
        // Of the copies of one flood the cheapest goes first, which makes the others needless.
        let Quote { subject, seq, .. } = held[first].quote;
        let copies = held
            .iter()
            .enumerate()
            .filter(|(_, other)| (other.quote.subject, other.quote.seq) == (subject, seq));
        let (cheapest, _) = copies.min_by_key(|(_, other)| other.quote.cost)?;
        let copy = held.remove(cheapest);
        self.paths.quote = Some(copy.quote);
        Some((copy.quote.from, copy.ttl, copy.message, copy.trailer))
    }
}
