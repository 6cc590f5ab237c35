//! The ways to the Internet among which a node chooses, for those who watch it.

use super::Shared;
use crate::io::{Hop, Host, Time};
use std::net::Ipv4Addr;

/// A gateway, a next hop toward it, and what the node would pay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alternative {
    pub gateway: Ipv4Addr,
    pub hop: Hop,
    pub hops: u8,
    /// The lowest wins.
    pub cost: f64,
    /// The node has chosen it for its own packets.
    pub is_current: bool,
    /// False while taking it could close a loop.
    pub is_usable: bool,
}

/// The gateways that have made an offer, at the costs by which the metric ranks them.
pub(super) fn offered(now: Time, shared: &Shared, host: &mut dyn Host) -> Vec<Alternative> {
    let config = &shared.config;
    let offers = shared.offers(now).iter(shared.choice.selected());
    let priced = offers.map(|offer| Alternative {
        gateway: offer.gateway,
        hop: offer.route.hop,
        hops: offer.prospect.hops,
        cost: config.metric().rank(host, &offer, config).0,
        is_current: offer.prospect.current,
        is_usable: true,
    });
    priced.collect()
}
