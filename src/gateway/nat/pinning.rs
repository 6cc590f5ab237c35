//! Keeps each of a node's flows with its gateway, and moves it when that is lost.

use super::doubt::Doubt;
use super::flow::{Flags, Flow, Packet, Part, Protocol};
use super::recalled::Recalled;
use super::sessions::Side;
use crate::aodv::Waiting;
use crate::bounded::Map;
use crate::gateway::locate::is_wired_host;
use crate::gateway::scheme::{Scheme, hop_to};
use crate::gateway::{Shared, Target};
use crate::io::{Context, Datagram, Time};
use std::collections::VecDeque;
use std::net::{Ipv4Addr, SocketAddrV4};

/// A flow that had to go to another gateway, where it has another address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LostFlow {
    pub flow: Flow,
    pub from: Ipv4Addr,
    pub to: Ipv4Addr,
}

#[derive(Debug, Default)]
pub struct Pinning {
    /// What this node's packets in the send buffer belong to, by their handles.
    held: Map<u64, (Flow, Flags)>,
    doubts: Map<Ipv4Addr, Doubt>,
    recalled: Recalled,
    lost: VecDeque<LostFlow>,
}

impl Pinning {
    pub fn has_lost_flow(&self) -> bool {
        !self.lost.is_empty()
    }

    pub fn take_lost_flow(&mut self) -> Option<LostFlow> {
        self.lost.pop_front()
    }

    /// The gateway of a packet's flow, if that is one of this node's.
    pub fn gateway(
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        head: &[u8],
    ) -> Option<Ipv4Addr> {
        let flow = shared
            .pins_flows()
            .then(|| flow_of(now, shared, datagram, head).0);
        shared.pins.gateway(now, flow?)
    }

    /// The target of a packet whose payload begins with `head`: `located`, or its flow's gateway.
    pub fn target(
        &mut self,
        now: Time,
        shared: &mut Shared,
        datagram: &Datagram,
        head: &[u8],
        located: Target,
    ) -> Target {
        if !shared.pins_flows() || !datagram.is_own() {
            return located;
        }
        let (flow, flags) = flow_of(now, shared, datagram, head);
        self.remember(shared, datagram.handle, (flow, flags));
        if !located.is_outside() {
            return located;
        }
        if shared.pins.is_reopened(now, flow, flags) {
            shared.pins.remove(flow);
        }
        let best = self.recalled.best(shared);
        pin(now, shared, flow, flags, best).map_or(located, Target::Gateway)
    }

    /// A packet has arrived for this node.
    pub fn on_delivered(&mut self, now: Time, shared: &mut Shared, packet: &Packet) {
        let Some((flow, flags)) = read(packet).filter(|_| shared.pins_flows()) else {
            return;
        };
        let flow = flow.reversed();
        if shared.pins.gateway(now, flow).is_none() && is_wired_host(now, shared, packet.source) {
            // A stranger has used the mapping of another flow, and knows the node by that address.
            let alike =
                |other: &Flow| (other.protocol, other.source) == (flow.protocol, flow.source);
            let other = shared.pins.latest(now, alike);
            if let Some(gateway) = other.and_then(|other| shared.pins.gateway(now, other)) {
                shared.pins.set(now, flow, gateway);
            }
        }
        let gateway = (shared.pins).note(now, &shared.config, flow, Side::Outside, flags);
        if let Some(doubt) = gateway.and_then(|gateway| self.doubts.get_mut(&gateway)) {
            doubt.allay(now);
        }
    }

    /// Comes after the gateway has been chosen, and before waiting packets leave.
    pub fn settle(&mut self, cx: &mut Context, shared: &mut Shared, scheme: &mut dyn Scheme) {
        shared.pins.wants_gateway = false;
        if !shared.pins_flows() {
            self.doubts.clear();
            return;
        }
        self.recalled.settle(cx, shared, scheme);
        let (now, scheme, best) = (cx.now, &*scheme, self.recalled.best(shared));
        if shared.waits_for_gateway() {
            self.retarget(shared, Target::AnyGateway, |shared, flow, flags| {
                pin(now, shared, flow, flags, best)
            });
        }
        let awaited = awaited_gateways(shared);
        let patience = shared.config.nat_patience;
        let is_in_reach = |shared: &Shared, gateway| hop_to(now, shared, scheme, gateway).is_some();
        self.doubts.retain(|gateway, doubt| {
            !is_in_reach(shared, *gateway)
                && (doubt.wanted + patience >= now || has_waited(shared, *gateway, now))
        });
        for gateway in awaited {
            if !is_in_reach(shared, gateway) {
                self.await_gateway(cx, shared, scheme, gateway);
            }
        }
    }

    /// Packets wait for a gateway that is out of reach.
    fn await_gateway(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        scheme: &dyn Scheme,
        gateway: Ipv4Addr,
    ) {
        let (now, patience) = (cx.now, shared.config.nat_patience);
        let current = shared.choice.current();
        let rival = current.filter(|current| *current != gateway);
        let doubt = self.doubts.entry(gateway).or_insert(Doubt::new(now));
        doubt.wanted = now;
        if doubt.is_lost(cx, patience, rival.is_some())
            && let Some(rival) = rival
        {
            self.move_waiting_flows(now, shared, gateway, rival);
            // The rival may have to be asked for too.
            cx.wake_at(now);
        } else if current.is_none() {
            doubt.leave_to_scheme();
            shared.pins.wants_gateway = true;
        } else if !scheme.steers(now, shared, Target::Gateway(gateway)) {
            doubt.search(cx, shared, gateway);
            if rival.is_some() {
                self.recalled.note(gateway);
            }
        }
    }

