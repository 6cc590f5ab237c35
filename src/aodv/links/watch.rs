//! Every next hop in use owes signs that it routes (RFC 3561, section 6.10). One that is overdue
//! is probed, and lost if it stays silent.

use super::patience::Patience;
use crate::aodv::Aodv;
use crate::bounded::{CAPACITY, Expiring, Map};
use crate::io::{Context, Hop, Time};
use std::time::Duration;

/// Listening to all frames costs CPU, so it starts only when a relay has been quiet for this long.
const LISTEN_AFTER: Duration = Duration::from_millis(250);
/// A relay that has acknowledged this many frames should have been heard passing one on.
const UNRELAYED: u32 = 3;
/// A gateway that has brought answers this many times in a row is expected to go on, as a relay is.
const CONVERSATION: u32 = 4;
/// Probes of one round: few where the link layer repeats each, more where it does not.
const PROBES_WITH_FEEDBACK: u32 = 2;
const PROBES_WITHOUT: u32 = 5;

/// What a next hop is to do with a packet, in the order of how much it owes for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Keep it. If its IP is down, no other way would help.
    #[default]
    Destination,
    /// Pass it on by wire.
    Gateway,
    /// Pass it on by radio.
    Relay,
}

/// Probes that are under way.
#[derive(Clone, Copy, Debug)]
struct Round {
    began: Time,
    sent: u32,
    due: Time,
    /// `Watches::frames_gone` when the last probe will have left the interface queue.
    leaves_at: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Watch {
    used: Time,
    /// Its last IP packet, or the start of the watch.
    spoke: Time,
    /// When it was first handed a packet after that.
    owing_since: Option<Time>,
    role: Role,
    /// While we listen for it to pass packets on: the frames that it has acknowledged.
    unrelayed: Option<u32>,
    /// The frames that it has acknowledged since it spoke, and how often in a row they were few.
    unanswered: u32,
    answers: u32,
    /// When either count became one too many.
    relay_due: Option<Time>,
    /// When it was handed the first packet that no frame has left after, and `Watches::frames_gone` then.
    queued: Option<(Time, u64)>,
    /// Ends with any IP packet of the neighbour.
    asking_alive: Option<Round>,
    /// Ends only with an answer.
    asking_hears: Option<Round>,
}

#[derive(Debug, Default)]
pub struct Watches {
    table: Map<Hop, Watch>,
    /// Neighbours that were lost for their silence, until they speak.
    mute: Expiring<Hop>,
    for_relaying: Patience,
    for_speech: Patience,
    /// Unicast frames that have left the interface queues.
    frames_gone: u64,
}

impl Watches {
    pub fn is_mute(&self, hop: Hop, now: Time) -> bool {
        self.mute.contains(hop, now)
    }

    pub fn on_frame_gone(&mut self) {
        self.frames_gone += 1;
    }

    /// `may_ask` is whether gateways may be probed between their hellos.
    pub fn on_acknowledged(&mut self, now: Time, by: Hop, may_ask: bool) {
        self.on_frame_gone();
        let Some(watch) = self.table.get_mut(&by) else {
            return;
        };
        watch.unanswered = watch.unanswered.saturating_add(1);
        watch.unrelayed = watch.unrelayed.map(|count| count.saturating_add(1));
        let converses = may_ask && watch.role == Role::Gateway && watch.answers >= CONVERSATION;
        if watch.unrelayed == Some(UNRELAYED) || (converses && watch.unanswered == UNRELAYED) {
            watch.relay_due = Some(now);
        }
    }

    pub fn on_answered(&mut self, by: Hop) {
        if let Some(watch) = self.table.get_mut(&by) {
            watch.asking_hears = None;
        }
    }

    pub fn forget(&mut self, gone: impl Fn(Hop) -> bool) {
        self.table.retain(|hop, _| !gone(*hop));
    }
}

impl Aodv {
    /// Whether a next hop is being listened for, so that overheard frames are of use.
    pub fn listens(&self) -> bool {
        let mut watches = self.links.watches.table.values();
        watches.any(|watch| watch.unrelayed.is_some())
    }

    /// Whether data has lately gone to a neighbour, which has not been lost since.
    pub fn is_in_use(&self, hop: Hop) -> bool {
        self.links.watches.table.contains_key(&hop)
    }

