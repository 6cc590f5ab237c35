//! A gateway relays registrations (RFC 5944, section 3.7).

use crate::bounded::Expiring;
use crate::io::{Action, Context};
use crate::wire::{Registration, RegistrationReply, RegistrationRequest, code};
use std::net::Ipv4Addr;
use std::time::Duration;

/// How long a relayed request waits for its reply (section 3.7.1).
const PENDING: Duration = Duration::from_secs(7);

#[derive(Debug, Default)]
pub struct ForeignAgent {
    /// Home address and identification.
    pending: Expiring<(Ipv4Addr, u64)>,
    has_served: bool,
}

impl ForeignAgent {
    /// Whether any node has registered through this gateway.
    pub fn has_served(&self) -> bool {
        self.has_served
    }

    pub fn on_request(
        &mut self,
        cx: &mut Context,
        uplink: Option<Ipv4Addr>,
        request: RegistrationRequest,
    ) {
        let Some(care_of) = uplink else {
            let message = request.reply(code::HOME_NETWORK_UNREACHABLE, 0);
            return cx.emit(Action::Register {
                to: request.home_address,
                message,
            });
        };
        self.has_served = true;
        self.pending.renew(
            (request.home_address, request.identification),
            cx.now,
            cx.now + PENDING,
        );
        // The node knows us by our radio address, which the wired side routes to the home agent.
        let message = Registration::Request(RegistrationRequest { care_of, ..request });
        cx.emit(Action::Register {
            to: request.home_agent,
            message,
        });
    }

    pub fn on_reply(&mut self, cx: &mut Context, reply: RegistrationReply) {
        let key = (reply.home_address, reply.identification);
        if self.pending.contains(key, cx.now) {
            self.pending.remove(key);
            cx.emit(Action::Register {
                to: reply.home_address,
                message: Registration::Reply(reply),
            });
        }
    }
}
