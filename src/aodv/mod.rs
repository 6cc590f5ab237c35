//! AODV as in RFC 3561. It knows nothing of gateways.

mod buffer;
mod config;
mod data;
mod errors;
mod hello;
mod interfaces;
mod links;
mod loops;
pub mod metric;
mod paths;
mod rate_limit;
mod reply;
mod request;
mod routes;
mod search;

pub use buffer::Waiting;
pub use config::Config;
pub use interfaces::{Interface, Interfaces, Prefix};
pub use links::Role;
pub use metric::PathMetric;
pub use paths::Costs;
pub use routes::Route;

use crate::bounded::{Expiring, Map};
use crate::io::{Action, Context, Hop, Time};
use crate::wire::{Message, Seq};
use std::net::Ipv4Addr;
use std::time::Duration;

/// One node's AODV state. Each of the sibling files adds the handlers for one part of the RFC.
#[derive(Default)]
pub struct Aodv {
    pub config: Config,
    pub routes: routes::Routes,
    pub buffer: buffer::Buffer,
    interfaces: Interfaces,
    seq: Seq,
    flood_id: u32,
    floods_seen: Expiring<(Ipv4Addr, u32)>,
    broadcasts_seen: Expiring<(Ipv4Addr, Ipv4Addr, u64)>,
    links: links::Links,
    paths: paths::Paths,
    next_hello: Option<Time>,
    searches: Map<Ipv4Addr, search::Search>,
    /// Broken routes that the next packet may start to repair.
    repairable: Expiring<Ipv4Addr>,
    request_limit: rate_limit::RateLimit,
    error_limit: rate_limit::RateLimit,
    errors_sent: errors::Sent,
    loops: loops::LoopDetector,
}

impl Aodv {
    /// A node whose sequence number and flood id start at `counters`.
    pub fn new(config: Config, counters: u32) -> Self {
        Self {
            config,
            seq: Seq(counters),
            flood_id: counters,
            ..Self::default()
        }
    }

    pub fn interfaces(&self) -> &Interfaces {
        &self.interfaces
    }

    /// Routes over an interface that has gone, or has changed its address, are broken.
    pub fn set_interfaces(&mut self, cx: &mut Context, interfaces: Interfaces) {
        let old = std::mem::replace(&mut self.interfaces, interfaces);
        for interface in old.manet {
            if !self.interfaces.manet.contains(&interface) {
                let gone = |hop: Hop| hop.interface == interface.index;
                self.forget_neighbours(gone);
                let lost = self.routes.through(cx.now, gone);
                self.break_routes(cx, lost);
            }
        }
        cx.wake_at(cx.now);
    }

    pub fn on_timer(&mut self, cx: &mut Context) {
        self.buffer.on_timer(cx, &self.config);
        self.on_link_timer(cx);
        self.on_path_timer(cx);
        self.on_hello_timer(cx);
    }

    /// Raises our sequence number, and to at least `requested` (section 6.1).
    pub fn raise_seq(&mut self, requested: Option<Seq>) -> Seq {
        self.seq = self.seq.next().newest(requested);
        self.seq
    }

    pub fn next_flood_id(&mut self) -> u32 {
        self.flood_id = self.flood_id.wrapping_add(1);
        self.flood_id
    }

    /// Whether a flood is to be handled: it is not ours, not seen before at so low a cost, and
    /// not from a neighbour that cannot hear us (sections 6.5 and 6.8).
    pub fn accept_flood(
        &mut self,
        cx: &mut Context,
        from: Hop,
        originator: Ipv4Addr,
        id: u32,
    ) -> bool {
        self.meet(cx, from);
        !self.interfaces.owns(originator)
            && !self.turns_down(cx, from)
            && (self.floods_seen.admit(
                (originator, id),
                cx.now,
                cx.now + self.config.path_discovery_time,
            ) || self.is_cheaper_copy(cx.now, from, originator))
    }

    /// Whether a copy of this flood has been handled.
    pub fn has_seen(&self, now: Time, originator: Ipv4Addr, id: u32) -> bool {
        self.floods_seen.contains((originator, id), now)
    }

    /// Offers the table a route from a message, and says whether it was taken.
    pub fn learn(
        &mut self,
        now: Time,
        destination: Ipv4Addr,
        hop: Hop,
        hops: u8,
        seq: Seq,
        lifetime: Duration,
    ) -> bool {
        let quote = self.quote(hop, destination);
        let offer = routes::Offer {
            hop,
            hops,
            cost: quote.and_then(|quote| quote.cost),
            is_contested: quote.is_some_and(|quote| quote.is_contested),
            seq,
            expires: now + lifetime,
        };
        !self.interfaces.owns(destination)
            && !quote.is_some_and(|quote| quote.is_declined)
            && self.routes.offer(destination, offer, now, &self.config)
    }

    /// The last sequence number known of a node, whether or not its route lives.
    fn known_seq(&mut self, now: Time, destination: Ipv4Addr) -> Option<Seq> {
        self.routes.known(destination, now, &self.config)?.seq
    }

    pub fn broadcast(&mut self, cx: &mut Context, ttl: u8, message: &Message) {
        let trailer = self.trailer(cx, message);
        for interface in &self.interfaces.manet {
            let to = Hop {
                interface: interface.index,
                address: Ipv4Addr::BROADCAST,
            };
            let message = message.clone();
            let action = Action::Send { to, ttl, message };
            cx.attach(&trailer, |_| true, |cx| cx.emit_jittered(action));
        }
        // Any broadcast does the work of a hello, unless hellos are counted.
        if !self.config.path_metric.measures_links() {
            self.postpone_hello(cx);
        }
    }
}
