//! When a neighbour counts as alive and when as lost (RFC 3561, sections 6.8 to 6.10).
//!
//! The link layer only reports what it sees, and every verdict is made here. Each kind of evidence
//! shows one thing:
//!
//! | Evidence | Shows that the neighbour | Its absence is judged in |
//! |---|---|---|
//! | Any frame | is in range | this file, by the lifetime in its hellos |
//! | An acknowledgement or a reply | hears us | `failures`, `blacklist` |
//! | An IP packet | routes | `watch` |
//!
//! A MAC goes on acknowledging when the IP above it is down, so the last two are kept apart.

mod blacklist;
mod failures;
mod patience;
mod probe;
mod quality;
mod soundings;
mod watch;

pub use watch::Role;

use super::Aodv;
use crate::bounded::{CAPACITY, Map};
use crate::io::{Action, Context, Hop, Time};
use crate::wire::Message;
use std::net::Ipv4Addr;
use std::time::Duration;

#[derive(Debug)]
struct Neighbour {
    heard: Time,
    /// The lifetime in its last hello.
    promise: Option<Duration>,
    /// The longest time between two of its hellos.
    hello_gap: Option<Duration>,
    /// When it last showed that it hears us.
    answered: Option<Time>,
    /// Probes that it was sent while it had never answered.
    trials: u32,
    /// The last RREP that it was sent, and its TTL.
    reply: Option<Box<(Message, u8)>>,
}

#[derive(Debug, Default)]
pub struct Links {
    neighbours: Map<Hop, Neighbour>,
    failures: failures::Failures,
    blacklist: blacklist::Blacklist,
    watches: watch::Watches,
    qualities: quality::Qualities,
}

impl Aodv {
    /// Nodes heard within the hello lifetime: this node's share of the thesis's N.
    pub fn neighbour_count(&self, now: Time) -> u32 {
        let lifetime = self.config.hello_lifetime();
        self.links
            .neighbours
            .values()
            .filter(|neighbour| neighbour.heard + lifetime > now)
            .count() as u32
    }

    /// The neighbours that have not been given up for silent, and when each was last heard.
    pub fn neighbours(&self, now: Time) -> impl Iterator<Item = (Hop, Time)> {
        let is_alive = move |neighbour: &Neighbour| {
            let lifetime = neighbour.promise.unwrap_or(self.config.hello_lifetime());
            neighbour.heard + lifetime + self.config.queueing_allowance() > now
        };
        let all = self.links.neighbours.iter();
        all.filter(move |(_, neighbour)| is_alive(neighbour))
            .map(|(hop, neighbour)| (*hop, neighbour.heard))
    }

    /// Whether a neighbour is of no use as a next hop, however well its radio is heard.
    pub fn is_shunned(&self, hop: Hop, now: Time) -> bool {
        self.is_blacklisted(hop, now) || self.links.watches.is_mute(hop, now)
    }

    /// A control message came from `from`, which gives a route to it (sections 6.5 and 6.7).
    pub fn meet(&mut self, cx: &mut Context, from: Hop) {
        self.enrol(cx.now, from);
        if !self.config.neighbour_routes {
            return;
        }
        let route = self.routes.active(from.address, cx.now);
        let is_refused =
            if route.is_some_and(|route| route.hop != from && self.is_in_use(route.hop)) {
                self.turns_down(cx, from) || self.awaits_proof(cx, from)
            } else {
                self.is_blacklisted(from, cx.now)
            };
        if is_refused {
            return;
        }
        let until = cx.now + self.config.active_route_timeout;
        match self.link_cost(cx, from) {
            Some(cost) => self
                .routes
                .offer_link(from, cost, until, cx.now, &self.config),
            None => self
                .routes
                .offer_neighbour(from, until, cx.now, &self.config),
        }
    }

    fn enrol(&mut self, now: Time, from: Hop) {
        if self.links.neighbours.len() < CAPACITY {
            let new = Neighbour {
                heard: now,
                promise: None,
                hello_gap: None,
                answered: None,
                trials: 0,
                reply: None,
            };
            self.links.neighbours.entry(from).or_insert(new);
        }
    }