    /// Flows that have nothing to send stay, since their gateway may be back before they have.
    fn move_waiting_flows(&mut self, now: Time, shared: &mut Shared, from: Ipv4Addr, to: Ipv4Addr) {
        let mut lost = Vec::new();
        self.retarget(shared, Target::Gateway(from), |shared, flow, flags| {
            if shared.pins.gateway(now, flow) == Some(from) {
                lost.extend((shared.pins.is_open(now, flow)).then_some(LostFlow {
                    flow,
                    from,
                    to,
                }));
                shared.pins.shift(flow, to);
            }
            pin(now, shared, flow, flags, Some(to))
        });
        tracing::info!(%from, %to, flows = lost.len(), "gateway lost");
        self.lost.extend(lost);
    }

    /// Gives each of this node's packets that wait for `old` the gateway that `choose` names.
    fn retarget(
        &self,
        shared: &mut Shared,
        old: Target,
        mut choose: impl FnMut(&mut Shared, Flow, Flags) -> Option<Ipv4Addr>,
    ) {
        let mut index = 0;
        while let Some(waiting) = shared.aodv.buffer.get(index) {
            let datagram = &waiting.datagram;
            if datagram.is_own() && Target::of(&waiting) == old {
                // It has waited since before NAT was turned on.
                let unknown = (portless(datagram), Flags::default());
                let (flow, flags) = *self.held.get(&datagram.handle).unwrap_or(&unknown);
                if let Some(gateway) = choose(shared, flow, flags) {
                    shared.aodv.buffer.retarget_at(index, gateway);
                }
            }
            index += 1;
        }
    }

    /// The send buffer does not tell when a packet leaves it, so the others are swept out at times.
    fn remember(&mut self, shared: &Shared, handle: u64, what: (Flow, Flags)) {
        let buffer = &shared.aodv.buffer;
        if buffer.is_empty() {
            self.held.clear();
        } else if self.held.len() > 2 * shared.aodv.config.max_queue_len as usize {
            let handles = buffer.iter().map(|waiting| waiting.datagram.handle);
            let kept = handles.filter_map(|handle| Some((handle, *self.held.get(&handle)?)));
            self.held = kept.collect();
        }
        self.held.insert(handle, what);
    }
}

/// Notes a packet that a flow sends, and returns its gateway. A new flow takes the `best`.
fn pin(
    now: Time,
    shared: &mut Shared,
    flow: Flow,
    flags: Flags,
    best: Option<Ipv4Addr>,
) -> Option<Ipv4Addr> {
    let (pins, config) = (&mut shared.pins, &shared.config);
    if let Some(gateway) = pins.note(now, config, flow, Side::Inside, flags) {
        return Some(gateway);
    }
    pins.set(now, flow, best?);
    pins.note(now, config, flow, Side::Inside, flags)
}

fn pinned_to(waiting: &Waiting) -> Option<Ipv4Addr> {
    match Target::of(waiting) {
        Target::Gateway(gateway) if waiting.datagram.is_own() => Some(gateway),
        _ => None,
    }
}

fn awaited_gateways(shared: &Shared) -> Vec<Ipv4Addr> {
    let mut gateways = Vec::new();
    for gateway in shared.aodv.buffer.iter().filter_map(pinned_to) {
        if !gateways.contains(&gateway) {
            gateways.push(gateway);
        }
    }
    gateways
}

/// Whether a packet has been waiting for `gateway` since before `now`.
fn has_waited(shared: &Shared, gateway: Ipv4Addr, now: Time) -> bool {
    let mut buffer = shared.aodv.buffer.iter();
    buffer.any(|waiting| pinned_to(waiting) == Some(gateway) && waiting.since < now)
}

fn read(packet: &Packet) -> Option<(Flow, Flags)> {
    Some(match packet.read().ok()? {
        (flow, Part::Data(flags)) => (flow, flags),
        (flow, _) => (flow, Flags::default()),
    })
}

/// A later fragment has no ports, and follows the last packet between the same two hosts.
fn flow_of(now: Time, shared: &Shared, datagram: &Datagram, head: &[u8]) -> (Flow, Flags) {
    let (packet, bare) = (Packet::of(datagram, head), portless(datagram));
    if !datagram.is_later_fragment() {
        return read(&packet).unwrap_or((bare, Flags::default()));
    }
    let hosts = |flow: &Flow| (flow.protocol, *flow.source.ip(), *flow.destination.ip());
    let alike = |flow: &Flow| *flow != bare && hosts(flow) == hosts(&bare);
    let flow = shared.pins.latest(now, alike).unwrap_or(bare);
    (flow, Flags::default())
}

fn portless(datagram: &Datagram) -> Flow {
    Flow {
        protocol: Protocol::from_number(datagram.protocol()).unwrap_or(Protocol::Udp),
        source: SocketAddrV4::new(datagram.source, 0),
        destination: SocketAddrV4::new(datagram.destination, 0),
    }
}
