//! When a node announces the way to itself: while it has reason to expect packets.

use super::SILENCE;
use super::table::{FIRST_STRIDE, IN_FLIGHT, LIFETIME};
use crate::gateway::Shared;
use crate::gateway::scheme::adaptive::slope::Goal;
use crate::gateway::scheme::adaptive::slopes::{Slopes, names_gateways};
use crate::io::{Hop, Time};
use crate::wire::{Seq, WayBack};
use std::net::Ipv4Addr;
use std::time::Duration;

/// After this long without a packet coming in, a node that sends one cannot count on its way back.
/// It is less than the time for which relays keep that way up.
const QUIET: Duration = Duration::from_secs(2);
/// A node that searches for us just before a packet from the Internet arrives is its gateway.
const SEARCH: Duration = Duration::from_secs(1);
/// A seeker that has not turned out to be a gateway in this time is none.
const PROBATION: Duration = Duration::from_secs(3);

#[derive(Debug, Default)]
pub struct Own {
    seq: Seq,
    /// The parents that had the last announcement, unless they have been lost since.
    told: Vec<(Goal, Option<Hop>)>,
    announced: Option<Time>,
    /// When one was last sent again, lest it was the frame that failed. Most such frames are data.
    repeated: Option<Time>,
    /// The last packet from the Internet.
    inbound: Option<Time>,
    /// The last packet from the Internet or from a gateway.
    answered: Option<Time>,
    /// The last packet to either, and the last that calls for an answer.
    sent: Option<Time>,
    asked: Option<Time>,
    is_due: bool,
    seeker: Option<(Ipv4Addr, Time)>,
    /// The gateway to which the wired side has chosen to send our packets, and since when.
    entrance: Option<(Ipv4Addr, Time)>,
}

fn within(time: Option<Time>, span: Duration, now: Time) -> bool {
    time.is_some_and(|time| time + span > now)
}

impl Own {
    /// Gateways hold packets for this long.
    pub fn expects(&self, now: Time, shared: &Shared) -> bool {
        within(self.inbound, shared.aodv.config.max_queue_time, now)
    }

    /// A packet of this node is about to leave. One after a long silence may be a request.
    pub fn on_sending(&mut self, now: Time, shared: &Shared, wants_answer: bool) {
        if wants_answer || self.expects(now, shared) || !within(self.sent, LIFETIME, now) {
            self.asked = Some(now);
            self.is_due |= !within(self.announced.max(self.answered), QUIET, now);
        }
        self.sent = Some(now);
    }

    pub fn on_answer(&mut self, now: Time) {
        self.answered = Some(now);
    }

    pub fn on_inbound(&mut self, now: Time) {
        (self.inbound, self.answered) = (Some(now), Some(now));
        if let Some((seeker, _)) = self.seeker.take().filter(|(_, at)| *at + SEARCH > now) {
            (self.entrance, self.is_due) = (Some((seeker, now)), true);
        }
        // A fresh number gives the relays room for new branches.
        self.is_due |= !within(self.announced, LIFETIME, now);
    }

    /// A gateway whose packets are arriving has no need to search.
    pub fn on_sought(&mut self, now: Time, by: Ipv4Addr) {
        if !within(self.inbound, SILENCE, now) {
            self.seeker = Some((by, now));
        }
    }

    pub fn check_entrance(&mut self, now: Time, slopes: &Slopes) {
        (self.entrance).take_if(|(seeker, at)| *at + PROBATION < now && !slopes.knows(*seeker));
    }

    pub fn on_failed(&mut self, now: Time, to: Hop) {
        let was_told = self.told.iter().any(|(_, hop)| *hop == Some(to));
        if was_told && within(self.announced, IN_FLIGHT, now) && !within(self.repeated, QUIET, now)
        {
            (self.is_due, self.repeated) = (true, Some(now));
        }
    }

    /// The gateways by which packets for this node enter.
    pub fn goals(
        &self,
        now: Time,
        shared: &Shared,
        chosen: Option<(Ipv4Addr, u8)>,
    ) -> impl Iterator<Item = Goal> {
        let config = &shared.config;
        let chosen = chosen.map(|(gateway, _)| Goal::Gateway(gateway));
        let inbound = self.inbound.filter(|_| self.expects(now, shared));
        let span = inbound.map_or(Duration::ZERO, |inbound| now - inbound) + QUIET;
        let mut pinned = shared.pins.gateways_in_use(now, span).peekable();
        let one = match self.entrance {
            _ if chosen.is_none() => Some(Goal::Any),
            _ if config.nat => chosen.filter(|_| inbound.is_some() && pinned.peek().is_none()),
            Some((gateway, _)) if !config.uses_mobile_ip() => Some(Goal::Gateway(gateway)),
            _ if names_gateways(shared) => chosen,
            _ => Some(Goal::Any),
        };
        one.into_iter().chain(pinned.map(Goal::Gateway))
    }

    /// Adds to `news` an announcement to each parent, if one is called for.
    pub fn collect_news(
        &mut self,
        now: Time,
        shared: &Shared,
        slopes: &Slopes,
        news: &mut Vec<(Hop, WayBack)>,
    ) {
        for (goal, told) in &mut self.told {
            told.take_if(|_| slopes.hop(*goal).is_none());
        }
        let is_awaited = self.expects(now, shared) || within(self.asked, QUIET, now);
        let is_news = |(goal, parent): (Goal, Hop)| {
            match self.told.iter().find(|(told, _)| *told == goal) {
                _ if self.is_due => true,
                Some((_, told)) => is_awaited && *told != Some(parent),
                // A flow's first packet to a gateway may be a request.
                None => is_awaited || shared.config.nat,
            }
        };
        let with_parent = |goal| Some((goal, slopes.hop(goal)?));
        let parents = || {
            self.goals(now, shared, slopes.chosen())
                .filter_map(with_parent)
        };
        let Some(node) = shared.aodv.interfaces().primary() else {
            return;
        };
        if !parents().any(is_news) {
            return;
        }
        let parents: Vec<_> = parents().collect();
        self.told = parents
            .iter()
            .map(|&(goal, hop)| (goal, Some(hop)))
            .collect();
        (self.seq, self.announced, self.is_due) = (self.seq.next(), Some(now), false);
        let way = |goal: Goal| WayBack {
            node,
            gateway: goal.address(),
            seq: self.seq,
            distance: 0,
            stride: FIRST_STRIDE,
        };
        news.extend(parents.iter().map(|&(goal, hop)| (hop, way(goal))));
    }
}
