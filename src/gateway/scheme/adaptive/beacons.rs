//! When a node speaks: rarely while nothing changes, at once when a neighbour needs to know.

use super::State;
use crate::gateway::Shared;
use crate::io::{Context, Hop, JITTER, Time, from_millis};
use crate::wire::{ANY_GATEWAY, Ask, Beacon, Extensions, Reply, Seq, Way};
use std::time::Duration;

/// The least time between two beacons of one node.
const MIN_GAP: Duration = Duration::from_millis(50);
/// The least time before a beacon that only improves a working route.
const CALM_GAP: Duration = Duration::from_millis(500);
/// The first wait for an answer, and the longest while packets wait.
const ASK_WAIT: (Duration, Duration) = (Duration::from_millis(125), Duration::from_secs(1));
/// A change of cost, in hops, that neighbours should hear of.
const NEWS: f64 = 0.75;

#[derive(Debug, Default)]
pub struct Beacons {
    next: Option<Time>,
    last: Option<Time>,
    announced: Option<Way>,
    /// Neighbours wait, until the given time, for an epoch later than this.
    owed: Option<(Seq, Time)>,
    /// Beacons in a row that asked in vain.
    asks: u32,
}

impl State {
    pub(super) fn on_beacon(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        from: Hop,
        hello: &Reply,
    ) {
        let Some(beacon) = hello.extensions.beacon else {
            return;
        };
        shared.gauges.on_heard(cx.now, from, None);
        if beacon.way.is_some() && self.is_looking(cx.now, shared) {
            shared.aodv.turns_down(cx, from);
        }
        let has_other = self.parent().is_some_and(|parent| parent != from);
        let way = beacon
            .way
            .filter(|_| !(has_other && shared.aodv.awaits_proof(cx, from)));
        self.gradient
            .record(from, way, cx.now + from_millis(hello.lifetime_ms));
        self.select_parent(cx.now, shared);
        let Some(cost) = self.offered_cost(cx.now, shared) else {
            return;
        };
        let interfaces = shared.aodv.interfaces();
        let is_our_parent = !shared.is_gateway()
            && self
                .gradient
                .parent
                .is_some_and(|parent| parent.hop == from);
        let link = shared
            .gauges
            .link_cost(cx.now, &shared.config, from)
            .unwrap_or(f64::INFINITY);
        let could_help = !is_our_parent
            && beacon
                .way
                .is_none_or(|way| cost + link + NEWS < way.cost.hops());
        let ask = beacon
            .ask
            .filter(|ask| interfaces.owns(ask.whom) || (ask.whom == ANY_GATEWAY && could_help));
        let Some(ask) = ask else { return };
        if let Some(epoch) = ask.later_than.filter(|_| !shared.is_gateway()) {
            let beacons = &mut self.beacons;
            let epoch = epoch.newest(beacons.owed.map(|(owed, _)| owed));
            beacons.owed = Some((epoch, cx.now + ASK_WAIT.1));
        }
        self.beacon_soon(cx, MIN_GAP);
    }

    /// A frame came from a node that we have no beacon of, or our parent is about to be lost.
    pub(super) fn look_around(&mut self, cx: &mut Context, shared: &Shared) {
        if self.is_looking(cx.now, shared) {
            let gap = if self.gradient.parent.is_some() {
                ASK_WAIT.1
            } else {
                CALM_GAP
            };
            self.beacon_soon(cx, gap);
        }
    }

