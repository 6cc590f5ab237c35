//! Proactive discovery, in which packets for a node go back the way that its own have come.

use super::{Brought, Discovery, Flooding, Proactive, Received, Scheme};
use crate::gateway::{Config, Shared, Target};
use crate::io::{Context, Hop, Time};
use std::collections::BTreeMap;
use std::net::Ipv4Addr;

pub struct Retracing;

impl Discovery for Retracing {
    fn name(&self) -> &'static str {
        "Retracing"
    }

    fn start(&self) -> Box<dyn Scheme> {
        Box::<State>::default()
    }

    fn advertisement_ttl(&self, config: &Config, aodv: &crate::aodv::Config) -> Option<u8> {
        Proactive.advertisement_ttl(config, aodv)
    }
}

#[derive(Default)]
struct State {
    flooding: Flooding,
    ways_back: BTreeMap<Ipv4Addr, Hop>,
}

impl Scheme for State {
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received) {
        self.flooding.on_message(cx, shared, received);
    }

    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.on_timer(cx, shared);
    }

    fn settle(&mut self, cx: &mut Context, shared: &mut Shared) {
        self.flooding.settle(cx, shared);
    }

    fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8) {
        self.flooding.survey(cx, shared, hops);
    }

    fn on_data(&mut self, _: Time, _: &mut Shared, brought: Brought) {
        self.ways_back.insert(brought.source, brought.from);
    }

    fn steers(&self, now: Time, shared: &Shared, target: Target) -> bool {
        self.next_hop(now, shared, target).is_some()
    }

    fn next_hop(&self, _: Time, _: &Shared, target: Target) -> Option<Hop> {
        let Target::Node(node) = target else {
            return None;
        };
        self.ways_back.get(&node).copied()
    }
}
