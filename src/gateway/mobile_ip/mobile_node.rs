//! The mobile node's registrations (RFC 5944, section 3.6).

use crate::gateway::Config;
use crate::io::{Action, Context, Time};
use crate::wire::{Registration, RegistrationReply, RegistrationRequest, code};
use std::net::Ipv4Addr;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
struct Binding {
    gateway: Ipv4Addr,
    renew: Time,
    expires: Time,
}

#[derive(Clone, Copy, Debug)]
struct Attempt {
    gateway: Ipv4Addr,
    /// A late reply to any request from this one on is as good as one to the last.
    first_identification: u64,
    started: Time,
    tries: u32,
    due: Time,
}

#[derive(Debug, Default)]
pub struct MobileNode {
    binding: Option<Binding>,
    attempt: Option<Attempt>,
    identification: u64,
}

impl MobileNode {
    /// The gateway of the last confirmed registration, while that lasts.
    pub fn registered(&self, now: Time) -> Option<Ipv4Addr> {
        self.binding
            .filter(|binding| binding.expires > now)
            .map(|binding| binding.gateway)
    }

    /// Sends whatever request is due to be registered through `wanted`. Returns that gateway if
    /// the retries have run out.
    pub fn steer(
        &mut self,
        cx: &mut Context,
        config: &Config,
        home: Ipv4Addr,
        wanted: Option<Ipv4Addr>,
    ) -> Option<Ipv4Addr> {
        self.binding.take_if(|binding| cx.is_due(binding.expires));
        let running = self
            .attempt
            .take()
            .filter(|attempt| Some(attempt.gateway) == wanted);
        // A gateway that was lost may come back with another care-of address.
        if let Some(binding) = self.binding.as_mut().filter(|_| wanted.is_none()) {
            binding.renew = cx.now;
        }
        let gateway = wanted?;
        let mut attempt = running.or_else(|| self.begin(cx, gateway))?;
        if cx.is_due(attempt.due) {
            if attempt.tries > config.registration_retries {
                return Some(gateway);
            }
            // A timestamp, so that the home agent can tell a late request from a new one.
            self.identification = (self.identification + 1).max(cx.now.as_nanos() as u64);
            let request = RegistrationRequest {
                lifetime_s: config.registration_lifetime.as_secs() as u16,
                home_address: home,
                home_agent: config.home_agent,
                care_of: gateway,
                identification: self.identification,
            };
            cx.emit(Action::Register {
                to: gateway,
                message: Registration::Request(request),
            });
            attempt.due = cx.timer(config.registration_timeout * (1 << attempt.tries));
            attempt.tries += 1;
        }
        self.attempt = Some(attempt);
        None
    }

    /// Returns the gateway if it has refused to serve.
    pub fn on_reply(&mut self, cx: &mut Context, reply: &RegistrationReply) -> Option<Ipv4Addr> {
        let attempt = self.attempt.filter(|attempt| {
            (attempt.first_identification..=self.identification).contains(&reply.identification)
        })?;
        match reply.code {
            code::ACCEPTED if reply.lifetime_s > 0 => {
                // The lifetime runs from the request, so ours ends before the home agent's.
                let sent = Time::from_nanos(reply.identification).clamp(attempt.started, cx.now);
                let lifetime = Duration::from_secs(reply.lifetime_s.into());
                self.binding = Some(Binding {
                    gateway: attempt.gateway,
                    renew: sent + lifetime / 2,
                    expires: sent + lifetime,
                });
                self.attempt = None;
                None
            }
            code::HOME_NETWORK_UNREACHABLE => self.attempt.take().map(|attempt| attempt.gateway),
            _ => None,
        }
    }

    fn begin(&mut self, cx: &mut Context, gateway: Ipv4Addr) -> Option<Attempt> {
        if let Some(binding) = &mut self.binding {
            if binding.gateway == gateway && !cx.is_due(binding.renew) {
                return None;
            }
            // The request may move the binding even if no reply comes, so going back needs another.
            binding.renew = cx.now;
        }
        Some(Attempt {
            gateway,
            first_identification: self.identification + 1,
            started: cx.now,
            tries: 0,
            due: cx.now,
        })
    }
}
