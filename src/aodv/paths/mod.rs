//! Routes by cost: what the messages that come in and go out are priced at.
//!
//! A message offers a route to one node, its subject. The sender puts in what its own route to the
//! subject costs and what passing it adds; the receiver adds its link to the sender. So each link
//! is priced by the node that will send over it. Under HopCount nothing here acts.

mod holding;
mod review;

use super::{Aodv, Route};
use crate::io::{Action, Context, Hop, Time};
use crate::wire::{Cost, Message, PathCost, Seq, Sounding, Trailer};
use std::net::Ipv4Addr;

/// A later copy of a flood must save more than one part in this many, or noise would repeat it.
const LEAST_SAVING: u64 = 100;

/// The path metric's costs, in sound hops: a perfect link costs 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    /// Of sending to a neighbour.
    pub link: f64,
    /// What passing this node adds.
    pub node: f64,
}

/// The route that a message offers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quote {
    from: Hop,
    subject: Ipv4Addr,
    seq: Seq,
    /// `None` if it has passed a node that does not run this metric.
    pub cost: Option<Cost>,
    /// It is a flood or the answer to one, so other paths have had their chance.
    pub is_contested: bool,
    /// The route in use is kept, although the message is fresher.
    pub is_declined: bool,
}

#[derive(Debug, Default)]
pub struct Paths {
    /// Of the message that is being handled.
    quote: Option<Quote>,
    held: Vec<holding::Held>,
    /// What the last link that was priced would cost if it were perfect.
    sound_hop: Option<Cost>,
    next_reading: Time,
}

/// The node that a message offers a route to, its sequence number, and the sender's hops to it.
fn subject_of(message: &Message) -> Option<(Ipv4Addr, Seq, u8)> {
    match message {
        Message::Request(m) => Some((m.originator, m.originator_seq, m.hops)),
        Message::Reply(m) => Some((m.destination, m.destination_seq, m.hops)),
        Message::Advertisement(m) => Some((m.gateway, m.seq, m.hops)),
        Message::Error(_) | Message::ReplyAck => None,
    }
}

impl Aodv {
    /// What the link to a neighbour and this node cost now. `None` under HopCount.
    pub fn costs(&mut self, cx: &mut Context, hop: Hop) -> Option<Costs> {
        let (link, node) = (self.link_cost(cx, hop)?, self.node_cost(cx));
        Some(Costs {
            link: self.in_hops(link),
            node: self.in_hops(node),
        })
    }

    /// The number of perfect links that cost as much.
    fn in_hops(&self, cost: Cost) -> f64 {
        cost.value() / self.paths.sound_hop.map_or(1.0, Cost::value)
    }

    /// A route's length in sound hops: its cost if it has one, and otherwise its hops.
    pub fn length(&self, route: &Route) -> f64 {
        route
            .cost
            .map_or(route.hops.into(), |cost| self.in_hops(cost))
    }

    /// Prices a message that has come in, and says whether it is to be handled now. If not,
    /// `release_held` will return it.
    pub fn admit(
        &mut self,
        cx: &mut Context,
        from: Hop,
        ttl: u8,
        message: &Message,
        trailer: &Trailer,
    ) -> bool {
        self.paths.quote = None;
        let (Some(metric), Some((subject, seq, hops))) =
            (self.config.path_metric.number(), subject_of(message))
        else {
            return true;
        };
        if matches!(message, Message::Reply(reply) if reply.is_hello()) {
            self.on_sounding(cx.now, from, trailer.get::<Sounding>().as_ref());
        }
        let link = self.link_cost(cx, from).unwrap_or_default();
        let stated = trailer
            .get::<PathCost>()
            .filter(|stated| stated.metric == metric);
        // A node's way to itself is free, whatever it runs.
        let beyond = stated
            .map(|stated| stated.cost)
            .or((hops == 0).then(Cost::default));
        let mut quote = Quote {
            from,
            subject,
            seq,
            cost: beyond.map(|beyond| beyond + link),
            is_contested: true,
            is_declined: false,
        };
        match message {
            // A relay sees only some of the answers, and that to a probe has one hop to live.
            Message::Reply(reply) => {
                quote.is_contested =
                    self.interfaces.owns(reply.originator) && (hops > 0 || ttl > 1);
            }
            Message::Advertisement(_) => {
                self.weigh_reach(cx.now, &mut quote, hops.saturating_add(ttl))
            }
            _ => {}
        }
        self.paths.quote = Some(quote);
        let Some(wait) = stated.and_then(|_| self.wait_of(cx, &quote, link, message)) else {
            return true;
        };
        self.paths.held.push(holding::Held {
            due: cx.timer(wait),
            quote,
            ttl,
            message: message.clone(),
            trailer: trailer.clone(),
        });
        false
    }

