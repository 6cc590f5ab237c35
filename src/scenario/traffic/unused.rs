//! Settings that the run's traffic leaves idle.

use super::{Flow, Protocol, end, sources};
use crate::scenario::unused::{Facts, Family, Idle, model_of};

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["Application", "Client", "Server", "PacketSink", "Ping"], &[],
        "the scenario has sources of its own; see source-rate and packet-size"),
];

pub(super) fn idle(facts: &Facts, name: &str) -> Option<Idle> {
    let (settings, flows) = (facts.settings, &facts.flows);
    let (traffic, end) = (settings.traffic(), end(settings));
    let has_flow = |tcp| flows.iter().any(|flow| flow.protocol.is_tcp() == tcp);
    let fetches = flows.iter().any(|flow| flow.protocol == Protocol::Fetch);
    let sending_ends = format!("sending ends at {end} s");
    Idle::because(match name {
        "source-rate" if !has_flow(false) => "no flow is UDP",
        "transfer-size" if !has_flow(true) && traffic.transfer_size > 0 => "no flow is TCP",
        "fetch-pause" | "fetch-timeout" if !fetches => "no flow is a fetch",
        "keepalive" if !settings.has_nat() => "nat is off",
        "keepalive" if !flows.iter().any(Flow::is_download) => "no flow is a download",
        "traffic" if sources(settings) == 0 => "sources is 0",
        "packet-size" | "cool-down" | "traffic-start" | "traffic-spread" if flows.is_empty() => {
            "there are no flows"
        }
        "traffic-start" | "traffic-spread" if flows.iter().all(|flow| flow.period.is_some()) => {
            "every flow has a start of its own"
        }
        "traffic-start" if traffic.traffic_start >= end => &sending_ends,
        "flows" => {
            let late = |flow: &&Flow| flow.period.is_some_and(|period| period.from >= end);
            return Idle::items(traffic.flows.iter().filter(late), sending_ends);
        }
        _ if model_of(name)?.starts_with("Tcp") && !has_flow(true) => "no flow is TCP",
        _ => return Idle::among(FAMILIES, name),
    })
}
