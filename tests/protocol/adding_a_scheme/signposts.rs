//! Reactive discovery, in which nodes that have a gateway say how far it is. A newcomer then
//! begins its search with a ring that reaches it.

use super::{Discovery, Flooding, Received, Scheme};
use crate::attribute::{Declared, OwnAttribute, POSITIVE};
use crate::gateway::Shared;
use crate::io::{Context, Time};
use crate::wire::{Extension, Extensions, Trailer};
use std::time::Duration;

const INTERVAL: OwnAttribute<Duration> = OwnAttribute {
    name: "SignpostInterval",
    help: "Signposts: time between a node's signposts.",
    default: Duration::from_secs(2),
    range: POSITIVE,
};

/// The sender's distance from its gateway.
struct Signpost(u8);

impl Extension for Signpost {
    const TYPE: u8 = 97;

    fn write(&self, out: &mut Vec<u8>) {
        out.push(self.0);
    }

    fn read(value: &[u8]) -> Option<Self> {
        value.first().copied().map(Self)
    }
}

pub struct Signposts;

impl Discovery for Signposts {
    fn name(&self) -> &'static str {
        "Signposts"
    }

    fn attributes(&self) -> &'static [&'static dyn Declared] {
        &[&INTERVAL]
    }

    fn start(&self) -> Box<dyn Scheme> {
        Box::<State>::default()
    }
}

#[derive(Default)]
struct State {
    flooding: Flooding,
    next_signpost: Time,
    distance: Option<u8>,
}

impl Scheme for State {
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received) {
        if let Some(Signpost(hops)) = received.trailer.get() {
            self.distance = hops.checked_add(1);
        }
        self.flooding.on_message(cx, shared, received);
    }

    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.on_timer(cx, shared);
        if !cx.is_due(self.next_signpost) {
            return;
        }
        self.next_signpost = cx.random_timer(INTERVAL.get(&shared.config.own), 0.9, 1.1);
        if let Some((_, hops)) = shared.choice.selected().and(shared.choice.last()) {
            let lifetime = shared.aodv.config.hello_lifetime();
            let send =
                |cx: &mut Context| shared.aodv.send_hello(cx, lifetime, &Extensions::default());
            cx.attach(&Trailer::of(&Signpost(hops)), |_| true, send);
        }
    }

    fn settle(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.solicit(cx, shared, self.distance);
    }

    fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8) {
        self.flooding.survey(cx, shared, hops);
    }
}
