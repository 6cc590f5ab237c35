//! Hands each event to the parts that it concerns, in their order.

use super::alternative::{self, Alternative};
use super::forwarding::{Forwarder, Retries};
use super::mobile_ip::MobileIp;
use super::nat::{LostFlow, Packet, Pinning};
use super::scheme::{self, Advice, Brought, LinkEvent, Received, Scheme};
use super::{Config, Forwarding, Shared, Target, metric, paths, table};
use crate::aodv::{self, Aodv};
use crate::io::{
    Context, Datagram, DropReason, Hop, Host, Origin, PacketId, Time, Uplink, Verdict,
};
use crate::wire::{Message, Registration, Trailer};
use std::net::Ipv4Addr;
use std::ops::{Deref, DerefMut};

/// AODV with gateways. The fields of [`Shared`], such as `aodv` and `config`, read as its own.
pub struct Router {
    shared: Shared,
    scheme: Box<dyn Scheme>,
    retries: Retries,
    mobile_ip: MobileIp,
    pinning: Pinning,
}

impl Default for Router {
    fn default() -> Self {
        Self::new(Aodv::default(), Config::default())
    }
}

impl Deref for Router {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.shared
    }
}

impl DerefMut for Router {
    fn deref_mut(&mut self) -> &mut Shared {
        &mut self.shared
    }
}

/// Settings, and what can be asked.
impl Router {
    pub fn new(aodv: Aodv, config: Config) -> Self {
        let mut router = Self {
            scheme: config.discovery.start(),
            shared: Shared {
                aodv,
                config: config.clone(),
                ..Shared::default()
            },
            retries: Retries::default(),
            mobile_ip: MobileIp::default(),
            pinning: Pinning::default(),
        };
        router.configure(router.aodv.config.clone(), config);
        router
    }

    /// Another scheme starts afresh; routes and offers are kept.
    pub fn configure(&mut self, mut aodv: aodv::Config, mut config: Config) {
        if config.discovery.name() != self.config.discovery.name() {
            self.scheme = config.discovery.start();
        }
        // Beacons are hellos too.
        aodv.enable_hello &= !config.discovery.sends_beacons();
        if config.metric().is_arbitrary() {
            config.forwarding = Forwarding::Tunnel;
        }
        self.shared.aodv.config = aodv;
        self.shared.config = config;
    }

    pub fn is_gateway(&self) -> bool {
        self.shared.is_gateway()
    }

    /// The gateway that this node's packets go to.
    pub fn gateway(&self) -> Option<Ipv4Addr> {
        self.choice.current()
    }

    pub fn gateway_next_hop(&self, now: Time) -> Option<Hop> {
        if !self.config.tunnels() && self.scheme.steers(now, self, Target::AnyGateway) {
            return self.scheme.next_hop(now, self, Target::AnyGateway);
        }
        scheme::hop_to(now, self, &*self.scheme, self.gateway()?)
    }

    /// The next hops that the scheme keeps beside AODV's table.
    pub fn scheme_routes(&self, now: Time) -> Vec<(Target, Hop)> {
        self.scheme.routes(now, self)
    }

    /// What each way to the Internet would cost this node, the cheapest first.
    pub fn alternatives(&self, now: Time, host: &mut dyn Host) -> Vec<Alternative> {
        if self.is_gateway() {
            return Vec::new();
        }
        let own = self.scheme.alternatives(now, self);
        let mut all = own.unwrap_or_else(|| alternative::offered(now, self, host));
        all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        all
    }

    /// The scheme's own view of which gateway to use.
    pub fn advice(&self) -> Advice {
        self.scheme.gateway(self)
    }

    /// The route that a packet needs: the one to its destination, or `ANY_GATEWAY`.
    pub fn target(&self, now: Time, destination: Ipv4Addr, origin: Origin) -> Ipv4Addr {
        scheme::locate(now, self, &*self.scheme, destination, origin).key()
    }

    /// Whether overheard frames are of use now.
    pub fn listens(&self) -> bool {
        scheme::reads_gauges(&*self.scheme, &self.config) || self.aodv.listens()
    }

    pub fn print_table(&self, now: Time) -> String {
        table::print(now, self, &self.scheme_routes(now))
    }

    /// Adds the metric's own extensions to an offer that is about to leave.
    pub fn complete(&self, message: &Message, trailer: &mut Trailer) {
        metric::complete(self, message, trailer);
    }
}

