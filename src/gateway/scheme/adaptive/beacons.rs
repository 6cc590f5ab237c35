//! When a node speaks: rarely while nothing changes, at once when a neighbour needs to know.

use super::slope::{ASK_WAIT, CALM_GAP, Call, Goal, Interest, Stance};
use super::slopes::{Slopes, names_gateways};
use crate::gateway::Shared;
use crate::io::{Context, Hop, JITTER, Time, from_millis};
use crate::wire::{Beacon, Extensions, GatewayBeacon, GatewayBeacons, Reply, Trailer};
use std::time::Duration;

/// A beacon has the ways to this many of the nearest gateways, or to more if more are in use.
const NEAREST: usize = 4;
/// Wishes bring a node to at most this many beacons in a `BeaconInterval`, and it can save up so many.
const WISHES: (u32, u32) = (2, 2);

#[derive(Debug, Default)]
pub struct Beacons {
    next: Option<Time>,
    last: Option<Time>,
    /// When the beacons so far will have been paid for. Wishes are granted `savings` before that.
    paid: Time,
    savings: Duration,
}

impl Beacons {
    /// Takes in the ways of a neighbour's beacon, and its asks.
    pub fn hear(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        slopes: &mut Slopes,
        from: Hop,
        (hello, trailer): (&Reply, &Trailer),
    ) {
        let Some(beacon) = hello.extensions.beacon else {
            return;
        };
        shared.gauges.on_heard(cx, from, None);
        slopes.price(cx, shared, from);
        if beacon.way.is_some() && is_looking(cx.now, shared, slopes) {
            shared.aodv.turns_down(cx, from);
        }
        let GatewayBeacons(mut heard) = trailer.get().unwrap_or_default();
        heard.retain(|entry| {
            entry
                .beacon
                .way
                .is_none_or(|way| way.gateway == entry.gateway)
        });
        // A gateway need not know that its users name it.
        if let Some(way) = beacon.way.filter(|way| way.hops == 0)
            && names_gateways(shared)
        {
            heard.push(GatewayBeacon {
                gateway: way.gateway,
                reach: 0,
                beacon,
            });
        }
        for entry in &heard {
            slopes.open(Goal::Gateway(entry.gateway));
        }
        let about = |goal| match goal {
            Goal::Any => Some((beacon, 0)),
            Goal::Gateway(gateway) => {
                let entry = heard.iter().find(|entry| entry.gateway == gateway)?;
                Some((entry.beacon, entry.reach))
            }
        };
        let until = cx.now + from_millis(hello.lifetime_ms);
        for slope in slopes.all_mut() {
            let has_other = slope.parent().is_some_and(|parent| parent.hop != from);
            let way = about(slope.goal).and_then(|(beacon, _)| beacon.way);
            let way = way.filter(|_| !(has_other && shared.aodv.lacks_proof(cx, from)));
            slope.gradient.record(from, way, until);
        }
        slopes.select(cx.now, shared);
        for index in 0..slopes.all().len() {
            if let Some((beacon, reach)) = about(slopes.all()[index].goal) {
                self.answer(cx, shared, slopes, (index, from), beacon, reach);
            }
        }
    }

    fn answer(
        &mut self,
        cx: &mut Context,
        shared: &Shared,
        slopes: &mut Slopes,
        (index, from): (usize, Hop),
        beacon: Beacon,
        reach: u8,
    ) {
        if beacon.ask.is_none() && index > 0 {
            return;
        }
        let stance = slopes.stance(cx.now, shared, &slopes.all()[index]);
        // Where no gateway at all is in reach, nobody will find one in particular.
        let is_connected = shared.is_gateway() || slopes.parent(Goal::Any).is_some();
        let link = (from, shared.gauges.link(cx.now, &shared.config, from));
        let slope = &mut slopes.all_mut()[index];
        if let Some(call) = slope.is_asked(cx.now, stance, shared.aodv.interfaces(), link, beacon) {
            self.bring_forward(cx, call);
        } else if stance.cost.is_none() && beacon.ask.is_some() && is_connected {
            slope.note_sought(cx.now, reach);
        }
    }

    /// A frame came from a node that we have no beacon of, or a parent is about to be lost.
    pub fn look_around(&mut self, cx: &mut Context, shared: &Shared, slopes: &Slopes) {
        if is_looking(cx.now, shared, slopes) {
            let has_parent = slopes.parent(Goal::Any).is_some();
            let call = match has_parent {
                true => Call::Wish(ASK_WAIT.1),
                false => Call::Need(CALM_GAP),
            };
            self.bring_forward(cx, call);
        }
    }

