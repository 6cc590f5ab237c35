//! Broken routes and RERRs (RFC 3561, section 6.11).

use super::Aodv;
use crate::bounded::Expiring;
use crate::io::{Action, Context, Hop};
use crate::wire::{Message, RouteError, Seq};
use std::net::Ipv4Addr;
use std::time::Duration;

/// Packets that were already on their way do not each get a RERR: one is repeated only after this.
const ERROR_HOLD: Duration = Duration::from_millis(600);

/// The destinations of recent broadcast RERRs.
#[derive(Debug, Default)]
pub struct Sent {
    /// Not to be named again yet.
    held: Expiring<Ipv4Addr>,
    /// Named since their route broke.
    named: Expiring<Ipv4Addr>,
}

impl Aodv {
    pub(super) fn on_link_break(&mut self, cx: &mut Context, lost: Hop) {
        let mut destinations = self.routes.through(cx.now, |hop| hop == lost);
        destinations.retain(|destination| !self.leave_to_repair(cx.now, *destination));
        self.break_routes(cx, destinations);
    }

    pub fn on_route_error(&mut self, cx: &mut Context, from: Hop, mut error: RouteError) {
        let now = cx.now;
        error.unreachable.retain(|(destination, _)| {
            self.routes
                .active(*destination, now)
                .is_some_and(|route| route.hop == from)
        });
        if error.no_delete {
            return self.report(cx, error.unreachable, true);
        }
        for &(destination, seq) in &error.unreachable {
            if let Some(route) = self.routes.active_mut(destination, now)
                && route.seq.is_some_and(|ours| seq.is_newer_than(ours))
            {
                route.seq = Some(seq);
                route.vouched = false;
            }
        }
        let recalls = self.config.ns2_errors && !error.unreachable.is_empty();
        self.break_routes(
            cx,
            error
                .unreachable
                .into_iter()
                .map(|(destination, _)| destination)
                .collect(),
        );
        if recalls {
            cx.emit(Action::LinkBroken(from));
        }
    }

    /// Kills routes and tells those who depend on them.
    pub fn break_routes(&mut self, cx: &mut Context, destinations: Vec<Ipv4Addr>) {
        let raised = |destination| {
            let route = self.routes.active(destination, cx.now)?;
            let seq = route.seq.unwrap_or_default();
            Some((destination, if route.vouched { seq.next() } else { seq }))
        };
        let unreachable = destinations.iter().copied().filter_map(raised).collect();
        self.report(cx, unreachable, false);
        for destination in destinations {
            if let Some(route) = self.routes.active_mut(destination, cx.now) {
                tracing::debug!(%destination, "route broken");
                route.invalidate(cx.now);
            }
        }
    }

    /// Tells all neighbours that `destination` cannot be reached through this node.
    pub fn report_unreachable(&mut self, cx: &mut Context, destination: Ipv4Addr) {
        let seq = self
            .routes
            .known(destination, cx.now, &self.config)
            .and_then(|route| {
                // Someone still uses the route, so it is too early to forget its number.
                route.keep_until(cx.now);
                route.seq
            });
        if self.config.ns2_errors || !self.errors_sent.held.contains(destination, cx.now) {
            let own = self.interfaces.owns(destination).then_some(self.seq);
            self.send_error(
                cx,
                &[(destination, own.or(seq).unwrap_or_default())],
                false,
                None,
            );
        }
    }

    /// Tells one neighbour, by the N flag, that the route to `destination` works but has worsened.
    pub fn report_worse(&mut self, cx: &mut Context, neighbour: Hop, destination: Ipv4Addr) {
        if let Some(route) = self.routes.active(destination, cx.now) {
            let seq = route.seq.unwrap_or_default();
            self.send_error(cx, &[(destination, seq)], true, Some(neighbour));
        }
    }

    /// Reports live routes to their precursors: by unicast if there is only one.
    pub(super) fn report(
        &mut self,
        cx: &mut Context,
        mut routes: Vec<(Ipv4Addr, Seq)>,
        no_delete: bool,
    ) {
        let mut audience: Vec<Hop> = Vec::new();
        let mut is_for_all = self.config.ns2_errors;
        routes.retain(|(destination, _)| {
            let Some(route) = self.routes.active(*destination, cx.now) else {
                return false;
            };
            audience.extend(&route.precursors);
            is_for_all |= route.strangers_until > cx.now;
            route.relayed_until > cx.now || !route.precursors.is_empty()
        });
        audience.dedup();
        let only = audience.first().copied().filter(|hop| {
            !is_for_all && audience.len() == 1 && self.interfaces.get(hop.interface).is_some()
        });
        for chunk in routes.chunks(RouteError::MAX_DESTINATIONS) {
            self.send_error(cx, chunk, no_delete, only);
        }
    }

    fn send_error(
        &mut self,
        cx: &mut Context,
        unreachable: &[(Ipv4Addr, Seq)],
        no_delete: bool,
        only: Option<Hop>,
    ) {
        if self
            .error_limit
            .take(cx.now, self.config.rerr_rate_limit)
            .is_err()
        {
            return;
        }
        let message = Message::Error(RouteError {
            no_delete,
            unreachable: unreachable.to_vec(),
        });
        if let Some(to) = only {
            return cx.emit(Action::Send {
                to,
                ttl: 1,
                message,
            });
        }
        // On a quiet channel a packet that still comes shows that the first broadcast was lost.
        let mut interfaces = self.interfaces.manet.iter();
        let is_quiet = interfaces.all(|interface| cx.host.queue_length(interface.index) == 0);
        for &(destination, _) in unreachable.iter().filter(|_| !no_delete) {
            let Sent { held, named } = &mut self.errors_sent;
            let hold = if is_quiet && !named.contains(destination, cx.now) {
                self.config.node_traversal_time.min(ERROR_HOLD)
            } else {
                ERROR_HOLD
            };
            held.renew(destination, cx.now, cx.now + hold);
            named.renew(destination, cx.now, cx.now + ERROR_HOLD * 2);
        }
        self.broadcast(cx, 1, &message);
    }
}
