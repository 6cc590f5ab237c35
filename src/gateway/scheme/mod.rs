//! Discovery schemes. To add one, write its file and name it in `register!`.
//!
//! A [`Discovery`] is a value of the attribute, and starts a [`Scheme`] for each node. The published
//! ones only set the policy of [`Flooding`]; one with state of its own wraps that.

mod adaptive;
mod discovery;
mod flooding;

pub use adaptive::Adaptive;
pub use discovery::{Answer, Discovery, Progress, names};
pub use flooding::{Flooding, Hybrid, Interactive, Proactive, Reactive};

use super::{Alternative, Config, Shared, Target};
use crate::io::{Context, Datagram, Hop, Origin, PacketId, Time};
use crate::wire::{Message, Trailer};
use std::net::Ipv4Addr;

crate::register! {
    /// The default comes first.
    pub const SCHEMES: &[&dyn Discovery] = [
        Interactive,
        Reactive,
        Proactive,
        Hybrid,
        Adaptive,
    ];
}

/// A control message from a neighbour.
#[derive(Clone, Debug)]
pub struct Received {
    pub from: Hop,
    pub ttl: u8,
    pub message: Message,
    pub trailer: Trailer,
}

/// A report of the link layer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum LinkEvent {
    /// A frame was decoded, whoever it was for. `from` is `None` if its sender is not known.
    Overheard {
        from: Option<Hop>,
        packet: Option<PacketId>,
    },
    Acknowledged(Hop),
    /// A frame reached the retry limit.
    Failed(Hop),
}

/// A data packet that a neighbour has handed to this node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brought {
    pub from: Hop,
    pub source: Ipv4Addr,
    /// `None` if it was for this node, or left by a wired route that is not ours.
    pub destination: Option<Ipv4Addr>,
}

/// A scheme's view of which gateway to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    /// The metric ranks the offers.
    None,
    /// This one while its offer holds, and otherwise the metric's.
    Prefer(Ipv4Addr),
    /// This one, so many hops away, or none at all. The scheme steers the packets to it.
    Take(Option<(Ipv4Addr, u8)>),
}

impl Advice {
    pub fn gateway(self) -> Option<Ipv4Addr> {
        match self {
            Self::Prefer(gateway) | Self::Take(Some((gateway, _))) => Some(gateway),
            Self::None | Self::Take(None) => None,
        }
    }
}

/// Whether a packet that has a next hop leaves the send buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    Now,
    /// Packets for other targets may.
    Later,
    /// No packet is to join that interface's queue.
    InterfaceFull,
}

/// One node's way of finding gateways, and perhaps of getting packets to them.
///
/// The four methods without a default are passed on to a [`Flooding`], which also runs plain AODV.
#[allow(unused_variables)]
pub trait Scheme: Send + Sync {
    /// Every control message comes here, AODV's too.
    fn on_message(&mut self, cx: &mut Context, shared: &mut Shared, received: Received);

    /// Some timer of the node is due. Ask `cx.is_due` for each of the scheme's, which also keeps
    /// those running that are not.
    fn on_timer(&mut self, cx: &mut Context, shared: &mut Shared);

    /// Ends each event that may have changed something, after the gateway has been chosen and
    /// waiting packets have left.
    fn settle(&mut self, cx: &mut Context, shared: &mut Shared);

    /// The metric wants fresh offers. The node's gateway is `hops` away.
    fn survey(&mut self, cx: &mut Context, shared: &mut Shared, hops: u8);

    /// Whether it needs overheard frames, and `Shared::gauges` kept up.
    fn listens(&self) -> bool {
        false
    }

    fn on_link(&mut self, cx: &mut Context, shared: &mut Shared, event: LinkEvent) {}

    /// An interface or the uplink has come or gone.
    fn on_interfaces(&mut self, cx: &mut Context, shared: &mut Shared) {}

