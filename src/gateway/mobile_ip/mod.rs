//! Mobile IPv4 (RFC 5944) with gateways as foreign agents.

mod foreign_agent;
mod home_agent;
mod mobile_node;

pub(super) use foreign_agent::ForeignAgent;
pub use home_agent::HomeAgent;
pub(super) use mobile_node::MobileNode;

use super::Router;
use crate::io::{Context, Time};
use crate::wire::Registration;
use std::net::Ipv4Addr;

impl Router {
    pub fn on_registration(&mut self, cx: &mut Context, message: Registration) {
        match message {
            Registration::Request(request) => self.foreign_agent.on_request(
                cx,
                self.offering.uplink.map(|uplink| uplink.address),
                request,
            ),
            Registration::Reply(reply) if !self.aodv.interfaces().owns(reply.home_address) => {
                self.foreign_agent.on_reply(cx, reply);
            }
            Registration::Reply(reply) => {
                if let Some(refused) = self.mobile.on_reply(cx, &reply) {
                    self.candidates.remove(refused);
                }
            }
        }
        self.settle(cx);
    }

    pub(super) fn wants_registration(&self, now: Time) -> bool {
        self.config.uses_mobile_ip()
            && (self.config.always_register
                || self.choice.busy_until > now
                || self
                    .aodv
                    .buffer
                    .first_for(crate::wire::ANY_GATEWAY)
                    .is_some())
    }

    /// Registers through the selected gateway, and returns the gateway that may be used meanwhile.
    pub(super) fn register(&mut self, cx: &mut Context) -> Option<Ipv4Addr> {
        let home = self.aodv.interfaces().primary()?;
        let wanted = self
            .choice
            .selected
            .filter(|_| self.wants_registration(cx.now));
        if let Some(silent) = self.mobile.steer(cx, &self.config, home, wanted) {
            self.candidates.remove(silent);
            cx.wake_at(cx.now);
        }
        let usable = |gateway: &Ipv4Addr| {
            !self.is_gateway() && self.gateway_route(*gateway, cx.now).is_some()
        };
        let registered = self.mobile.registered(cx.now).filter(usable)?;
        // An idle node's route would lapse, and with it the node's reachability.
        if wanted.is_some() {
            self.aodv.use_route(cx.now, registered);
            cx.timer(self.aodv.config.active_route_timeout / 2);
        }
        Some(registered)
    }
}