    /// The neighbour's radio has sent a frame of any kind.
    pub fn on_frame(&mut self, now: Time, from: Hop) {
        if let Some(neighbour) = self.links.neighbours.get_mut(&from) {
            neighbour.heard = now;
        }
    }

    /// The neighbour has sent us an IP packet.
    pub fn on_heard(&mut self, now: Time, from: Hop) {
        self.on_frame(now, from);
        self.on_overheard(now, from);
    }

    /// The neighbour's link layer has acknowledged a frame.
    pub fn on_acknowledged(&mut self, now: Time, by: Hop) {
        self.on_frame(now, by);
        self.links.failures.forget(by);
        self.on_answered(now, by);
        let may_ask = !self.config.probe_interval.is_zero();
        self.links.watches.on_acknowledged(now, by, may_ask);
    }

    /// The neighbour has shown that it hears us.
    pub(super) fn on_answered(&mut self, now: Time, by: Hop) {
        if let Some(neighbour) = self.links.neighbours.get_mut(&by) {
            neighbour.answered = Some(now);
        }
        self.links.blacklist.clear(by);
        self.links.watches.on_answered(by);
    }

    /// A hello has promised another within `lifetime`. Returns how long that is waited for.
    pub(super) fn on_promise(&mut self, cx: &mut Context, by: Hop, lifetime: Duration) -> Duration {
        let wait = lifetime + self.config.queueing_allowance();
        if let Some(neighbour) = self.links.neighbours.get_mut(&by) {
            neighbour.promise = Some(lifetime);
            neighbour.hello_gap = Some(lifetime / self.config.allowed_hello_loss);
            cx.timer(wait);
        }
        wait
    }

    /// The neighbour's hellos come more often than their lifetime says.
    pub fn expect_hellos(&mut self, from: Hop, gap: Duration) {
        if let Some(neighbour) = self.links.neighbours.get_mut(&from) {
            neighbour.hello_gap = Some(gap);
        }
    }

    pub(super) fn on_link_timer(&mut self, cx: &mut Context) {
        let mut lost = Vec::new();
        let allowance = self.config.queueing_allowance();
        self.links
            .neighbours
            .retain(|hop, neighbour| match neighbour.promise {
                Some(lifetime) => {
                    let is_over = cx.is_due(neighbour.heard + lifetime + allowance);
                    lost.extend(is_over.then_some(*hop));
                    true
                }
                None => neighbour.heard + self.config.delete_period > cx.now,
            });
        for hop in lost {
            self.lose_neighbour(cx, hop);
        }
        self.on_reply_ack_timer(cx);
        self.on_watch_timer(cx);
    }

    pub(super) fn forget_neighbours(&mut self, gone: impl Fn(Hop) -> bool) {
        self.links.neighbours.retain(|hop, _| !gone(*hop));
        self.links.watches.forget(gone);
    }

    /// Loses and blacklists the neighbour with this address, if there is one.
    pub fn give_up_on(&mut self, cx: &mut Context, address: Ipv4Addr) {
        let known = self.links.neighbours.keys().copied();
        let routes = self.routes.iter(cx.now, &self.config);
        let used = routes.filter(|(_, route)| route.is_active(cx.now));
        let mut hops: Vec<_> = (known.chain(used.map(|(_, route)| route.hop)))
            .filter(|hop| hop.address == address)
            .collect();
        hops.sort_by_key(|hop| hop.interface);
        hops.dedup();
        for hop in hops {
            self.blacklist(cx.now, hop);
            self.lose_neighbour(cx, hop);
        }
    }

    fn has_feedback(&self, hop: Hop) -> bool {
        self.interfaces
            .get(hop.interface)
            .is_some_and(|interface| interface.link_feedback)
    }

    fn lose_neighbour(&mut self, cx: &mut Context, hop: Hop) {
        tracing::debug!(neighbour = %hop.address, "link broken");
        self.links.neighbours.swap_remove(&hop);
        self.links.failures.restart(hop);
        self.links.watches.forget(|watched| watched == hop);
        self.on_link_break(cx, hop);
        cx.emit(Action::LinkBroken(hop));
    }
}