    /// Brings the next beacon forward if there is news or need, and sends it when it is due.
    pub fn pace(&mut self, cx: &mut Context, shared: &mut Shared, slopes: &mut Slopes) {
        let calm = shared.config.beacon_interval;
        for index in 0..slopes.all().len() {
            let stance = slopes.stance(cx.now, shared, &slopes.all()[index]);
            let slope = &mut slopes.all_mut()[index];
            if let Some(call) = slope.urgency(cx.now, stance, self.last.is_some(), calm) {
                self.bring_forward(cx, call);
            }
        }
        if shared.gauges.is_carrying(cx.now) && shared.is_gateway() {
            self.bring_forward(cx, Call::Need(shared.config.serving_beacon_interval()));
        }
        let interval = interval(cx.now, shared);
        let first = || cx.random_timer(interval, 0.0, 1.0);
        let due = *self.next.get_or_insert_with(first);
        if cx.is_due(due) {
            send(cx, shared, slopes);
            self.next = Some(cx.random_timer(interval, 0.8, 1.2));
            self.last = Some(cx.now);
            let price = calm / WISHES.0;
            self.savings = price * WISHES.1;
            self.paid = (self.paid.max(cx.now) + price).min(cx.now + self.savings + price);
        }
    }

    fn bring_forward(&mut self, cx: &mut Context, call: Call) {
        let (gap, from) = match call {
            Call::Need(gap) => (gap, cx.now),
            Call::Wish(gap) => (gap, cx.now.max(self.paid.saturating_sub(self.savings))),
        };
        let earliest = self.last.map_or(from, |last| from.max(last + gap));
        if self.next.is_none_or(|next| next > earliest + JITTER * 2) {
            let wait = earliest - cx.now + cx.up_to(JITTER * 2);
            self.next = Some(cx.timer(wait));
        }
    }
}

fn send(cx: &mut Context, shared: &mut Shared, slopes: &mut Slopes) {
    let (now, interval) = (cx.now, interval(cx.now, shared));
    slopes.prune(now, shared);
    let lifetime = interval * (shared.aodv.config.allowed_hello_loss + 1);
    // The beacon may wait in the queue, and its lifetime runs from its arrival.
    let believed_until = now + lifetime + interval;
    let stance = |slope| slopes.stance(now, shared, slope);
    let mut order: Vec<(usize, Stance)> = slopes.all().iter().map(stance).enumerate().collect();
    order[1..].sort_by(|(_, a), (_, b)| {
        let cost = |stance: &Stance| stance.cost.unwrap_or(f64::INFINITY);
        (b.interest.cmp(&a.interest)).then(cost(a).total_cmp(&cost(b)))
    });
    let (mut extensions, mut gateways) = (Extensions::default(), Vec::new());
    for (index, stance) in order {
        let room = match (stance.interest, stance.cost) {
            (Interest::None, None) => 0,
            (Interest::None, Some(_)) => NEAREST,
            _ => GatewayBeacons::MAX,
        };
        if gateways.len() >= room {
            slopes.all_mut()[index].pass();
            continue;
        }
        slopes.all_mut()[index].pay(now);
        let way = slopes.announce(shared, index, stance, believed_until);
        let slope = &mut slopes.all_mut()[index];
        let (beacon, reach) = slope.speak(now, stance, way);
        match slope.goal {
            Goal::Any => extensions.beacon = Some(beacon),
            Goal::Gateway(gateway) => gateways.push(GatewayBeacon {
                gateway,
                reach,
                beacon,
            }),
        }
    }
    let mut trailer = Trailer::default();
    if !gateways.is_empty() {
        trailer.set(&GatewayBeacons(gateways));
    }
    let send = |cx: &mut Context| shared.aodv.send_hello(cx, lifetime, &extensions);
    cx.attach(&trailer, |_| true, send);
}

fn is_looking(now: Time, shared: &Shared, slopes: &Slopes) -> bool {
    let mut all = slopes.all().iter();
    all.any(|slope| slope.is_looking(slopes.stance(now, shared, slope)))
}

/// Nobody depends on an idle node, unless its beacons are all that shows a link to be alive.
fn interval(now: Time, shared: &Shared) -> Duration {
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
