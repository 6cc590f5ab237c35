//! A gateway's GWADVs and GWREPs.

use crate::bounded::Expiring;
use crate::gateway::scheme::Answer;
use crate::gateway::{Shared, metric};
use crate::io::{Context, Time, to_millis};
use crate::wire::{Advertisement, Message, Reply, Request};
use std::net::Ipv4Addr;
use std::time::Duration;

/// Gateways start to advertise at random within this time of getting an uplink.
const FIRST_ADVERTISEMENT: Duration = Duration::from_millis(500);
/// On a full channel a node often misses fewer answers than this.
const UNHEARD_RINGS: u8 = 3;

#[derive(Debug, Default)]
pub struct Offering {
    next_advertisement: Option<Time>,
    /// Nodes whose search may not be over.
    askers: Expiring<Ipv4Addr>,
}

impl Offering {
    pub fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared) {
        let config = &shared.config;
        let ttl = config
            .discovery
            .advertisement_ttl(config, &shared.aodv.config);
        let Some(ttl) = ttl.filter(|_| shared.is_gateway()) else {
            self.next_advertisement = None;
            return;
        };
        let interval = config.advertisement_interval;
        let first = || cx.random_timer(interval.min(FIRST_ADVERTISEMENT), 0.0, 1.0);
        let due = *self.next_advertisement.get_or_insert_with(first);
        if cx.is_due(due) {
            advertise(cx, shared, ttl);
            self.next_advertisement = Some(cx.random_timer(interval, 0.9, 1.1));
        }
    }

    pub fn answer_gwdsc(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        ttl_left: u8,
        request: &Request,
    ) {
        match shared.config.discovery.answer(request.hops) {
            Answer::Reply => send_gwrep(cx, shared, request),
            Answer::Advertise { ttl } => {
                advertise(cx, shared, ttl);
                if self.is_unheard(cx.now, shared, request.originator, ttl_left) {
                    send_gwrep(cx, shared, request);
                }
            }
        }
    }

    /// Whether `node` keeps asking although its rings have long reached us. Past a one-way link the
    /// way back is longer than the way here, and a GWADV falls short. A GWREP fails on that link,
    /// which blacklists it, so that the next GWDSC comes the long way.
    fn is_unheard(&mut self, now: Time, shared: &Shared, node: Ipv4Addr, ttl_left: u8) -> bool {
        let has_asked = self.askers.contains(node, now);
        let longest_wait = shared.config.max_backoff + shared.aodv.config.net_traversal_time;
        self.askers.renew(node, now, now + longest_wait);
        has_asked && ttl_left > shared.config.ttl_increment.saturating_mul(UNHEARD_RINGS)
    }
}

pub fn send_gwrep(cx: &mut Context, shared: &mut Shared, request: &Request) {
    let Some(gateway) = shared.aodv.interfaces().primary() else {
        return;
    };
    // A GWDSC cannot say which number its sender holds for us, but that is at most one ahead.
    let requested = request
        .destination_seq
        .filter(|_| request.destination == gateway);
    let reply = Reply {
        ack_required: false,
        internet: true,
        hops: 0,
        destination: gateway,
        destination_seq: shared.aodv.raise_seq(requested),
        originator: request.originator,
        lifetime_ms: to_millis(shared.config.gateway_lifetime),
        extensions: metric::originate(cx, shared, false),
    };
    let ttl = shared.aodv.config.net_diameter;
    shared.aodv.send_reply(cx, reply, ttl);
}

fn advertise(cx: &mut Context, shared: &mut Shared, ttl: u8) {
    let Some(gateway) = shared.aodv.interfaces().primary() else {
        return;
    };
    let with_path = shared.config.discovery.always_carries_path();
    let advertisement = Advertisement {
        hops: 0,
        id: shared.aodv.next_flood_id(),
        gateway,
        seq: shared.aodv.raise_seq(None),
        lifetime_ms: to_millis(shared.config.advertisement_lifetime),
        extensions: metric::originate(cx, shared, with_path),
    };
    shared
        .aodv
        .broadcast(cx, ttl, &Message::Advertisement(advertisement));
}
