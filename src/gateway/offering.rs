//! A gateway's side: offering its uplink, and withdrawing the offer.

use super::Router;
use super::activity::Activity;
use super::discovery::Answer;
use super::uplink_probe::UplinkProbe;
use crate::bounded::{CAPACITY, Expiring, Map};
use crate::io::{Context, Time, Uplink, to_millis};
use crate::wire::{Advertisement, Centihops, Extensions, Load, Message, Path, Reply, Request};
use std::net::Ipv4Addr;
use std::time::Duration;

/// Gateways start to advertise at random within this time of getting an uplink.
const FIRST_ADVERTISEMENT: Duration = Duration::from_millis(500);
/// On a full channel a node often misses fewer answers than this.
const UNHEARD_RINGS: u8 = 3;

#[derive(Debug, Default)]
pub struct Offering {
    /// The uplink that is offered: `link`, unless its probes go unanswered.
    pub uplink: Option<Uplink>,
    link: Option<Uplink>,
    probe: UplinkProbe,
    next_advertisement: Option<Time>,
    /// Until then some nodes may not know that the uplink is down.
    withdrawing_until: Time,
    users: Map<Ipv4Addr, Activity>,
    /// Nodes whose search may not be over.
    askers: Expiring<Ipv4Addr>,
}

impl Router {
    pub fn is_gateway(&self) -> bool {
        self.offering.uplink.is_some()
    }

    pub fn set_uplink(&mut self, cx: &mut Context, uplink: Option<Uplink>) {
        self.offering.link = uplink;
        self.review_uplink(cx);
        self.select_parent(cx);
        cx.wake_at(cx.now);
    }

    /// Whether `take_uplink_probe` has one.
    pub fn has_uplink_probe(&self) -> bool {
        self.offering.probe.is_wanted()
    }

    /// The address that is to be pinged through the uplink now, if any.
    pub fn take_uplink_probe(&mut self) -> Option<Ipv4Addr> {
        let is_wanted = self.offering.probe.take_request();
        is_wanted.then_some(self.config.uplink_probe)
    }

    /// Whether the uplink is withdrawn because its probes go unanswered.
    pub fn is_uplink_silent(&self) -> bool {
        self.offering.probe.has_failed()
    }

    pub fn on_uplink_answer(&mut self, cx: &mut Context) {
        self.offering.probe.on_answer(cx.now);
        self.review_uplink(cx);
        self.settle(cx);
    }

    /// Offers the uplink or withdraws it, as its link and its probes say.
    pub(super) fn review_uplink(&mut self, cx: &mut Context) {
        let Offering { link, probe, .. } = &mut self.offering;
        match link {
            _ if self.config.uplink_probe.is_unspecified() => *probe = UplinkProbe::default(),
            Some(_) => probe.run(cx),
            None => probe.pause(),
        }
        let uplink = link.filter(|_| !probe.has_failed());
        let before = std::mem::replace(&mut self.offering.uplink, uplink);
        if before == uplink {
            return;
        }
        if before.is_some() && uplink.is_none() {
            self.offering.withdrawing_until = cx.now + self.config.advertisement_lifetime;
        }
        // Nodes that are registered at an address that is gone must come and register again.
        if before.is_some() && (uplink.is_none() || self.foreign_agent.has_served()) {
            self.aodv.raise_seq(None);
            self.withdraw(cx);
        }
        self.select_parent(cx);
        cx.wake_at(cx.now);
    }

    /// A RERR that names this node breaks the routes to it, and with them its offer.
    pub(super) fn withdraw(&mut self, cx: &mut Context) {
        if let Some(address) = self.aodv.interfaces().primary() {
            self.aodv.report_unreachable(cx, address);
        }
    }

    pub(super) fn is_withdrawing(&self, now: Time) -> bool {
        !self.is_gateway() && self.offering.withdrawing_until > now
    }

    /// Internet traffic of `node` has passed this gateway.
    pub(super) fn count_user(&mut self, now: Time, node: Ipv4Addr) {
        if !self.follows_load() {
            return;
        }
        let users = &mut self.offering.users;
        if users.len() >= CAPACITY {
            users.retain(|_, activity| activity.is_flowing(now));
            users.truncate(CAPACITY - 1);
        }
        users
            .entry(node)
            .or_default()
            .note_packet(now, self.aodv.config.active_route_timeout);
    }

