//! What GWADVs and GWREPs carry for the metric: the fields that it `needs`, and its own extensions.

use crate::gateway::Shared;
use crate::io::{Context, Hop, Time};
use crate::wire::{Centihops, Extensions, Kind, Load, Message, Path, Trailer};

/// A gateway's description of itself. `with_path` adds Q and N whatever the metric.
pub fn originate(cx: &mut Context, shared: &mut Shared, with_path: bool) -> Extensions {
    let metric = shared.config.metric();
    let needs = metric.needs(&shared.config);
    let mut extensions = Extensions {
        path: (needs.path || with_path).then(Path::default),
        load: needs.load.then(|| load(cx.now, shared)),
        cost: needs
            .cost
            .then(|| Centihops::from(shared.gauges.price(&shared.config))),
        beacon: None,
    };
    add_to_path(cx, shared, &mut extensions);
    let description = metric.originate(cx, shared);
    shared.uplink.describe(description);
    extensions
}

/// Adds this node's share to an offer that came from `from`. Returns the metric's own extensions.
pub fn accumulate(
    cx: &mut Context,
    shared: &Shared,
    from: Hop,
    extensions: &mut Extensions,
    trailer: &Trailer,
) -> Trailer {
    if let Some(cost) = &mut extensions.cost {
        let link = shared.gauges.link_cost(cx.now, &shared.config, from);
        *cost = (cost.hops() + link.unwrap_or(1.0)).into();
    }
    add_to_path(cx, shared, extensions);
    shared.config.metric().accumulate(cx, shared, from, trailer)
}

/// Puts the metric's own extensions on an offer as it leaves, so that a GWREP which AODV sends a
/// second time has them too.
pub fn complete(shared: &Shared, message: &Message, trailer: &mut Trailer) {
    let gateway = match message {
        Message::Advertisement(advertisement) => advertisement.gateway,
        Message::Reply(reply) if message.kind() == Kind::Gwrep => reply.destination,
        _ => return,
    };
    if shared.aodv.interfaces().owns(gateway) {
        trailer.merge(shared.uplink.description());
    } else if let Some(description) = shared.candidates.description(gateway) {
        trailer.merge(description);
    }
}

/// This node's queue length and neighbour count go into Q and N (the thesis's algorithms 5 and 8).
fn add_to_path(cx: &mut Context, shared: &Shared, extensions: &mut Extensions) {
    let Some(path) = &mut extensions.path else {
        return;
    };
    for interface in &shared.aodv.interfaces().manet {
        let queue = cx.host.queue_length(interface.index);
        path.queue = path.queue.saturating_add(queue);
    }
    let neighbours = shared.aodv.neighbour_count(cx.now);
    path.neighbours = path.neighbours.saturating_add(neighbours);
}

fn load(now: Time, shared: &Shared) -> Load {
    let clamp = |count: usize| count.try_into().unwrap_or(u16::MAX);
    let known = shared.aodv.routes.iter(now, &shared.aodv.config);
    let nodes = known.filter(|(node, _)| !shared.candidates.contains(*node));
    Load {
        length: shared.config.area_length.round() as u32,
        width: shared.config.area_width.round() as u32,
        registered: clamp(shared.users.count(now)),
        nodes: clamp(nodes.count()),
    }
}
