//! What passes between a node and whatever runs it.

mod link;

pub use link::{HeardFrame, LinkInfo, LinkReport, SentFrames};

use crate::wire::{DecodeError, Kind, Message, Registration, Trailer};
use std::collections::VecDeque;
use std::net::Ipv4Addr;
use std::time::Duration;

/// Time since the start of the simulation.
pub type Time = Duration;

/// The most that a broadcast is held back, so that neighbours do not repeat it in step.
pub const JITTER: Duration = Duration::from_millis(10);

/// What a node may ask of its surroundings while it handles an event.
pub trait Host {
    /// Uniform in [0, 1).
    fn random(&mut self) -> f64;
    /// Packets waiting to leave by an interface, in its MAC queue and queue disc.
    fn queue_length(&mut self, interface: u32) -> u32;
    /// How many more packets the interface takes before it drops one.
    fn queue_room(&mut self, interface: u32) -> u32;

    /// What the radio has measured of the link to a neighbour, if it measures and knows that one.
    /// The first call for an interface, with any address, starts the measuring.
    fn link(&mut self, _hop: Hop) -> Option<LinkReport> {
        None
    }

    /// The share of its energy that the node had left at about the call before this one.
    /// `None` if it has no battery.
    fn energy_left(&mut self) -> Option<f64> {
        None
    }

    /// Under PathMetric=Custom: the hops that passing this node adds to a path.
    fn node_cost(&mut self) -> f64 {
        0.0
    }

    /// Under PathMetric=Custom: the hops that a link counts for.
    fn link_cost(&mut self, _link: &LinkInfo) -> f64 {
        1.0
    }

    /// Under Selection=Custom: the lowest wins. `None` leaves it to the number of hops.
    /// Tell `Node::on_costs_changed` when an answer would be another.
    fn gateway_cost(&mut self, _gateway: Ipv4Addr) -> Option<f64> {
        None
    }
}

/// A neighbour and the interface that reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hop {
    pub interface: u32,
    pub address: Ipv4Addr,
}

/// A gateway's working interface to the wired side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uplink {
    pub interface: u32,
    pub address: Ipv4Addr,
}

/// Where a data packet came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// This node made it.
    Local,
    /// It came in by a wired interface.
    Wired,
    /// A neighbour handed it on.
    Neighbour,
    /// It came out of a tunnel from inside the MANET.
    Tunnel,
    /// It was taken back from the interface queue after a link broke.
    Requeued,
    /// The link layer gave up on it; it may have arrived all the same.
    Failed,
}

/// A data packet. Its payload stays with the caller, under `handle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datagram {
    pub handle: u64,
    pub origin: Origin,
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    /// Tells packets of one source and destination apart: protocol and fragment offset, and in
    /// the low 16 bits the IP identification.
    pub identity: u64,
    pub ttl: u8,
}

/// What tells a data packet from others when it is overheard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PacketId {
    pub source: Ipv4Addr,
    /// The IP identification.
    pub identification: u16,
}

impl Datagram {
    /// Whether the packet enters the MANET here, so that this node must find its route.
    pub fn is_own(&self) -> bool {
        matches!(self.origin, Origin::Local | Origin::Wired)
    }

    pub fn protocol(&self) -> u8 {
        (self.identity >> 32) as u8
    }

    /// Of a packet that is in no tunnel.
    pub fn is_later_fragment(&self) -> bool {
        (self.identity >> 16) as u16 != 0
    }

    pub fn is_tcp(&self) -> bool {
        self.identity >> 32 == 6
    }

    pub fn id(&self) -> PacketId {
        PacketId {
            source: self.source,
            identification: self.identity as u16,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DropReason {
    /// No route to a destination inside the MANET.
    NoRoute,
    /// A relay knew no gateway.
    NoGateway,
    BufferFull,
    BufferTimeout,
    /// It was queued for a neighbour that was lost, and no other route was at hand.
    LinkBreak,
    /// It came round to the same node again.
    Loop,
    /// It waited for longer than MaxSojourn although there was a route.
    Congestion,
}

/// What to do with a data packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Forward(Hop),
    /// Wrap it in IP-in-IP to `gateway`, and send that to `hop`.
    Tunnel {
        gateway: Ipv4Addr,
        hop: Hop,
    },
    /// Send it to the wired side.
    Uplink,
    /// Keep it: exactly one `Action::Release` will name its handle.
    Hold,
    Drop(DropReason),
}

/// Something that the caller has to do or may want to know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Send an AODV message one hop; to `Ipv4Addr::BROADCAST` for all neighbours.
    Send {
        to: Hop,
        ttl: u8,
        message: Message,
    },
    /// Send a Mobile IP message, routed like data.
    Register {
        to: Ipv4Addr,
        message: Registration,
    },
    /// The verdict on a held packet; never `Verdict::Hold`.
    Release {
        handle: u64,
        verdict: Verdict,
    },
    /// Hand back, as `Origin::Requeued`, what is queued for this neighbour.
    LinkBroken(Hop),
    GatewayChanged {
        from: Option<Ipv4Addr>,
        to: Option<Ipv4Addr>,
    },
    Received {
        from: Ipv4Addr,
        kind: Kind,
    },
    Malformed {
        from: Ipv4Addr,
        error: DecodeError,
    },
}

/// Actions on their way to the caller, and the next deadline.
#[derive(Debug, Default)]
pub struct Outbox {
    ready: VecDeque<(Action, Trailer)>,
    /// In order of time.
    delayed: VecDeque<(Time, (Action, Trailer))>,
    deadline: Option<Time>,
    /// One for each call of `Context::attach` that is under way.
    attachments: Vec<(Trailer, MessageTest)>,
}

type MessageTest = fn(&Message) -> bool;

impl Outbox {
    pub fn pop(&mut self) -> Option<Action> {
        self.pop_with_trailer().map(|(action, _)| action)
    }