    pub(super) fn on_advertisement_timer(&mut self, cx: &mut Context) {
        let ttl = self
            .config
            .discovery
            .advertisement_ttl(&self.config, &self.aodv.config);
        let Some(ttl) = ttl.filter(|_| self.is_gateway()) else {
            self.offering.next_advertisement = None;
            return;
        };
        let interval = self.config.advertisement_interval;
        let first = || cx.random_timer(interval.min(FIRST_ADVERTISEMENT), 0.0, 1.0);
        let due = *self.offering.next_advertisement.get_or_insert_with(first);
        if cx.is_due(due) {
            self.advertise(cx, ttl);
            self.offering.next_advertisement = Some(cx.random_timer(interval, 0.9, 1.1));
        }
    }

    pub(super) fn answer_gwdsc(&mut self, cx: &mut Context, ttl_left: u8, request: &Request) {
        match self.config.discovery.answer(request.hops) {
            Answer::Reply => self.send_gwrep(cx, request),
            Answer::Advertise { ttl } => {
                self.advertise(cx, ttl);
                if self.is_unheard(cx.now, request.originator, ttl_left) {
                    self.send_gwrep(cx, request);
                }
            }
        }
    }

    /// Whether `node` keeps asking although its rings have long reached us. Past a one-way link the
    /// way back is longer than the way here, and a GWADV falls short. A GWREP fails on that link,
    /// which blacklists it, so that the next GWDSC comes the long way.
    fn is_unheard(&mut self, now: Time, node: Ipv4Addr, ttl_left: u8) -> bool {
        let has_asked = self.offering.askers.contains(node, now);
        let longest_wait = self.config.max_backoff + self.aodv.config.net_traversal_time;
        self.offering.askers.renew(node, now, now + longest_wait);
        has_asked && ttl_left > self.config.ttl_increment.saturating_mul(UNHEARD_RINGS)
    }

    pub(super) fn send_gwrep(&mut self, cx: &mut Context, request: &Request) {
        let Some(gateway) = self.aodv.interfaces().primary() else {
            return;
        };
        // A GWDSC cannot say which number its sender holds for us, but that is at most one ahead.
        let requested = request
            .destination_seq
            .filter(|_| request.destination == gateway);
        let reply = Reply {
            ack_required: false,
            internet: true,
            hops: 0,
            destination: gateway,
            destination_seq: self.aodv.raise_seq(requested),
            originator: request.originator,
            lifetime_ms: to_millis(self.config.gateway_lifetime),
            extensions: self.describe_offer(cx, false),
        };
        self.aodv
            .send_reply(cx, reply, self.aodv.config.net_diameter);
    }

    fn advertise(&mut self, cx: &mut Context, ttl: u8) {
        let Some(gateway) = self.aodv.interfaces().primary() else {
            return;
        };
        let advertisement = Advertisement {
            hops: 0,
            id: self.aodv.next_flood_id(),
            gateway,
            seq: self.aodv.raise_seq(None),
            lifetime_ms: to_millis(self.config.advertisement_lifetime),
            extensions: self.describe_offer(cx, self.config.discovery.always_carries_path()),
        };
        self.aodv
            .broadcast(cx, ttl, &Message::Advertisement(advertisement));
    }

    fn describe_offer(&self, cx: &mut Context, with_path: bool) -> Extensions {
        let needs = self.config.metric().needs(&self.config);
        let mut extensions = Extensions {
            path: (needs.path || with_path).then(Path::default),
            load: needs.load.then(|| self.load(cx.now)),
            cost: needs.cost.then(Centihops::default),
            beacon: None,
        };
        self.add_own_share(cx, None, &mut extensions);
        extensions
    }

    fn load(&self, now: Time) -> Load {
        let clamp = |count: usize| count.try_into().unwrap_or(u16::MAX);
        let known = self.aodv.routes.iter(now, &self.aodv.config);
        Load {
            length: self.config.area_length.round() as u32,
            width: self.config.area_width.round() as u32,
            registered: clamp(
                self.offering
                    .users
                    .values()
                    .filter(|activity| activity.is_flowing(now))
                    .count(),
            ),
            nodes: clamp(
                known
                    .filter(|(node, _)| self.candidates.get(*node).is_none())
                    .count(),
            ),
        }
    }
}
