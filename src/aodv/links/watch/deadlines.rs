//! When a next hop in use is overdue.

use super::{Role, Watch};
use crate::aodv::Aodv;
use crate::aodv::links::patience::Patience;
use crate::io::{Hop, Time};
use std::time::Duration;

impl Aodv {
    /// When the next hop is lost because nothing is heard of it and no frame leaves or fails, as
    /// while our own radio sleeps. A probe would not leave either.
    pub(super) fn stalled_at(&self, hop: Hop, watch: &Watch) -> Option<Time> {
        let (since, gone) = watch.queued?;
        let heard = self
            .links
            .neighbours
            .get(&hop)
            .map(|neighbour| neighbour.heard);
        (gone == self.links.watches.frames_gone && self.has_feedback(hop))
            .then(|| since.max(heard.unwrap_or_default()) + self.config.hello_lifetime())
    }

    /// When to ask whether the next hop still routes.
    pub(super) fn doubt_alive(&self, hop: Hop, watch: &Watch) -> Option<Time> {
        let watches = &self.links.watches;
        let late = |due: Time, patience: Patience| due + self.tolerance(hop, patience.wait());
        let relaying = watch.relay_due.map(|due| late(due, watches.for_relaying));
        // A last hop's hellos are all that it owes, so it is asked only while packets are at stake.
        let speech = self
            .speech_due(hop, watch)
            .filter(|due| watch.role == Role::Relay || watch.used >= *due)
            .map(|due| late(due, watches.for_speech));
        relaying.into_iter().chain(speech).min()
    }

    /// When to ask whether the next hop still hears us. Link-layer feedback tells that by itself.
    pub(super) fn doubt_hears(&self, hop: Hop, watch: &Watch) -> Option<Time> {
        if self.has_feedback(hop) || self.config.probe_interval.is_zero() {
            return None;
        }
        let neighbour = self.links.neighbours.get(&hop);
        let interval = self.config.probe_interval;
        let due = neighbour
            .and_then(|neighbour| neighbour.answered)
            .map_or(Time::ZERO, |answered| {
                answered + interval.min(self.config.active_route_timeout)
            });
        (watch.used >= due).then_some(due)
    }

    /// When a next hop that has been handed a packet should have sent one.
    pub(super) fn speech_due(&self, hop: Hop, watch: &Watch) -> Option<Time> {
        let silence = if watch.role == Role::Destination && self.has_feedback(hop) {
            self.hello_gap(hop)
        } else {
            self.usual_silence(hop)
        };
        Some((watch.spoke + silence?).max(watch.owing_since?))
    }

    /// The time between its hellos, or less if we allow less.
    fn usual_silence(&self, hop: Hop) -> Option<Duration> {
        let config = &self.config;
        let allowed = if self.has_feedback(hop) {
            config.probe_interval
        } else {
            config.probe_interval.min(config.hello_interval)
        };
        let allowed = (!allowed.is_zero()).then_some(allowed);
        self.hello_gap(hop).into_iter().chain(allowed).min()
    }

    pub(super) fn hello_gap(&self, hop: Hop) -> Option<Duration> {
        let config = &self.config;
        // Any broadcast puts a hello off, so a busy neighbour may never have sent one.
        let neighbour = self.links.neighbours.get(&hop);
        neighbour
            .and_then(|neighbour| neighbour.hello_gap)
            .or(config.sends_hellos().then_some(config.hello_interval))
    }

    /// How much of a wait that experience suggests is granted. Without link-layer feedback
    /// nothing else would notice a break, so there probes go out at once.
    pub(super) fn tolerance(&self, hop: Hop, suggested: Duration) -> Duration {
        let least = self.config.queueing_allowance();
        if !self.has_feedback(hop) {
            return least;
        }
        let silence = self.usual_silence(hop).unwrap_or_default();
        let most = self.config.active_route_timeout.max(silence * 2);
        suggested.min(most).max(least)
    }

    pub(super) fn promise(&self, hop: Hop) -> Option<Duration> {
        self.links.neighbours.get(&hop)?.promise
    }
}