    /// Brings the next beacon forward if there is news or need, and sends it when it is due.
    pub(super) fn pace_beacons(&mut self, cx: &mut Context, shared: &mut Shared) {
        let cost = self.offered_cost(cx.now, shared);
        let busy = shared.gauges.is_carrying(cx.now);
        let wants_parent =
            !shared.is_gateway() && (cost.is_none() || self.gradient.coveted.is_some());
        let Beacons {
            last,
            announced,
            owed,
            asks,
            ..
        } = self.beacons;
        let can_pay =
            owed.is_some_and(|(epoch, until)| until > cx.now && self.gradient.can_pass(epoch));
        let has_new_role = announced.map(|way| way.hops == 0) != cost.map(|_| shared.is_gateway());
        if can_pay || has_new_role {
            self.beacon_soon(cx, MIN_GAP);
        } else if busy
            && announced
                .zip(cost)
                .is_some_and(|(way, cost)| (way.cost.hops() - cost).abs() > NEWS)
        {
            self.beacon_soon(cx, CALM_GAP);
        }
        if busy && shared.is_gateway() {
            self.beacon_soon(cx, shared.config.serving_beacon_interval());
        }
        if !wants_parent {
            self.beacons.asks = 0;
        } else if busy || (asks == 0 && last.is_some()) {
            let longest = if cost.is_none() {
                ASK_WAIT.1
            } else {
                shared.config.beacon_interval
            };
            self.beacon_soon(cx, (ASK_WAIT.0 * (1 << asks.min(6)) / 2).min(longest));
        }
        let interval = interval(cx.now, shared);
        let due = *self
            .beacons
            .next
            .get_or_insert_with(|| cx.random_timer(interval, 0.0, 1.0));
        if cx.is_due(due) {
            self.send_beacon(cx, shared, wants_parent);
        }
    }

    fn beacon_soon(&mut self, cx: &mut Context, gap: Duration) {
        let beacons = &mut self.beacons;
        let earliest = beacons.last.map_or(cx.now, |last| cx.now.max(last + gap));
        if beacons.next.is_none_or(|next| next > earliest + JITTER * 2) {
            let wait = earliest - cx.now + cx.up_to(JITTER * 2);
            beacons.next = Some(cx.timer(wait));
        }
    }

    /// Whether a better parent than the present one may be around.
    fn is_looking(&self, now: Time, shared: &Shared) -> bool {
        !shared.is_gateway()
            && shared.gauges.is_carrying(now)
            && self
                .gradient
                .parent
                .is_none_or(|parent| parent.cost > 1.0 + NEWS)
    }

    fn send_beacon(&mut self, cx: &mut Context, shared: &mut Shared, wants_parent: bool) {
        let owed = self
            .beacons
            .owed
            .take()
            .filter(|(epoch, until)| *until > cx.now && !self.gradient.can_pass(*epoch));
        let way = self.announce_way(cx.now, shared);
        let gradient = &self.gradient;
        let later_than = gradient.own_epoch();
        let ask = match (owed.zip(gradient.parent), gradient.coveted) {
            (Some(((epoch, _), parent)), _) => Some(Ask {
                whom: parent.hop.address,
                later_than: Some(epoch),
            }),
            // A neighbour that has not answered twice may be gone, so then everyone is asked.
            (None, Some(coveted)) if self.beacons.asks < 2 => Some(Ask {
                whom: coveted.hop.address,
                later_than,
            }),
            _ => (wants_parent || self.is_looking(cx.now, shared)).then_some(Ask {
                whom: ANY_GATEWAY,
                later_than: later_than.filter(|_| wants_parent),
            }),
        };
        let extensions = Extensions {
            beacon: Some(Beacon { way, ask }),
            ..Extensions::default()
        };
        let lifetime = lifetime(cx.now, shared);
        shared.aodv.send_hello(cx, lifetime, &extensions);
        self.beacons = Beacons {
            next: Some(cx.random_timer(interval(cx.now, shared), 0.8, 1.2)),
            last: Some(cx.now),
            announced: way,
            owed,
            asks: self.beacons.asks.saturating_add(wants_parent.into()),
        };
    }
}

/// Nobody depends on an idle node, unless its beacons are all that shows a link to be alive.
pub fn interval(now: Time, shared: &Shared) -> Duration {
    let mut interfaces = shared.aodv.interfaces().manet.iter();
    if !shared.gauges.is_carrying(now)
        && !shared.is_gateway()
        && interfaces.all(|interface| interface.link_feedback)
    {
        shared.config.idle_beacon_interval
    } else {
        shared.config.beacon_interval
    }
}

pub fn lifetime(now: Time, shared: &Shared) -> Duration {
    interval(now, shared) * (shared.aodv.config.allowed_hello_loss + 1)
}
