//! What a node measures for costs in hops: its links, and the queue of its uplink.

mod airtime;
mod links;
mod price;
mod trend;

pub use links::LinkCost;

use super::Config;
use crate::aodv::Aodv;
use crate::io::{Context, Hop, Time, Uplink};
use std::time::Duration;

/// How often a node with traffic looks at its queues and its links.
pub const TICK: Duration = Duration::from_millis(250);

#[derive(Debug, Default)]
pub struct Gauges {
    links: links::Links,
    price: price::Price,
    /// Until then the node carries Internet traffic, its own or that of others.
    carrying_until: Time,
    next_tick: Option<Time>,
}

impl Gauges {
    /// `None` if the neighbour is not known, or seems to be out of range.
    pub fn link_cost(&self, now: Time, config: &Config, to: Hop) -> Option<f64> {
        Some(self.link(now, config, to)?.cost)
    }

    pub fn link(&self, now: Time, config: &Config, to: Hop) -> Option<LinkCost> {
        self.links.cost(now, to, config.lookahead)
    }

    pub fn is_in_range(&self, now: Time, neighbour: Hop) -> bool {
        self.links.is_in_range(now, neighbour)
    }

    pub fn was_heard_within(&self, now: Time, neighbour: Hop, span: Duration) -> bool {
        (self.links.last_heard(neighbour)).is_some_and(|heard| heard + span > now)
    }

    /// Whether no signal has changed lately.
    pub fn is_still(&self, now: Time) -> bool {
        self.links.is_still(now)
    }

    /// How many of this node's packets fit in so much airtime; 0 if the device does not tell.
    pub fn packets_in(&self, airtime: Duration) -> u32 {
        self.links.service().packets_in(airtime)
    }

    /// The airtime of one of them; zero if the device does not tell.
    pub fn service_time(&self) -> Duration {
        self.links.service().per_packet()
    }

    /// What this gateway adds to the cost of every way that ends at it.
    pub fn price(&self, config: &Config) -> f64 {
        config.uplink_weight * self.price.hops()
    }

    pub fn is_carrying(&self, now: Time) -> bool {
        self.carrying_until > now
    }

    /// Whether there is still traffic, a backlog or a price to look at.
    pub fn is_ticking(&self) -> bool {
        self.next_tick.is_some()
    }

    pub fn on_heard(&mut self, cx: &mut Context, from: Hop, signal_dbm: Option<f64>) {
        self.links.heard(cx, from, signal_dbm);
    }

    /// Puts a path metric's cost of a link in place of its airtime.
    pub fn set_price(&mut self, neighbour: Hop, price: Option<f64>) {
        self.links.set_price(neighbour, price);
    }

    pub(super) fn on_acknowledged(&mut self, now: Time, by: Hop) {
        self.links.acknowledged(now, by);
    }

    pub fn forget_silent(&mut self, now: Time, config: &Config) {
        let longest = config.beacon_interval.max(config.idle_beacon_interval);
        self.links.forget_silent(now, longest * 4);
    }

    pub(super) fn on_failed(&mut self, now: Time, to: Hop) {
        self.links.failed(now, to);
    }

    /// The node has a packet for the Internet in hand.
    pub(super) fn on_carrying(&mut self, now: Time, aodv: &Aodv) {
        self.carrying_until = now + aodv.config.active_route_timeout;
    }

    pub(super) fn start_ticking(&mut self, cx: &mut Context, config: &Config) {
        self.forget_silent(cx.now, config);
        self.next_tick = Some(cx.timer(TICK));
    }

    pub(super) fn on_timer(
        &mut self,
        cx: &mut Context,
        aodv: &Aodv,
        config: &Config,
        uplink: Option<Uplink>,
    ) {
        let is_due = self.next_tick.take_if(|time| cx.is_due(*time)).is_some();
        if !self.is_ticking() {
            self.forget_silent(cx.now, config);
        }
        if !is_due {
            return;
        }
        self.links.measure(cx);
        if let Some(uplink) = uplink {
            self.price.sample(cx.host.queue_length(uplink.interface));
        }
        if self.is_carrying(cx.now) || !aodv.buffer.is_empty() || self.price.hops() > 0.0 {
            self.next_tick = Some(cx.timer(TICK));
        }
    }
}
