//! Whether a destination is inside the MANET or outside.

use super::{Locate, Router};
use crate::bounded::Expiring;
use crate::io::{Context, Origin, Time};
use crate::wire::ANY_GATEWAY;
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Outside {
    /// Hosts that this node has lately sent to through a gateway.
    pub hosts: Expiring<Ipv4Addr>,
    /// Hosts that a search has lately failed to find inside.
    searched: Expiring<Ipv4Addr>,
}

impl Router {
    /// The route that a packet needs: the one to its destination, or `ANY_GATEWAY`.
    pub fn target(&self, now: Time, destination: Ipv4Addr, origin: Origin) -> Ipv4Addr {
        let outside = !self
            .aodv
            .routes
            .remembers(destination, now, &self.aodv.config)
            && match (self.config.locate, origin) {
                (Locate::Prefix, _) => !self.in_prefix(destination),
                (Locate::Search, Origin::Local) if self.is_gateway() => {
                    !self.in_prefix(destination)
                }
                (Locate::Search, Origin::Local | Origin::Wired) => {
                    self.outside.hosts.contains(destination, now)
                }
                // The source has searched already, and an inside route would have passed here.
                (Locate::Search, _) => true,
            };
        if outside { ANY_GATEWAY } else { destination }
    }

    /// Whether an address is that of a wired host, as far as this node can tell.
    pub(super) fn is_wired_host(&self, now: Time, address: Ipv4Addr) -> bool {
        !self.in_prefix(address) && !self.aodv.routes.remembers(address, now, &self.aodv.config)
    }

    /// A packet of ours leaves for `host` through a gateway. A node that was merely out of reach
    /// also looks like a wired host, so the search is repeated at times while packets flow.
    pub(super) fn note_outside(&mut self, cx: &mut Context, host: Ipv4Addr) {
        let until = cx.now + self.config.outside_lifetime;
        self.outside.hosts.renew(host, cx.now, until);
        if self.config.locate == Locate::Search && self.outside.searched.admit(host, cx.now, until)
        {
            self.aodv.search(cx, host);
        }
    }

    /// Hamidian et al., section 2.2: what a network-wide RREQ has not found is outside.
    pub(super) fn conclude_searches(&mut self, cx: &mut Context) {
        if self.config.locate != Locate::Search || self.choice.last.is_none() || self.is_gateway() {
            return;
        }
        for host in self.aodv.unanswered_searches(cx.now) {
            if !self.aodv.routes.remembers(host, cx.now, &self.aodv.config) {
                let until = cx.now + self.config.outside_lifetime;
                self.outside.hosts.renew(host, cx.now, until);
                self.outside.searched.renew(host, cx.now, until);
                self.aodv.cancel_search(host);
                self.aodv.buffer.retarget(host, ANY_GATEWAY);
            }
        }
    }

    fn in_prefix(&self, address: Ipv4Addr) -> bool {
        if self.config.manet_prefix.is_empty() {
            return self
                .aodv
                .interfaces()
                .manet
                .iter()
                .any(|interface| interface.prefix.contains(address));
        }
        self.config
            .manet_prefix
            .iter()
            .any(|prefix| prefix.contains(address))
    }
}
