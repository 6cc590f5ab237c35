//! Which gateway a node uses, and when it hands off.

use super::Config;
use super::candidates::{Candidates, Offers};
use super::scheme::Advice;
use crate::aodv::{self, Route};
use crate::bounded::Expiring;
use crate::io::{Action, Context, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Choice {
    selected: Option<Ipv4Addr>,
    current: Option<Ipv4Addr>,
    last: Option<(Ipv4Addr, u8)>,
    busy_until: Time,
    next_review: Option<Time>,
    /// When the answers to our last request will be in.
    decide_at: Option<Time>,
    /// Gateways through which the node has failed to register.
    refused: Expiring<Ipv4Addr>,
}

impl Choice {
    /// The gateway that the metric or the scheme has picked.
    pub fn selected(&self) -> Option<Ipv4Addr> {
        self.selected
    }

    /// The gateway in use. Under Mobile IP it follows `selected` once a registration is confirmed.
    pub fn current(&self) -> Option<Ipv4Addr> {
        self.current
    }

    /// The gateway that was selected last, and its distance.
    pub fn last(&self) -> Option<(Ipv4Addr, u8)> {
        self.last
    }

    /// Whether the node has Internet traffic of its own.
    pub fn is_busy(&self, now: Time) -> bool {
        self.busy_until > now
    }

    /// Lets a metric that follows the load switch at `time`, when the answers to a request are in.
    pub fn decide_at(&mut self, time: Time) {
        self.decide_at = Some(time);
    }

    /// Whether a scheme that picks the gateway itself should pass this one over.
    pub fn is_refused(&self, gateway: Ipv4Addr, now: Time) -> bool {
        self.refused.contains(gateway, now)
    }

    pub(super) fn refuse(&mut self, gateway: Ipv4Addr, now: Time, config: &Config) {
        (self.refused).renew(gateway, now, now + config.beacon_interval);
    }

    /// Whether a gateway that was chosen has since become unusable.
    pub(super) fn is_stale(&self, offers: Offers) -> bool {
        let is_lost = |gateway: Option<Ipv4Addr>| {
            gateway.is_some_and(|gateway| offers.route(gateway).is_none())
        };
        is_lost(self.selected) || (self.current != self.selected && is_lost(self.current))
    }

    /// The gateway for other nodes' packets: our own, unless the metric follows the load. Relays
    /// that pull toward far, idle gateways would send packets in circles.
    pub(super) fn for_transit(&self, offers: Offers, config: &Config) -> Option<Ipv4Addr> {
        if !config.follows_load() {
            return self.selected;
        }
        let nearest = offers.iter(self.selected).min_by_key(|offer| {
            (
                (offer.length * 1e3) as u64,
                !offer.prospect.current,
                offer.gateway,
            )
        });
        nearest.map(|offer| offer.gateway)
    }

    /// This node has sent a packet to the Internet, or received one from it.
    pub(super) fn note_traffic(
        &mut self,
        cx: &mut Context,
        candidates: &mut Candidates,
        config: &Config,
        aodv: &aodv::Config,
    ) {
        self.busy_until = cx.now + aodv.active_route_timeout;
        if let Some(gateway) = self.current.filter(|_| config.follows_load()) {
            candidates.note_use(gateway, cx.now, aodv.active_route_timeout);
            if self.next_review.is_none() {
                self.next_review = Some(if config.metric().is_arbitrary() {
                    cx.timer(Time::ZERO)
                } else {
                    cx.random_timer(config.review_interval, 0.0, 1.0)
                });
            }
        }
    }

    /// Picks a gateway; one that has an uplink itself needs none.
    pub(super) fn select(
        &mut self,
        cx: &mut Context,
        offers: Offers,
        config: &Config,
        advice: Advice,
        is_gateway: bool,
    ) {
        let preferred = match advice {
            Advice::None => None,
            Advice::Prefer(gateway) => Some(gateway),
            Advice::Take(way) => {
                let way = way.filter(|_| !is_gateway);
                self.last = way.or(self.last);
                self.selected = way.map(|(gateway, _)| gateway);
                return;
            }
        };
        let deciding = self.decide_at.take_if(|time| cx.is_due(*time)).is_some();
        let awaits_review = config.follows_load() && !config.metric().is_arbitrary();
        let may_switch = deciding || !awaits_review || !self.is_busy(cx.now);
        let is_usable = |gateway: &Ipv4Addr| offers.route(*gateway).is_some();
        let kept = self.selected.filter(|_| !may_switch).filter(is_usable);
        self.selected = if is_gateway {
            None
        } else {
            kept.or_else(|| preferred.filter(is_usable))
                .or_else(|| self.best(cx, offers, config))
        };
        if let Some(gateway) = self.selected
            && let Some(&Route { hops, expires, .. }) = offers.route(gateway)
        {
            self.last = Some((gateway, hops));
            cx.wake_at(expires);
        }
    }

    pub(super) fn adopt(&mut self, cx: &mut Context, to: Option<Ipv4Addr>) {
        let from = std::mem::replace(&mut self.current, to);
        if from != to {
            tracing::info!(?from, ?to, "gateway changed");
            cx.emit(Action::GatewayChanged { from, to });
        }
    }

    /// Nodes that all heard of an idle gateway would all move to it, and then all move back. So
    /// each busy node decides at a random time of its own, on counts that it has just asked for.
    /// When it is time to ask, returns the distance that is to be covered.
    pub(super) fn review(
        &mut self,
        cx: &mut Context,
        offers: Offers,
        config: &Config,
        aodv: &aodv::Config,
    ) -> Option<u8> {
        self.next_review.take_if(|time| cx.is_due(*time))?;
        if !self.is_busy(cx.now) {
            return None;
        }
        self.next_review = Some(cx.random_timer(config.review_interval, 0.5, 1.5));
        let ttl = config.discovery.advertisement_ttl(config, aodv);
        let hears_all = ttl == Some(aodv.net_diameter);
        let (gateway, hops) = self.last.filter(|_| self.selected.is_some())?;
        if config.metric().is_arbitrary() {
            return (!hears_all).then(|| config.max_ttl(aodv));
        }
        (!hears_all || self.best(cx, offers, config) != Some(gateway)).then_some(hops)
    }

    /// The cheapest usable gateway. A tie goes to the selected one, then to the one heard last.
    fn best(&self, cx: &mut Context, offers: Offers, config: &Config) -> Option<Ipv4Addr> {
        let metric = config.metric();
        let open = offers.iter(self.selected).filter(|offer| {
            config.backup_gateways || offer.prospect.current || offers.is_new(offer.gateway)
        });
        let ranked = open.map(|offer| {
            let cost = metric.rank(cx.host, &offer, config);
            ((cost, !offer.prospect.current), offer.gateway)
        });
        ranked
            .reduce(|best, next| if next.0 < best.0 { next } else { best })
            .map(|(_, address)| address)
    }
}