    pub fn pop_with_trailer(&mut self) -> Option<(Action, Trailer)> {
        self.ready.pop_front()
    }

    pub fn has_action(&self) -> bool {
        !self.ready.is_empty()
    }

    pub fn deadline(&self) -> Option<Time> {
        self.deadline
            .into_iter()
            .chain(self.delayed.front().map(|(due, _)| *due))
            .min()
    }

    /// Readies the delayed actions that are due, and says whether timers are due as well. If so
    /// the deadline is cleared: every timer that still runs must ask for its time again.
    pub fn expire(&mut self, now: Time) -> bool {
        let due = self.delayed.partition_point(|(time, _)| *time <= now);
        self.ready
            .extend(self.delayed.drain(..due).map(|(_, action)| action));
        self.deadline.take_if(|deadline| *deadline <= now).is_some()
    }

    fn with_trailer(&self, action: Action) -> (Action, Trailer) {
        let mut trailer = Trailer::default();
        for (attached, belongs_on) in &self.attachments {
            if matches!(&action, Action::Send { message, .. } if belongs_on(message)) {
                trailer.merge(attached);
            }
        }
        (action, trailer)
    }
}

/// The surroundings of one event.
pub struct Context<'a> {
    pub now: Time,
    pub host: &'a mut dyn Host,
    pub outbox: &'a mut Outbox,
}

impl Context<'_> {
    pub fn emit(&mut self, action: Action) {
        let action = self.outbox.with_trailer(action);
        self.outbox.ready.push_back(action);
    }

    pub fn emit_jittered(&mut self, action: Action) {
        let due = self.now + self.up_to(JITTER);
        let place = self
            .outbox
            .delayed
            .partition_point(|(time, _)| *time <= due);
        let action = self.outbox.with_trailer(action);
        self.outbox.delayed.insert(place, (due, action));
    }

    /// Puts `trailer` on each message that `send` emits and that it `belongs_on`.
    pub fn attach<T>(
        &mut self,
        trailer: &Trailer,
        belongs_on: MessageTest,
        send: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if trailer.is_empty() {
            return send(self);
        }
        self.outbox.attachments.push((trailer.clone(), belongs_on));
        let outcome = send(self);
        self.outbox.attachments.pop();
        outcome
    }

    /// How many packets have been released toward a neighbour, but are in no interface's queue yet.
    pub(crate) fn released(&self) -> u32 {
        let is_forwarded =
            |verdict: &Verdict| matches!(verdict, Verdict::Forward(_) | Verdict::Tunnel { .. });
        let ready = self.outbox.ready.iter().map(|(action, _)| action);
        let released = ready.filter(
            |action| matches!(action, Action::Release { verdict, .. } if is_forwarded(verdict)),
        );
        released.count() as u32
    }

    /// Asks for the timers to be run no later than `time`.
    pub fn wake_at(&mut self, time: Time) {
        self.outbox.deadline = Some(
            self.outbox
                .deadline
                .map_or(time, |deadline| deadline.min(time)),
        );
    }

    /// Whether `time` has come. If it has not, the timers will be run when it has.
    pub fn is_due(&mut self, time: Time) -> bool {
        if time > self.now {
            self.wake_at(time);
        }
        time <= self.now
    }

    /// The time after `delay`, at which the timers will be run.
    pub fn timer(&mut self, delay: Duration) -> Time {
        self.wake_at(self.now + delay);
        self.now + delay
    }

    /// Like `timer`, after a delay uniform between `low` and `high` times `period`.
    pub fn random_timer(&mut self, period: Duration, low: f64, high: f64) -> Time {
        let delay = period.mul_f64(low + (high - low) * self.host.random());
        self.timer(delay)
    }

    /// A span uniform between zero and `limit`.
    pub fn up_to(&mut self, limit: Duration) -> Duration {
        limit.mul_f64(self.host.random())
    }
}

/// A lifetime as it travels in a message.
pub fn to_millis(span: Duration) -> u32 {
    span.as_millis().try_into().unwrap_or(u32::MAX)
}

pub fn from_millis(millis: u32) -> Duration {
    Duration::from_millis(millis.into())
}
