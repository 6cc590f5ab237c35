//! Whether a destination is inside the MANET or outside.

use super::{Config, Locate, Shared, Target};
use crate::aodv::Aodv;
use crate::bounded::Expiring;
use crate::io::{Context, Origin, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Locator {
    /// Hosts that this node has lately sent to through a gateway.
    hosts: Expiring<Ipv4Addr>,
    /// Hosts that a search has lately failed to find inside.
    searched: Expiring<Ipv4Addr>,
}

impl Locator {
    /// The hosts that this node has lately sent to through a gateway, in order.
    pub fn hosts(&self, now: Time) -> Vec<Ipv4Addr> {
        let mut hosts: Vec<_> = self.hosts.members(now).collect();
        hosts.sort();
        hosts
    }

    pub(super) fn target(
        &self,
        now: Time,
        shared: &Shared,
        destination: Ipv4Addr,
        origin: Origin,
    ) -> Target {
        let Shared { aodv, config, .. } = shared;
        let is_outside = !aodv.routes.remembers(destination, now, &aodv.config)
            && match (config.locate, origin) {
                (Locate::Prefix, _) => !in_prefix(shared, destination),
                (Locate::Search, Origin::Local) if shared.is_gateway() => {
                    !in_prefix(shared, destination)
                }
                (Locate::Search, Origin::Local | Origin::Wired) => {
                    self.hosts.contains(destination, now)
                }
                // The source has searched already, and an inside route would have passed here.
                (Locate::Search, _) => true,
            };
        if is_outside || destination.is_unspecified() {
            Target::AnyGateway
        } else {
            Target::Node(destination)
        }
    }

    /// A packet of ours leaves for `host` through a gateway. A node that was merely out of reach
    /// also looks like a wired host, so the search is repeated at times while packets flow.
    pub(super) fn note_outside(
        &mut self,
        cx: &mut Context,
        aodv: &mut Aodv,
        config: &Config,
        host: Ipv4Addr,
    ) {
        let until = cx.now + config.outside_lifetime;
        self.hosts.renew(host, cx.now, until);
        if config.locate == Locate::Search && self.searched.admit(host, cx.now, until) {
            aodv.search(cx, host);
        }
    }

    /// Hamidian et al., section 2.2: what a network-wide RREQ has not found is outside. For a node
    /// that has had a gateway, and is none.
    pub(super) fn conclude_searches(&mut self, now: Time, aodv: &mut Aodv, config: &Config) {
        if config.locate != Locate::Search {
            return;
        }
        for host in aodv.unanswered_searches(now) {
            if !aodv.routes.remembers(host, now, &aodv.config) {
                let until = now + config.outside_lifetime;
                self.hosts.renew(host, now, until);
                self.searched.renew(host, now, until);
                aodv.cancel_search(host);
                aodv.buffer.retarget(host, Target::AnyGateway.key());
            }
        }
    }
}

/// Whether an address is that of a wired host, as far as this node can tell.
pub(super) fn is_wired_host(now: Time, shared: &Shared, address: Ipv4Addr) -> bool {
    let aodv = &shared.aodv;
    !in_prefix(shared, address) && !aodv.routes.remembers(address, now, &aodv.config)
}

fn in_prefix(shared: &Shared, address: Ipv4Addr) -> bool {
    let prefixes = &shared.config.manet_prefix;
    if prefixes.is_empty() {
        let mut interfaces = shared.aodv.interfaces().manet.iter();
        return interfaces.any(|interface| interface.prefix.contains(address));
    }
    prefixes.iter().any(|prefix| prefix.contains(address))
}