/// Timers and control messages.
impl Router {
    pub fn on_timer(&mut self, cx: &mut Context) {
        while let Some((from, ttl, message, trailer)) = self.shared.aodv.release_held(cx) {
            let received = Received {
                from,
                ttl,
                message,
                trailer,
            };
            self.scheme.on_message(cx, &mut self.shared, received);
        }
        self.shared.aodv.on_timer(cx);
        self.review_uplink(cx);
        let shared = &mut self.shared;
        let uplink = shared.uplink.offered();
        shared
            .gauges
            .on_timer(cx, &shared.aodv, &shared.config, uplink);
        self.scheme.on_timer(cx, shared);
        let offers = shared.candidates.offers(&shared.aodv, cx.now);
        if let Some(hops) = shared
            .choice
            .review(cx, offers, &shared.config, &shared.aodv.config)
        {
            self.scheme.survey(cx, shared, hops);
        }
        self.settle(cx);
    }

    pub fn on_message(&mut self, cx: &mut Context, from: Hop, ttl: u8, message: Message) {
        let received = Received {
            from,
            ttl,
            message,
            trailer: Trailer::default(),
        };
        self.on_received(cx, received);
    }

    pub fn on_received(&mut self, cx: &mut Context, received: Received) {
        let (aodv, from) = (&mut self.shared.aodv, received.from);
        aodv.on_heard(cx.now, from);
        if aodv.admit(cx, from, received.ttl, &received.message, &received.trailer) {
            self.scheme.on_message(cx, &mut self.shared, received);
            self.settle(cx);
        }
    }

    pub fn on_registration(&mut self, cx: &mut Context, message: Registration) {
        self.mobile_ip.on_message(cx, &mut self.shared, message);
        self.settle(cx);
    }

    /// Draws the consequences of whatever has changed. It may be called at any time.
    pub fn settle(&mut self, cx: &mut Context) {
        self.choose(cx);
        let shared = &mut self.shared;
        if shared.choice.last().is_some() && !shared.is_gateway() {
            shared
                .locator
                .conclude_searches(cx.now, &mut shared.aodv, &shared.config);
        }
        shared.aodv.advance_searches(cx);
        self.pinning.settle(cx, shared, &mut *self.scheme);
        self.forwarder().release_waiting(cx);
        self.scheme.settle(cx, &mut self.shared);
    }

    fn choose(&mut self, cx: &mut Context) {
        let (advice, is_gateway) = (self.advice(), self.is_gateway());
        let shared = &mut self.shared;
        let before = shared.choice.selected();
        let offers = shared.candidates.offers(&shared.aodv, cx.now);
        shared
            .choice
            .select(cx, offers, &shared.config, advice, is_gateway);
        paths::on_selected(cx, shared, before);
        let to = if shared.config.uses_mobile_ip() {
            self.mobile_ip.register(cx, shared, &*self.scheme)
        } else {
            shared.choice.selected()
        };
        shared.choice.adopt(cx, to);
    }
}

/// The uplink.
impl Router {
    pub fn set_uplink(&mut self, cx: &mut Context, uplink: Option<Uplink>) {
        self.shared.uplink.set_link(uplink);
        self.review_uplink(cx);
        self.on_role_changed(cx);
    }

    /// Whether `take_uplink_probe` has one.
    pub fn has_uplink_probe(&self) -> bool {
        self.uplink.wants_probe()
    }

    /// The address that is to be pinged through the uplink now, if any.
    pub fn take_uplink_probe(&mut self) -> Option<Ipv4Addr> {
        let is_wanted = self.shared.uplink.take_probe();
        is_wanted.then_some(self.config.uplink_probe)
    }

    /// Whether the uplink is withdrawn because its probes go unanswered.
    pub fn is_uplink_silent(&self) -> bool {
        self.uplink.is_silent()
    }

    pub fn on_uplink_answer(&mut self, cx: &mut Context) {
        self.shared.uplink.on_answer(cx.now);
        self.review_uplink(cx);
        self.settle(cx);
    }

    fn review_uplink(&mut self, cx: &mut Context) {
        let (shared, has_visitors) = (&mut self.shared, self.mobile_ip.has_served());
        if shared
            .uplink
            .review(cx, &mut shared.aodv, &shared.config, has_visitors)
        {
            self.on_role_changed(cx);
        }
    }

    fn on_role_changed(&mut self, cx: &mut Context) {
        let shared = &mut self.shared;
        shared.gauges.forget_silent(cx.now, &shared.config);
        self.scheme.on_interfaces(cx, shared);
        cx.wake_at(cx.now);
    }
}

