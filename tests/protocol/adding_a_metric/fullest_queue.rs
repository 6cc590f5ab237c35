//! The path whose fullest queue, the uplink's included, is the shortest.

use super::{Cost, Metric, Offer};
use crate::attribute::{Declared, OwnAttribute};
use crate::gateway::{Config, Shared};
use crate::io::{Context, Hop, Host};
use crate::wire::{Extension, Trailer};

const PACKETS_PER_HOP: OwnAttribute<f64> = OwnAttribute {
    name: "PacketsPerHop",
    help: "FullestQueue: how many queued packets a hop counts as.",
    default: 5.0,
    range: 0.0..=1000.0,
};

struct Packets(u32);

impl Extension for Packets {
    const TYPE: u8 = 96;

    fn write(&self, out: &mut Vec<u8>) {
        out.extend(self.0.to_be_bytes());
    }

    fn read(value: &[u8]) -> Option<Self> {
        Some(Self(u32::from_be_bytes(value.try_into().ok()?)))
    }
}

pub struct FullestQueue;

impl Metric for FullestQueue {
    fn name(&self) -> &'static str {
        "FullestQueue"
    }

    fn attributes(&self) -> &'static [&'static dyn Declared] {
        &[&PACKETS_PER_HOP]
    }

    fn originate(&self, cx: &mut Context, shared: &Shared) -> Trailer {
        let uplink = shared.uplink.offered();
        let queue = uplink.map_or(0, |uplink| cx.host.queue_length(uplink.interface));
        Trailer::of(&Packets(queue))
    }

    fn accumulate(&self, cx: &mut Context, _: &Shared, from: Hop, received: &Trailer) -> Trailer {
        let so_far = received.get().map_or(0, |Packets(count)| count);
        Trailer::of(&Packets(so_far.max(cx.host.queue_length(from.interface))))
    }

    fn rank(&self, _: &mut dyn Host, offer: &Offer, config: &Config) -> Cost {
        let queue = offer.trailer.get().map_or(0, |Packets(count)| count);
        let hops = f64::from(offer.prospect.hops);
        (f64::from(queue) + PACKETS_PER_HOP.get(&config.own) * hops).into()
    }
}