    /// An advertisement that goes `reach` hops says nothing of longer paths, which may be cheaper.
    fn weigh_reach(&self, now: Time, quote: &mut Quote, reach: u8) {
        let longest = quote.cost.map_or(0, |cost| self.longest_within(cost));
        quote.is_contested = reach >= longest;
        quote.is_declined = self.routes.active(quote.subject, now).is_some_and(|route| {
            route.hops > reach
                && route.hop != quote.from
                && route.cost.is_some_and(|ours| quote.cost > Some(ours))
                && self.is_in_use(route.hop)
        });
    }

    /// The most hops of a path that costs no more than `cost`.
    fn longest_within(&self, cost: Cost) -> u8 {
        let diameter = self.config.net_diameter;
        if self.config.path_metric.has_floor() {
            (self.in_hops(cost) as u8).min(diameter)
        } else {
            diameter
        }
    }

    /// What the message that is being handled says of the route to `subject` through `from`.
    pub(super) fn quote(&self, from: Hop, subject: Ipv4Addr) -> Option<Quote> {
        let quote = self.paths.quote;
        quote.filter(|quote| quote.from == from && quote.subject == subject)
    }

    /// Whether the flood that is being handled is cheaper than the copy that we took.
    pub(super) fn is_cheaper_copy(&self, now: Time, from: Hop, originator: Ipv4Addr) -> bool {
        let (Some(quote), Some(route)) = (
            self.quote(from, originator),
            self.routes.active(originator, now),
        ) else {
            return false;
        };
        let saves = |cost: Cost| {
            route
                .cost
                .is_none_or(|ours| cost.0 < ours.0 - ours.0 / LEAST_SAVING)
        };
        route.seq == Some(quote.seq) && quote.cost.is_some_and(saves)
    }

    /// Sends a message to one neighbour, with its cost.
    pub(super) fn unicast(&self, cx: &mut Context, to: Hop, ttl: u8, message: Message) {
        let trailer = self.trailer(cx, &message);
        cx.attach(
            &trailer,
            |_| true,
            |cx| cx.emit(Action::Send { to, ttl, message }),
        );
    }

    /// What is to follow a message that this node sends. The cost is always that of the table's
    /// route, which is at least as fresh as the message.
    pub(super) fn trailer(&self, cx: &mut Context, message: &Message) -> Trailer {
        let mut price = || {
            let metric = self.config.path_metric.number()?;
            let (subject, ..) = subject_of(message)?;
            let cost = if self.interfaces.owns(subject) {
                Cost::default()
            } else {
                self.routes.active(subject, cx.now)?.cost? + self.node_cost(cx)
            };
            Some(PathCost { metric, cost })
        };
        price().map(|cost| Trailer::of(&cost)).unwrap_or_default()
    }

    /// Never 0, so that cost falls with every step along a route. `None` under HopCount.
    pub(super) fn link_cost(&mut self, cx: &mut Context, hop: Hop) -> Option<Cost> {
        let metric = self.config.path_metric;
        metric.number()?;
        let link = self.measure(cx, hop);
        self.paths.sound_hop = Some(Cost::from(metric.sound_hop(&link)).max(Cost(1)));
        Some(Cost::from(metric.link_cost(&link, cx.host)).max(Cost(1)))
    }

    fn node_cost(&self, cx: &mut Context) -> Cost {
        self.config.path_metric.node_cost(cx.host).into()
    }

    pub(super) fn on_path_timer(&mut self, cx: &mut Context) {
        if self.config.path_metric.has_costs() && cx.is_due(self.paths.next_reading) {
            self.paths.next_reading = cx.timer(self.config.hello_interval);
            self.tend_qualities(cx);
            // A host may answer with the reading that the last question ordered.
            self.node_cost(cx);
        }
    }
}