    /// The node has a packet for the Internet in hand.
    fn on_carrying(&mut self, cx: &mut Context, shared: &mut Shared) {}

    /// Comes after the verdict on the packet, and only if the neighbour is known.
    fn on_data(&mut self, now: Time, shared: &mut Shared, brought: Brought) {}

    /// A data packet has arrived for this node.
    fn on_delivered(&mut self, cx: &mut Context, shared: &mut Shared, source: Ipv4Addr) {}

    fn gateway(&self, shared: &Shared) -> Advice {
        Advice::None
    }

    /// Whether the methods below route packets for `target`, in place of AODV's table and RREQs.
    fn steers(&self, now: Time, shared: &Shared, target: Target) -> bool {
        false
    }

    /// The next hops that the scheme keeps beside AODV's table.
    fn routes(&self, now: Time, shared: &Shared) -> Vec<(Target, Hop)> {
        Vec::new()
    }

    /// The ways among which the scheme chooses by itself; `None` if the metric ranks the offers.
    fn alternatives(&self, now: Time, shared: &Shared) -> Option<Vec<Alternative>> {
        None
    }

    /// Whether they have shown that `address` is in the MANET, though AODV has no route to it.
    fn has_met(&self, now: Time, address: Ipv4Addr) -> bool {
        false
    }

    /// Whether they route this very packet, for a target that the scheme steers.
    fn takes(&self, now: Time, shared: &Shared, datagram: &Datagram, target: Target) -> bool {
        true
    }

    /// Such a packet is in hand, whether or not it can leave. Returns whether the scheme has sent
    /// a message that must go first.
    fn on_wanted(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        datagram: &Datagram,
        target: Target,
    ) -> bool {
        false
    }

    /// Without one a packet waits in the send buffer.
    fn next_hop(&self, now: Time, shared: &Shared, target: Target) -> Option<Hop> {
        None
    }

    /// Whether a packet may join the `queued` ones on their way to `hop`, rather than wait.
    fn admits(
        &self,
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        target: Target,
        hop: Hop,
        queued: u32,
    ) -> Admission {
        Admission::Now
    }

    /// Whether another node's packet is treated like one of ours. If not it has no route.
    fn relays(&self, now: Time, shared: &Shared, datagram: &Datagram, target: Target) -> bool {
        true
    }

    /// Whether a packet that reached the MAC's retry limit is sent again.
    fn retries(&self, shared: &Shared, datagram: &Datagram) -> bool {
        false
    }

    /// Whether a packet of this node must have its IP identification before it is routed.
    fn needs_finished(&self, shared: &Shared, datagram: &Datagram, target: Target) -> bool {
        false
    }

    /// A packet leaves for the hop that `next_hop` named.
    fn on_sent(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        datagram: &Datagram,
        target: Target,
        hop: Hop,
    ) {
    }
}

/// The next hop toward one gateway, while it can be used.
pub(super) fn hop_to(
    now: Time,
    shared: &Shared,
    scheme: &dyn Scheme,
    gateway: Ipv4Addr,
) -> Option<Hop> {
    let target = Target::Gateway(gateway);
    if scheme.steers(now, shared, target) {
        return scheme.next_hop(now, shared, target);
    }
    Some(shared.offers(now).route(gateway)?.hop)
}

/// Whether the scheme or the metric has a use for `Shared::gauges`.
pub(super) fn reads_gauges(scheme: &dyn Scheme, config: &Config) -> bool {
    scheme.listens() || config.metric().needs(config).cost
}

/// Where a packet for `destination` has to go, by what AODV and the scheme know.
pub(super) fn locate(
    now: Time,
    shared: &Shared,
    scheme: &dyn Scheme,
    destination: Ipv4Addr,
    origin: Origin,
) -> Target {
    match shared.locate(now, destination, origin) {
        Target::AnyGateway if scheme.has_met(now, destination) => Target::Node(destination),
        target => target,
    }
}