    /// A data packet goes to `hop`.
    pub fn note_next_hop(&mut self, cx: &mut Context, hop: Hop, role: Role) {
        let can_listen = role == Role::Relay && self.has_feedback(hop);
        let Watches {
            table, frames_gone, ..
        } = &mut self.links.watches;
        if table.len() >= CAPACITY && !table.contains_key(&hop) {
            return;
        }
        let watch = table.entry(hop).or_insert(Watch {
            spoke: cx.now,
            ..Watch::default()
        });
        watch.used = cx.now;
        watch.role = watch.role.max(role);
        watch.owing_since.get_or_insert(cx.now);
        if watch.queued.is_none_or(|(_, gone)| gone != *frames_gone) {
            watch.queued = Some((cx.now, *frames_gone));
        }
        if can_listen && watch.spoke + LISTEN_AFTER <= cx.now {
            watch.unrelayed.get_or_insert(0);
        }
        self.arm_watch(cx, hop);
    }

    /// Asks for the timer by which `hop` would have to be probed.
    pub fn arm_watch(&self, cx: &mut Context, hop: Hop) {
        let Some(watch) = self.links.watches.table.get(&hop) else {
            return;
        };
        let alive = self.doubt_alive(hop, watch);
        let hears = self.doubt_hears(hop, watch);
        let doubts = [(alive, watch.asking_alive), (hears, watch.asking_hears)];
        for (doubt, round) in doubts
            .into_iter()
            .chain([(self.stalled_at(hop, watch), None)])
        {
            if let Some(time) = doubt.filter(|_| round.is_none()) {
                cx.wake_at(time.max(cx.now));
            }
        }
    }

    /// The neighbour has sent an IP packet, to whomever.
    pub fn on_overheard(&mut self, now: Time, from: Hop) {
        self.links.watches.mute.remove(from);
        let Some(&watch) = self.links.watches.table.get(&from) else {
            return;
        };
        // A neighbour that sends no hellos is not late with one.
        let hello_due = self.hello_gap(from).and(self.speech_due(from, &watch));
        let watches = &mut self.links.watches;
        watches.for_speech.note(now, hello_due.unwrap_or(now));
        watches
            .for_relaying
            .note(now, watch.relay_due.unwrap_or(now));
        watches.table[&from] = Watch {
            used: watch.used,
            spoke: now,
            answers: match watch.unanswered {
                0 => watch.answers,
                1..UNRELAYED => watch.answers.saturating_add(1),
                _ => 0,
            },
            asking_hears: watch.asking_hears,
            ..Watch::default()
        };
    }

    pub(super) fn on_watch_timer(&mut self, cx: &mut Context) {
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

    /// When the next hop is lost because nothing is heard of it and no frame leaves or fails, as
    /// while our own radio sleeps. A probe would not leave either.
    fn stalled_at(&self, hop: Hop, watch: &Watch) -> Option<Time> {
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
    fn doubt_alive(&self, hop: Hop, watch: &Watch) -> Option<Time> {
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
    fn doubt_hears(&self, hop: Hop, watch: &Watch) -> Option<Time> {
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
    fn speech_due(&self, hop: Hop, watch: &Watch) -> Option<Time> {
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

    fn hello_gap(&self, hop: Hop) -> Option<Duration> {
        let config = &self.config;
        // Any broadcast puts a hello off, so a busy neighbour may never have sent one.
        let neighbour = self.links.neighbours.get(&hop);
        neighbour
            .and_then(|neighbour| neighbour.hello_gap)
            .or(config.enable_hello.then_some(config.hello_interval))
    }

    /// How much of a wait that experience suggests is granted. Without link-layer feedback
    /// nothing else would notice a break, so there probes go out at once.
    fn tolerance(&self, hop: Hop, suggested: Duration) -> Duration {
        let least = self.config.queueing_allowance();
        if !self.has_feedback(hop) {
            return least;
        }
        let silence = self.usual_silence(hop).unwrap_or_default();
        let most = self.config.active_route_timeout.max(silence * 2);
        suggested.min(most).max(least)
    }

    fn promise(&self, hop: Hop) -> Option<Duration> {
        self.links.neighbours.get(&hop)?.promise
    }
}
