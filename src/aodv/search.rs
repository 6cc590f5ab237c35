//! Expanding ring search and local repair (RFC 3561, sections 6.3, 6.4 and 6.12).

use super::Aodv;
use crate::bounded::CAPACITY;
use crate::io::{Context, DropReason, Time};
use std::net::Ipv4Addr;

/// The RFC's LOCAL_ADD_TTL.
const REPAIR_EXTRA_HOPS: u8 = 2;
/// The wait between network-wide tries doubles at most this often.
const MAX_DOUBLINGS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// TTL of the next RREQ.
    ttl: u8,
    /// RREQs sent with the last TTL that the search will use.
    last_tries: u32,
    due: Time,
    /// For a local repair, the length of the route that broke.
    repairing: Option<u8>,
}

impl Aodv {
    /// Starts to look for a route, unless that is under way.
    pub fn search(&mut self, cx: &mut Context, destination: Ipv4Addr) {
        let last_hops = self
            .routes
            .known(destination, cx.now, &self.config)
            .map(|route| route.hops);
        self.begin(cx, destination, self.config.first_ring(last_hops), None);
    }

    pub fn cancel_search(&mut self, destination: Ipv4Addr) {
        self.searches.swap_remove(&destination);
    }

    /// Kills a route without a RERR if this node is relaying over it and may repair it.
    pub(super) fn leave_to_repair(&mut self, now: Time, destination: Ipv4Addr) -> bool {
        let max_hops = (u32::from(self.config.net_diameter) * 3 / 10).max(1);
        let route = self.routes.active_mut(destination, now).filter(|route| {
            self.config.local_repair
                && route.relayed_until > now
                && u32::from(route.hops) <= max_hops
        });
        let Some(route) = route else { return false };
        route.invalidate(now);
        self.repairable
            .renew(destination, now, now + self.config.active_route_timeout);
        true
    }

    /// Whether a route is being repaired; starts the repair if this is the first packet for it.
    pub fn repair(&mut self, cx: &mut Context, destination: Ipv4Addr) -> bool {
        self.repair_for(cx, destination, None)
    }

    /// Like `repair`. The search reaches at least half as far as the packet's `sender` is.
    pub fn repair_for(
        &mut self,
        cx: &mut Context,
        destination: Ipv4Addr,
        sender: Option<Ipv4Addr>,
    ) -> bool {
        if self.repairable.contains(destination, cx.now)
            && let Some(route) = self.routes.known(destination, cx.now, &self.config)
        {
            let hops = route.hops;
            self.repairable.remove(destination);
            let back = sender.and_then(|sender| self.routes.known(sender, cx.now, &self.config));
            let ttl = hops.max(back.map_or(0, |back| back.hops / 2));
            let ttl = ttl.saturating_add(REPAIR_EXTRA_HOPS);
            self.begin(cx, destination, ttl, Some(hops));
        }
        self.searches
            .get(&destination)
            .is_some_and(|search| search.repairing.is_some())
    }

    /// The destinations whose network-wide RREQ has just gone unanswered.
    pub fn unanswered_searches(&self, now: Time) -> Vec<Ipv4Addr> {
        let unanswered = |search: &Search| {
            search.due <= now && search.last_tries > 0 && search.repairing.is_none()
        };
        self.searches
            .iter()
            .filter(|(_, search)| unanswered(search))
            .map(|(destination, _)| *destination)
            .collect()
    }

    /// Ends the searches that have succeeded, and moves on those whose wait is over.
    pub fn advance_searches(&mut self, cx: &mut Context) {
        let mut index = 0;
        while let Some((&destination, &search)) = self.searches.get_index(index) {
            match self.advance(cx, destination, search) {
                Some(search) => {
                    self.searches[index] = search;
                    index += 1;
                }
                None => drop(self.searches.shift_remove_index(index)),
            }
        }
    }

    fn begin(&mut self, cx: &mut Context, destination: Ipv4Addr, ttl: u8, repairing: Option<u8>) {
        if !self.searches.contains_key(&destination) && self.searches.len() < CAPACITY {
            tracing::debug!(%destination, "searching");
            let search = Search {
                ttl,
                last_tries: 0,
                due: cx.now,
                repairing,
            };
            let search = self.ask(cx, destination, search);
            self.searches.insert(destination, search);
        }
    }

    fn advance(
        &mut self,
        cx: &mut Context,
        destination: Ipv4Addr,
        search: Search,
    ) -> Option<Search> {
        if let Some(route) = self.routes.active_mut(destination, cx.now) {
            if search.repairing.is_some_and(|hops| route.hops > hops) {
                route.relayed_until = cx.now + self.config.active_route_timeout;
                let longer = vec![(destination, route.seq.unwrap_or_default())];
                self.report(cx, longer, true);
            }
            return None;
        }
        if !cx.is_due(search.due) {
            return Some(search);
        }
        let tries = if search.repairing.is_some() {
            1
        } else {
            self.config.rreq_retries.max(1)
        };
        if search.last_tries < tries {
            return Some(self.ask(cx, destination, search));
        }
        tracing::debug!(%destination, "search failed");
        let was_repair = search.repairing.is_some();
        if was_repair {
            self.report_unreachable(cx, destination);
        }
        // The node's own packets are owed a whole search (section 6.3).
        self.buffer.drop_where(cx, DropReason::NoRoute, |waiting| {
            waiting.target == destination && !(was_repair && waiting.datagram.is_own())
        });
        None
    }

    fn ask(&mut self, cx: &mut Context, destination: Ipv4Addr, mut search: Search) -> Search {
        if let Err(later) = self.originate_request(cx, destination, search.ttl, |_| ()) {
            cx.wake_at(later);
            return Search {
                due: later,
                ..search
            };
        }
        search.due = cx
            .timer(self.config.ring_time(search.ttl) * (1 << search.last_tries.min(MAX_DOUBLINGS)));
        if search.repairing.is_some() || search.ttl >= self.config.net_diameter {
            search.last_tries += 1;
        } else {
            search.ttl = self.config.next_ring(Some(search.ttl));
        }
        search
    }
}
