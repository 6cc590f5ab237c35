//! Every next hop in use owes signs that it routes (RFC 3561, section 6.10). One that is overdue
//! is probed, and lost if it stays silent.

mod deadlines;
mod rounds;

use self::rounds::Round;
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
}
