//! The flows that the settings ask for.

mod checks;
mod syntax;
mod unused;

use super::Resolved;
use super::concern::{Checked, Concern};
use super::resolved::Values;
use super::syntax::{MAX_SECONDS, Station};
use super::table::{choice, parameters};
use super::unused::{Facts, Idle};
use super::value::Kind::{Bytes, Number};
use super::value::{SECONDS, count, list, one, structured};
use crate::quantity::Unit;
use crate::scenario::bridge::outcome::ffi::Outcome;
use crate::scenario::bridge::traffic::ffi;
use syntax::SourceRate;
pub(super) use syntax::{Flow, Protocol};

// Bytes, from the peaks of runs of 1 ms on ns-3.37.
const UDP_FLOW: u64 = 4_000;
const TCP_FLOW: u64 = 9_400;

/// Bytes, where `transfer-size` sets no limit.
const USUAL_FETCH: u64 = 100_000;

choice! {
    /// What each source does.
    enum Pattern {
        UdpUpload = "udp-upload",
        UdpDownload = "udp-download",
        UdpLocal = "udp-local",
        UdpEcho = "udp-echo",
        TcpUpload = "tcp-upload",
        TcpDownload = "tcp-download",
        TcpLocal = "tcp-local",
        Fetch = "fetch",
    }
}

parameters! {
    /// Who sends what, and when.
    struct Traffic {
        sources: Option<u32> = "sources", "all", structured(&["all"], "a whole number", count),
            "Nodes that have one flow each, counted from n0";
        traffic: Pattern = "traffic", "udp-upload", Pattern::KIND, "The kind of those flows";
        flows: Vec<Flow> = "flows", "none",
            structured(&["none"], "a list of PROTOCOL:FROM-TO@START-STOP such as tcp:h0-n2@5, udp:n0-n1, echo:n1-h0 or fetch:n3-h1", list::<Flow>),
            "Further flows, one by one";
        packet_size: u32 = "packet-size", "512", Bytes(1, 2000), "Bytes of payload in a UDP packet or a TCP segment";
        source_rate: SourceRate = "source-rate", "10",
            structured(&[], "0.001 to 100000 packets a second, or a rate such as 20kbps", one::<SourceRate>),
            "How fast a UDP flow sends";
        transfer_size: u64 = "transfer-size", "0", Bytes(0, u64::MAX), "Bytes that a TCP flow sends or one fetch gets; 0 is no limit, or for a fetch 100 kB";
        fetch_pause: f64 = "fetch-pause", "1", SECONDS, "Time from the end of a fetch to the start of the next";
        fetch_timeout: f64 = "fetch-timeout", "30", Number(0.001, MAX_SECONDS, Unit::SECOND),
            "A fetch fails when it has got no further for this long";
        keepalive: f64 = "keepalive", "1", Number(0.01, MAX_SECONDS, Unit::SECOND),
            "With NAT, a node that downloads sends a keepalive when it has heard nothing for this long";
        traffic_start: f64 = "traffic-start", "0.5", SECONDS, "Earliest start of a flow";
        traffic_spread: f64 = "traffic-spread", "1", SECONDS, "Flows start at random within this time";
        cool_down: f64 = "cool-down", "0", SECONDS, "Time at the end in which flows send nothing new";
    }
}

fn sources(settings: &Resolved) -> u32 {
    settings
        .traffic()
        .sources
        .unwrap_or(settings.movement().nodes)
}

/// One flow for each source, then those listed in `flows`.
///
/// Nodes are placed at random, so taking sources and hosts in turn is as good as drawing them,
/// and a flow keeps its name from seed to seed.
pub(super) fn flows(settings: &Resolved) -> Vec<Flow> {
    let (nodes, hosts) = (settings.movement().nodes, settings.wired().hosts);
    let traffic = settings.traffic();
    let flow = |index: u32| {
        let (node, host) = (Station::Node(index), Station::Host(index % hosts));
        let other = Station::Node((index + nodes / 2) % nodes);
        let (protocol, from, to) = match traffic.traffic {
            Pattern::UdpUpload => (Protocol::Udp, node, host),
            Pattern::UdpDownload => (Protocol::Udp, host, node),
            Pattern::UdpLocal => (Protocol::Udp, node, other),
            Pattern::UdpEcho => (Protocol::Echo, node, host),
            Pattern::TcpUpload => (Protocol::Tcp, node, host),
            Pattern::TcpDownload => (Protocol::Tcp, host, node),
            Pattern::TcpLocal => (Protocol::Tcp, node, other),
            Pattern::Fetch => (Protocol::Fetch, node, host),
        };
        Flow {
            protocol,
            from,
            to,
            period: None,
        }
    };
    let listed = traffic.flows.iter().copied();
    (0..sources(settings)).map(flow).chain(listed).collect()
}

