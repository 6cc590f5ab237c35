//! Rounds of probes to a next hop that is overdue, and its loss if they go unanswered.

use super::Watch;
use crate::aodv::Aodv;
use crate::io::{Context, Hop, Time};
use std::time::Duration;

/// Probes of one round: few where the link layer repeats each, more where it does not.
const PROBES_WITH_FEEDBACK: u32 = 2;
const PROBES_WITHOUT: u32 = 5;

/// Probes that are under way.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    began: Time,
    sent: u32,
    due: Time,
    /// `Watches::frames_gone` when the last probe will have left the interface queue.
    leaves_at: u64,
}

impl Aodv {
    pub(in crate::aodv::links) fn on_watch_timer(&mut self, cx: &mut Context) {
        let mut index = 0;
        while let Some((&hop, &watch)) = self.links.watches.table.get_index(index) {
            match self.advance_watch(cx, hop, watch) {
                Some(watch) => {
                    self.links.watches.table[index] = watch;
                    index += 1;
                }
                None => drop(self.links.watches.table.shift_remove(&hop)),
            }
        }
    }

    /// `None` once the next hop is lost or out of use.
    fn advance_watch(&mut self, cx: &mut Context, hop: Hop, mut watch: Watch) -> Option<Watch> {
        let is_asking = watch.asking_alive.or(watch.asking_hears).is_some();
        if !is_asking && watch.used + self.config.active_route_timeout <= cx.now {
            return None;
        }
        let wait = self.config.next_hop_wait * 2;
        let doubt = self.doubt_alive(hop, &watch);
        let patient = self.tolerance(hop, self.links.watches.for_relaying.wait().max(wait));
        if self
            .stalled_at(hop, &watch)
            .is_some_and(|time| cx.is_due(time))
            || !self.probe(cx, hop, &mut watch.asking_alive, doubt, |_| {
                patient.max(wait)
            })
        {
            let until = cx.now + self.config.delete_period + self.promise(hop).unwrap_or_default();
            self.links.watches.mute.renew(hop, cx.now, until);
            if !self.has_feedback(hop) {
                self.blacklist(cx.now, hop);
            }
            self.lose_neighbour(cx, hop);
            return None;
        }
        // Its other packets may be heard all the while, with the answer in the queue behind them.
        let doubt = self.doubt_hears(hop, &watch);
        if !self.probe(cx, hop, &mut watch.asking_hears, doubt, |sent| {
            wait * (1 << sent.min(3))
        }) {
            self.blacklist(cx.now, hop);
            self.lose_neighbour(cx, hop);
            return None;
        }
        Some(watch)
    }

    /// Begins a round of probes at `doubt`, or moves one on. False if it has ended unanswered.
    fn probe(
        &mut self,
        cx: &mut Context,
        hop: Hop,
        round: &mut Option<Round>,
        doubt: Option<Time>,
        wait_after: impl Fn(u32) -> Duration,
    ) -> bool {
        let due = round.map(|round| round.due).or(doubt);
        if !due.is_some_and(|due| cx.is_due(due)) {
            return true;
        }
        let queued = cx.host.queue_length(hop.interface);
        let frames_gone = self.links.watches.frames_gone;
        let (began, sent) = round.map_or((cx.now, 0), |round| (round.began, round.sent));
        // A probe that is still in our own queue shows nothing.
        if let Some(round) = round
            && queued > 0
            && frames_gone < round.leaves_at
            && began + self.config.active_route_timeout > cx.now
        {
            round.due = cx.timer(wait_after(0));
            return true;
        }
        let limit = if self.has_feedback(hop) {
            PROBES_WITH_FEEDBACK
        } else {
            PROBES_WITHOUT
        };
        if sent >= limit {
            return false;
        }
        self.send_probe(cx, hop);
        *round = Some(Round {
            began,
            sent: sent + 1,
            due: cx.timer(wait_after(sent)),
            leaves_at: frames_gone + u64::from(queued) + 1,
        });
        true
    }
}
