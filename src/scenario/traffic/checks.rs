//! Traffic that cannot be simulated.

use super::syntax::MAX_PACKET_RATE;
use super::{Pattern, Protocol};
use crate::quantity::{self, Unit};
use crate::scenario::bridge::traffic::ffi::FlowKind;
use crate::scenario::concern::{Checked, exists, refuse};
use crate::scenario::{Resolved, traffic};

/// Each flow has a port of its own.
const MAX_FLOWS: usize = 30_000;
/// A run of so many UDP packets takes hours even if all are dropped at their source.
const MAX_PACKETS: f64 = 1e9;
/// Bytes that number the packets of an echo flow.
const ECHO_NUMBER: u32 = 4;

pub(super) fn check(settings: &Resolved) -> Checked {
    flows(settings)?;
    tcp_buffers(settings)?;
    limits(settings)
}

fn flows(settings: &Resolved) -> Checked {
    let (nodes, sources) = (settings.movement().nodes, traffic::sources(settings));
    if sources > nodes {
        return refuse(
            "sources",
            format!("cannot be {sources}; allowed: all, or 0 to nodes, {nodes}"),
        );
    }
    let local = matches!(
        settings.traffic().traffic,
        Pattern::UdpLocal | Pattern::TcpLocal
    );
    if sources > 0 && nodes < 2 && local {
        return refuse("traffic", "local traffic needs at least 2 nodes");
    }
    for flow in &settings.traffic().flows {
        exists(settings, "flows", flow.from)?;
        exists(settings, "flows", flow.to)?;
    }
    let flows = traffic::flows(settings);
    let size = settings.traffic().packet_size;
    if size < ECHO_NUMBER && flows.iter().any(|flow| flow.protocol == Protocol::Echo) {
        return refuse(
            "packet-size",
            format!(
                "cannot be {size} with an echo flow, whose packets carry their number; allowed: \
                 at least {ECHO_NUMBER}"
            ),
        );
    }
    match flows.iter().find(|flow| flow.comes_from_a_host()) {
        Some(flow) if settings.general().routing == "aodv" => refuse(
            "routing",
            format!(
                "ns-3's AODV cannot carry {flow}, because it has no gateways; allowed with aodv: \
                 UDP uploads and traffic between nodes"
            ),
        ),
        _ => Ok(()),
    }
}

/// The TCP of ns-3.39 and older crashes if a loss finds the receiver's window exactly full and
/// more data waiting, which takes a send buffer larger than the receive buffer.
fn tcp_buffers(settings: &Resolved) -> Checked {
    const SEND: &str = "ns3::TcpSocket::SndBufSize";
    const RECEIVE: &str = "ns3::TcpSocket::RcvBufSize";
    const USUAL_SIZE: u64 = 131_072;
    let size = |name| {
        settings.get(name).map_or(Some(USUAL_SIZE), |size| {
            quantity::whole(size, Some(Unit::BYTE)).ok()
        })
    };
    let uses_tcp = traffic::flows(settings)
        .iter()
        .any(|flow| flow.protocol.is_tcp());
    match (size(SEND), size(RECEIVE)) {
        (Some(send), Some(receive)) if uses_tcp && send > receive => refuse(
            if settings.get(RECEIVE).is_some() {
                RECEIVE
            } else {
                SEND
            },
            format!(
                "a send buffer of {send} bytes with a receive buffer of {receive} can crash \
                 ns-3's TCP; allowed: SndBufSize at most RcvBufSize"
            ),
        ),
        _ => Ok(()),
    }
}

/// Sizes that no one setting exceeds, but that several make together.
fn limits(settings: &Resolved) -> Checked {
    let traffic = settings.traffic();
    let flows = traffic.plan(settings).flows;
    if flows.len() > MAX_FLOWS {
        let message = format!("there are {}; allowed: at most {MAX_FLOWS}", flows.len());
        return refuse("flows", message);
    }

    let (given, size) = (traffic.source_rate, traffic.packet_size);
    let rate = given.packets_a_second(size);
    let udp = || {
        flows
            .iter()
            .filter(|flow| matches!(flow.kind, FlowKind::Udp | FlowKind::Echo))
    };
    let seconds: f64 = udp().map(|flow| (flow.stop - flow.start).max(0.0)).sum();
    let message = if udp().next().is_some() && rate > MAX_PACKET_RATE {
        format!(
            "{given} with packet-size {size} is {rate:.0} packets a second; allowed: at most \
             {MAX_PACKET_RATE}"
        )
    } else if rate * seconds > MAX_PACKETS {
        format!(
            "at {given} the UDP flows send {:.0} packets in a duration of {} s; allowed: at most \
             {MAX_PACKETS} in a run",
            rate * seconds,
            settings.general().duration,
        )
    } else {
        return Ok(());
    };
    refuse("source-rate", message)
}
