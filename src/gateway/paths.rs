//! What a path metric adds to the routes to gateways. Under HopCount nothing here acts.

use super::{Forwarding, Shared, Target};
use crate::io::{Context, Hop, Time};
use crate::wire::{Request, RouteError};
use std::net::Ipv4Addr;

/// A packet of this node takes AODV's route to `target`, which may be due for a review.
/// That of a gateway is a GWDSC which names it, so that all gateways within reach answer.
pub fn review(cx: &mut Context, shared: &mut Shared, target: Target) {
    let Shared { aodv, config, .. } = shared;
    match target {
        Target::Gateway(gateway) if config.discovery.solicits() => {
            let max_ttl = config.max_ttl(&aodv.config);
            aodv.review_route(cx, gateway, max_ttl, |request| {
                request.internet = true;
                request.gratuitous = false;
            });
        }
        Target::Gateway(node) | Target::Node(node) => {
            aodv.review_route(cx, node, aodv.config.net_diameter, |_| ());
        }
        Target::AnyGateway => {}
    }
}

/// Whether a GWDSC gets a GWREP whatever the scheme, as a review and a cheaper copy do: a flood
/// for each would fill the channel. Ask before the request is accepted.
pub fn wants_only_reply(cx: &Context, shared: &Shared, request: &Request) -> bool {
    let aodv = &shared.aodv;
    aodv.config.path_metric.has_costs()
        && (request.destination_seq.is_some()
            || aodv.has_seen(cx.now, request.originator, request.id))
}

/// The selected gateway may no longer be `before`. The new next hop may still reach that one
/// through us, at a cost that is out of date, and would hand our packets back.
pub fn on_selected(cx: &mut Context, shared: &mut Shared, before: Option<Ipv4Addr>) {
    let hop_to = |gateway| Some(shared.aodv.routes.active(gateway, cx.now)?.hop);
    if shared.aodv.config.path_metric.has_costs()
        && shared.config.forwarding == Forwarding::DefaultRoute
        && let (Some(old), Some(new)) = (before, shared.choice.selected())
        && old != new
        && let Some(next) = hop_to(new)
        && next.address != new
        && hop_to(old) != Some(next)
    {
        shared.aodv.report_worse(cx, next, old);
    }
}

/// A gateway whose route a neighbour reports as worse is given up, if there is another.
pub fn on_route_error(now: Time, shared: &mut Shared, from: Hop, error: &RouteError) {
    if !error.no_delete || !shared.aodv.config.path_metric.has_costs() {
        return;
    }
    for &(gateway, _) in &error.unreachable {
        let offers = shared.offers(now);
        if offers.route(gateway).is_some_and(|route| route.hop == from)
            && offers.iter(None).any(|other| other.route.hop != from)
        {
            shared.candidates.remove(gateway);
        }
    }
}