/// The link layer's reports.
impl Router {
    /// A frame was decoded, whoever it was for. `from` is `None` if its sender is not known.
    pub fn on_overheard(
        &mut self,
        cx: &mut Context,
        from: Option<Hop>,
        signal: f64,
        packet: Option<PacketId>,
    ) {
        let shared = &mut self.shared;
        if let Some(from) = from {
            if packet.is_some() {
                shared.aodv.on_overheard(cx.now, from);
            }
            if scheme::reads_gauges(&*self.scheme, &shared.config) {
                shared.gauges.on_heard(cx, from, Some(signal));
            }
        }
        self.scheme
            .on_link(cx, shared, LinkEvent::Overheard { from, packet });
    }

    /// A frame has left the interface queue, which may make room for a waiting packet.
    pub fn on_acknowledged(&mut self, cx: &mut Context, by: Hop) {
        let shared = &mut self.shared;
        shared.aodv.on_acknowledged(cx.now, by);
        shared.aodv.arm_watch(cx, by);
        shared.gauges.on_acknowledged(cx.now, by);
        self.scheme.on_link(cx, shared, LinkEvent::Acknowledged(by));
        if !shared.aodv.buffer.is_empty() {
            cx.wake_at(cx.now);
        }
    }

    pub fn on_transmit_failed(&mut self, cx: &mut Context, to: Hop, was_reply: bool) {
        let shared = &mut self.shared;
        if !shared.aodv.is_known_failure(cx.now, to) {
            shared.gauges.on_failed(cx.now, to);
        }
        shared.aodv.on_transmit_failed(cx, to, was_reply);
        shared.gauges.forget_silent(cx.now, &shared.config);
        self.scheme.on_link(cx, shared, LinkEvent::Failed(to));
        self.settle(cx);
    }
}

/// Data packets.
impl Router {
    /// The verdict on a packet of this node, if it can leave at once.
    pub fn route_output(&mut self, cx: &mut Context, datagram: &Datagram) -> Option<Verdict> {
        self.refresh_choice(cx);
        self.forwarder().route_unfinished(cx, datagram)
    }

    pub fn route(&mut self, cx: &mut Context, datagram: Datagram) -> Verdict {
        self.route_flow(cx, datagram, &[])
    }

    /// Like `route`. Under NAT `head`, the start of the payload, tells the node's flows apart.
    pub fn route_flow(&mut self, cx: &mut Context, mut datagram: Datagram, head: &[u8]) -> Verdict {
        let after_break = matches!(datagram.origin, Origin::Requeued | Origin::Failed);
        if after_break {
            let pinned = Pinning::gateway(cx.now, self, &datagram, head);
            let forwarder = Forwarder::new(&mut self.shared, &mut *self.scheme);
            if !self
                .retries
                .take_back(cx.now, &forwarder, &mut datagram, pinned)
            {
                return Verdict::Drop(DropReason::LinkBreak);
            }
        }
        self.refresh_choice(cx);
        let located = self.forwarder().target(cx.now, &datagram);
        let target = (self.pinning).target(cx.now, &mut self.shared, &datagram, head, located);
        let verdict = self.forwarder().route(cx, datagram, target);
        if matches!(verdict, Verdict::Hold | Verdict::Drop(_)) {
            self.settle(cx);
        }
        match verdict {
            Verdict::Drop(DropReason::NoRoute | DropReason::NoGateway) if after_break => {
                Verdict::Drop(DropReason::LinkBreak)
            }
            other => other,
        }
    }

    /// A packet has arrived for this node.
    pub fn on_delivered(&mut self, cx: &mut Context, source: Ipv4Addr) {
        self.forwarder().on_delivered(cx, source);
    }

    /// The same packet, for the sake of its flow.
    pub fn on_flow_delivered(&mut self, now: Time, packet: &Packet) {
        self.pinning.on_delivered(now, &mut self.shared, packet);
    }

    /// Whether `take_lost_flow` has one.
    pub fn has_lost_flow(&self) -> bool {
        self.pinning.has_lost_flow()
    }

    pub fn take_lost_flow(&mut self) -> Option<LostFlow> {
        self.pinning.take_lost_flow()
    }

    /// A packet of another node has left the MANET here.
    pub fn on_left_by_wire(&mut self, cx: &mut Context, source: Ipv4Addr) {
        self.forwarder().on_left_by_wire(cx, source);
    }

    pub fn on_brought(&mut self, now: Time, brought: Brought) {
        self.scheme.on_data(now, &mut self.shared, brought);
    }

    fn refresh_choice(&mut self, cx: &mut Context) {
        if !matches!(self.advice(), Advice::Take(_)) && self.choice.is_stale(self.offers(cx.now)) {
            self.settle(cx);
        }
    }

    fn forwarder(&mut self) -> Forwarder<'_> {
        Forwarder::new(&mut self.shared, &mut *self.scheme)
    }
}
