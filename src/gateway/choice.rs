//! Which gateway a node uses, and when it hands off.

use super::Router;
use crate::aodv::Route;
use crate::io::{Action, Context, Hop, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Choice {
    /// The metric's choice.
    pub selected: Option<Ipv4Addr>,
    /// The gateway in use. Under Mobile IP it follows `selected` once a registration is confirmed.
    pub current: Option<Ipv4Addr>,
    /// The gateway that was selected last, and its distance.
    pub last: Option<(Ipv4Addr, u8)>,
    /// Until then the node has Internet traffic of its own.
    pub busy_until: Time,
    /// Until then gateways remember this node from its last GWDSC.
    pub asked_until: Time,
    next_review: Option<Time>,
    /// When the answers to our last request will be in.
    pub decide_at: Option<Time>,
}

impl Router {
    /// The gateway that this node's packets go to.
    pub fn gateway(&self) -> Option<Ipv4Addr> {
        self.choice.current
    }

    pub fn gateway_next_hop(&self, now: Time) -> Option<Hop> {
        if self.follows_gradient() {
            return self.parent();
        }
        Some(self.gateway_route(self.choice.current?, now)?.hop)
    }

    pub(super) fn gateway_route(&self, gateway: Ipv4Addr, now: Time) -> Option<&Route> {
        self.candidates.get(gateway)?.route(&self.aodv, now)
    }

    /// Whether a gateway that was chosen has since become unusable.
    pub(super) fn choice_is_stale(&self, now: Time) -> bool {
        let is_lost = |gateway: Option<Ipv4Addr>| {
            gateway.is_some_and(|gateway| self.gateway_route(gateway, now).is_none())
        };
        if self.follows_gradient() {
            return false;
        }
        is_lost(self.choice.selected)
            || (self.choice.current != self.choice.selected && is_lost(self.choice.current))
    }

    /// The gateway for other nodes' packets: our own, unless the metric follows the load. Relays
    /// that pull toward far, idle gateways would send packets in circles.
    pub(super) fn transit_gateway(&self, now: Time) -> Option<Ipv4Addr> {
        if !self.follows_load() {
            return self.choice.selected;
        }
        let usable = self.candidates.usable(&self.aodv, now);
        let nearest = usable.min_by_key(|(candidate, route)| {
            (
                route.hops,
                Some(candidate.address) != self.choice.selected,
                candidate.address,
            )
        });
        nearest.map(|(candidate, _)| candidate.address)
    }

    /// This node has sent a packet to the Internet, or received one from it.
    pub(super) fn note_traffic(&mut self, cx: &mut Context) {
        self.choice.busy_until = cx.now + self.aodv.config.active_route_timeout;
        if let Some(gateway) = self.choice.current.filter(|_| self.follows_load()) {
            self.candidates
                .note_use(gateway, cx.now, self.aodv.config.active_route_timeout);
            if self.choice.next_review.is_none() {
                self.choice.next_review =
                    Some(cx.random_timer(self.config.review_interval, 0.0, 1.0));
            }
        }
    }

    pub(super) fn choose(&mut self, cx: &mut Context) {
        if self.follows_gradient() {
            self.choice.last = self.gradient_end().or(self.choice.last);
            self.choice.selected = self.gradient_end().map(|(gateway, _)| gateway);
            return self.adopt(cx, self.choice.selected);
        }
        let deciding = self
            .choice
            .decide_at
            .take_if(|time| cx.is_due(*time))
            .is_some();
        let may_switch = deciding || !self.follows_load() || self.choice.busy_until <= cx.now;
        let kept = self
            .choice
            .selected
            .filter(|gateway| !may_switch && self.gateway_route(*gateway, cx.now).is_some());
        self.choice.selected = kept
            .or_else(|| self.best(cx.now))
            .filter(|_| !self.is_gateway());
        if let Some(gateway) = self.choice.selected
            && let Some(&Route { hops, expires, .. }) = self.gateway_route(gateway, cx.now)
        {
            self.choice.last = Some((gateway, hops));
            cx.wake_at(expires);
        }
        let to = if self.config.uses_mobile_ip() {
            self.register(cx)
        } else {
            self.choice.selected
        };
        self.adopt(cx, to);
    }

    pub(super) fn adopt(&mut self, cx: &mut Context, to: Option<Ipv4Addr>) {
        let from = std::mem::replace(&mut self.choice.current, to);
        if from != to {
            tracing::info!(?from, ?to, "gateway changed");
            cx.emit(Action::GatewayChanged { from, to });
        }
    }

    /// Nodes that all heard of an idle gateway would all move to it, and then all move back. So
    /// each busy node decides at a random time of its own, on counts that it has just asked for.
    pub(super) fn on_review_timer(&mut self, cx: &mut Context) {
        if self
            .choice
            .next_review
            .take_if(|time| cx.is_due(*time))
            .is_none()
            || self.choice.busy_until <= cx.now
        {
            return;
        }
        self.choice.next_review = Some(cx.random_timer(self.config.review_interval, 0.5, 1.5));
        let ttl = self
            .config
            .discovery
            .advertisement_ttl(&self.config, &self.aodv.config);
        let hears_all = ttl == Some(self.aodv.config.net_diameter);
        if let Some((gateway, hops)) = self.choice.last.filter(|_| self.choice.selected.is_some())
            && (!hears_all || self.best(cx.now) != Some(gateway))
        {
            self.survey(cx, hops);
        }
    }

    pub(super) fn follows_load(&self) -> bool {
        self.config.metric().needs(&self.config).load
    }

    /// The cheapest usable gateway. A tie goes to the selected one, then to the one heard last.
    fn best(&self, now: Time) -> Option<Ipv4Addr> {
        if let Some((gateway, _)) = self.gradient_end().filter(|_| self.trusts_gradient())
            && self.gateway_route(gateway, now).is_some()
        {
            return Some(gateway);
        }
        let metric = self.config.metric();
        let ranked = self
            .candidates
            .usable(&self.aodv, now)
            .map(|(candidate, route)| {
                let current = Some(candidate.address) == self.choice.selected;
                (
                    (
                        metric.cost(&candidate.prospect(route, current), &self.config),
                        !current,
                    ),
                    candidate.address,
                )
            });
        ranked
            .reduce(|best, next| if next.0 < best.0 { next } else { best })
            .map(|(_, address)| address)
    }
}