/// When flows stop sending.
fn end(settings: &Resolved) -> f64 {
    settings.general().duration - settings.traffic().cool_down
}

impl Traffic {
    pub fn plan(&self, settings: &Resolved) -> ffi::Traffic {
        let end = end(settings);
        let usual_start = (self.traffic_start, self.traffic_spread);
        let planned = |flow: Flow| {
            let (start, spread) = flow.period.map_or(usual_start, |period| (period.from, 0.0));
            let until = flow.period.and_then(|period| period.until);
            ffi::Flow {
                kind: match flow.protocol {
                    Protocol::Udp => ffi::FlowKind::Udp,
                    Protocol::Echo => ffi::FlowKind::Echo,
                    Protocol::Tcp => ffi::FlowKind::Tcp,
                    Protocol::Fetch => ffi::FlowKind::Fetch,
                },
                from: end_point(flow.from),
                to: end_point(flow.to),
                start,
                spread,
                stop: until.map_or(end, |until| until.min(end)),
            }
        };
        ffi::Traffic {
            flows: flows(settings).into_iter().map(planned).collect(),
            packet_size: self.packet_size,
            packet_interval: self.source_rate.packets_a_second(self.packet_size).recip(),
            transfer_size: self.transfer_size,
            fetch_size: match self.transfer_size {
                0 => USUAL_FETCH,
                size => size,
            },
            fetch_pause: self.fetch_pause,
            fetch_timeout: self.fetch_timeout,
            keepalive: self.keepalive,
        }
    }
}

fn end_point(station: Station) -> ffi::EndPoint {
    let (Station::Node(index) | Station::Gateway(index) | Station::Host(index)) = station;
    ffi::EndPoint {
        wired: matches!(station, Station::Host(_)),
        index,
    }
}

impl Concern for Traffic {
    fn implied(&self, _: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        match given.contains_key("flows") && !self.flows.is_empty() {
            true => vec![("sources", "0".to_owned())],
            false => Vec::new(),
        }
    }

    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[("ns3::TcpSocket::SegmentSize", "packet-size")]
    }

    fn check(&self, settings: &Resolved) -> Checked {
        checks::check(settings)
    }

    fn bytes(&self, settings: &Resolved) -> u64 {
        let flows = flows(settings).into_iter();
        flows
            .map(|flow| {
                if flow.protocol.is_tcp() {
                    TCP_FLOW
                } else {
                    UDP_FLOW
                }
            })
            .sum()
    }

    fn idle(&self, facts: &Facts, name: &str) -> Option<Idle> {
        unused::idle(facts, name)
    }

    fn findings(&self, settings: &Resolved, outcome: &Outcome) -> Vec<String> {
        let wired = settings.wired();
        let (lacks, means) = match wired.nat {
            true => ("NAT", "nat"),
            false => ("home agent", "mobile-ip"),
        };
        let lacks_way_back = (wired.mobile_ip || wired.nat) && settings.uses_peer();
        let lost_its_way = outcome.drops.iter().any(|drop| drop.name == "no_route");
        let suffers = lacks_way_back
            && lost_its_way
            && settings.movement().gateways > 1
            && flows(settings).iter().any(Flow::comes_from_a_host);
        Vec::from_iter(suffers.then(|| {
            format!(
                "{} has no {lacks}, so it cannot carry a host's packets to a node that is cut \
                 off from the first working gateway; the schemes can, with {means}",
                settings.general().routing
            )
        }))
    }
}
