//! Keeps new flows from a gateway that the node knows only for the sake of its old ones.
//!
//! Those keep its offer alive, while that of the better gateway, which nothing uses, runs out.

use crate::gateway::Shared;
use crate::gateway::scheme::Scheme;
use crate::io::{Context, Time};
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub(super) struct Recalled {
    /// The node searched for it although it had another.
    gateway: Option<Ipv4Addr>,
    /// When the other gateways will have answered.
    survey_ends: Option<Time>,
}

impl Recalled {
    pub fn note(&mut self, gateway: Ipv4Addr) {
        self.gateway = Some(gateway);
    }

    /// The gateway for a new flow, unless that has to wait.
    pub fn best(&self, shared: &Shared) -> Option<Ipv4Addr> {
        shared
            .choice
            .current()
            .filter(|best| Some(*best) != self.gateway)
    }

    /// Asks for offers if a new flow would take the gateway for want of any other.
    pub fn settle(&mut self, cx: &mut Context, shared: &mut Shared, scheme: &mut dyn Scheme) {
        let Some(gateway) = self.gateway else { return };
        let current = shared.choice.current();
        if current.is_some_and(|current| current != gateway) {
            self.survey_ends = None;
            return;
        }
        let offers = shared.offers(cx.now);
        let hops = offers.route(gateway).map(|route| route.hops);
        let is_unrivalled = offers.iter(None).all(|offer| offer.gateway == gateway);
        match (hops.filter(|_| is_unrivalled), self.survey_ends) {
            (None, _) => *self = Self::default(),
            (_, Some(end)) if cx.is_due(end) => *self = Self::default(),
            (Some(hops), None) if shared.waits_for_gateway() => {
                scheme.survey(cx, shared, hops);
                self.survey_ends = Some(cx.timer(shared.aodv.config.ring_time(hops)));
            }
            _ => {}
        }
    }
}
