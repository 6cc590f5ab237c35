//! Whether this node is a gateway: offering its uplink, and withdrawing the offer.

mod probe;

use super::Config;
use crate::aodv::Aodv;
use crate::io::{Context, Time, Uplink};
use crate::wire::Trailer;
use probe::UplinkProbe;

#[derive(Debug, Default)]
pub struct UplinkState {
    /// `link`, unless its probes go unanswered.
    offered: Option<Uplink>,
    link: Option<Uplink>,
    probe: UplinkProbe,
    /// Until then some nodes may not know that the uplink is down.
    withdrawing_until: Time,
    /// The metric's own extensions in the last offer.
    description: Trailer,
    has_visitors: bool,
}

impl UplinkState {
    pub fn offered(&self) -> Option<Uplink> {
        self.offered
    }

    pub fn is_withdrawing(&self, now: Time) -> bool {
        self.offered.is_none() && self.withdrawing_until > now
    }

    /// Whether the uplink is withdrawn because its probes go unanswered.
    pub fn is_silent(&self) -> bool {
        self.probe.has_failed()
    }

    /// Whether any node has registered through it with Mobile IP.
    pub fn has_visitors(&self) -> bool {
        self.has_visitors
    }

    pub(super) fn description(&self) -> &Trailer {
        &self.description
    }

    pub(super) fn describe(&mut self, description: Trailer) {
        self.description = description;
    }

    pub(super) fn set_link(&mut self, link: Option<Uplink>) {
        self.link = link;
    }

    pub(super) fn wants_probe(&self) -> bool {
        self.probe.is_wanted()
    }

    /// Whether a probe is to be sent now; says so once.
    pub(super) fn take_probe(&mut self) -> bool {
        self.probe.take_request()
    }

    pub(super) fn on_answer(&mut self, now: Time) {
        self.probe.on_answer(now);
    }

    /// Offers the uplink or withdraws it, as its link and its probes say. Returns whether the offer
    /// has changed. `has_visitors` if any node has registered through it.
    pub(super) fn review(
        &mut self,
        cx: &mut Context,
        aodv: &mut Aodv,
        config: &Config,
        has_visitors: bool,
    ) -> bool {
        self.has_visitors = has_visitors;
        match self.link {
            _ if config.uplink_probe.is_unspecified() => self.probe = UplinkProbe::default(),
            Some(_) => self.probe.run(cx),
            None => self.probe.pause(),
        }
        let uplink = self.link.filter(|_| !self.probe.has_failed());
        let before = std::mem::replace(&mut self.offered, uplink);
        if before == uplink {
            return false;
        }
        if before.is_some() && uplink.is_none() {
            self.withdrawing_until = cx.now + config.advertisement_lifetime;
        }
        // Nodes that are registered at an address that is gone must come and register again.
        if before.is_some() && (uplink.is_none() || has_visitors) {
            aodv.raise_seq(None);
            withdraw(cx, aodv);
        }
        true
    }
}

/// A RERR that names this node breaks the routes to it, and with them its offer.
pub(super) fn withdraw(cx: &mut Context, aodv: &mut Aodv) {
    if let Some(address) = aodv.interfaces().primary() {
        aodv.report_unreachable(cx, address);
    }
}
