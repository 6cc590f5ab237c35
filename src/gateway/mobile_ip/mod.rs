//! Mobile IPv4 (RFC 5944) with gateways as foreign agents.

mod foreign_agent;
mod home_agent;
mod mobile_node;

pub use home_agent::{HomeAgent, HomeVerdict, WiredWay};

use super::Shared;
use super::scheme::{self, Scheme};
use crate::io::{Context, Time};
use crate::wire::Registration;
use foreign_agent::ForeignAgent;
use mobile_node::MobileNode;
use std::net::Ipv4Addr;

/// The two roles that a node of the MANET can have.
#[derive(Debug, Default)]
pub(super) struct MobileIp {
    node: MobileNode,
    agent: ForeignAgent,
}

impl MobileIp {
    /// Whether any node has registered through this one.
    pub fn has_served(&self) -> bool {
        self.agent.has_served()
    }

    pub fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, message: Registration) {
        match message {
            Registration::Request(request) => {
                let care_of = shared.uplink.offered().map(|uplink| uplink.address);
                self.agent.on_request(cx, care_of, request);
            }
            Registration::Reply(reply) if !shared.aodv.interfaces().owns(reply.home_address) => {
                self.agent.on_reply(cx, reply);
            }
            Registration::Reply(reply) => {
                if let Some(refused) = self.node.on_reply(cx, &reply) {
                    give_up(cx, shared, refused);
                }
            }
        }
    }

    /// Registers through the selected gateway, and returns the gateway that may be used meanwhile.
    pub fn register(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        scheme: &dyn Scheme,
    ) -> Option<Ipv4Addr> {
        let home = shared.aodv.interfaces().primary()?;
        let selected = shared.choice.selected();
        let wanted = selected.filter(|_| wants_registration(cx.now, shared));
        if let Some(silent) = self.node.steer(cx, &shared.config, home, wanted) {
            give_up(cx, shared, silent);
        }
        let usable = |gateway: &Ipv4Addr| {
            !shared.is_gateway() && scheme::hop_to(cx.now, shared, scheme, *gateway).is_some()
        };
        let registered = self.node.registered(cx.now).filter(usable)?;
        // An idle node's route would lapse, and with it the node's reachability.
        if wanted.is_some() {
            shared.aodv.use_route(cx.now, registered);
            cx.timer(shared.aodv.config.active_route_timeout / 2);
        }
        Some(registered)
    }
}

fn give_up(cx: &mut Context, shared: &mut Shared, gateway: Ipv4Addr) {
    shared.candidates.remove(gateway);
    shared.choice.refuse(gateway, cx.now, &shared.config);
    cx.wake_at(cx.now);
}

pub(super) fn wants_registration(now: Time, shared: &Shared) -> bool {
    shared.config.uses_mobile_ip()
        && (shared.config.always_register
            || shared.choice.is_busy(now)
            || shared.waits_for_gateway())
}
