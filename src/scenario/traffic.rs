//! The flows that the settings ask for.

use super::Resolved;
use super::syntax::{Flow, Station};
use crate::bridge::scenario::ffi;

pub(super) fn sources(settings: &Resolved) -> u32 {
    match settings.text("sources") {
        "all" => settings.value("nodes"),
        _ => settings.value("sources"),
    }
}

/// One flow for each source, then those listed in `flows`.
///
/// Nodes are placed at random, so taking sources and hosts in turn is as good as drawing them,
/// and a flow keeps its name from seed to seed.
pub(super) fn flows(settings: &Resolved) -> Vec<Flow> {
    let (nodes, hosts): (u32, u32) = (settings.value("nodes"), settings.value("hosts"));
    let kind = settings.text("traffic");
    let flow = |index: u32| {
        let (node, host) = (Station::Node(index), Station::Host(index % hosts));
        let (from, to) = if kind.ends_with("upload") {
            (node, host)
        } else if kind.ends_with("download") {
            (host, node)
        } else {
            (node, Station::Node((index + nodes / 2) % nodes))
        };
        Flow {
            tcp: kind.starts_with("tcp"),
            from,
            to,
            period: None,
        }
    };
    (0..sources(settings))
        .map(flow)
        .chain(settings.list("flows"))
        .collect()
}

/// When flows stop sending.
pub(super) fn end(settings: &Resolved) -> f64 {
    settings.value::<f64>("duration") - settings.value::<f64>("cool-down")
}

pub(super) fn plan(settings: &Resolved) -> Vec<ffi::Flow> {
    let end = end(settings);
    let usual_start = (
        settings.value("traffic-start"),
        settings.value("traffic-spread"),
    );
    let planned = |flow: Flow| {
        let (start, spread) = flow.period.map_or(usual_start, |period| (period.from, 0.0));
        let until = flow.period.and_then(|period| period.until);
        ffi::Flow {
            tcp: flow.tcp,
            from: end_point(flow.from),
            to: end_point(flow.to),
            start,
            spread,
            stop: until.map_or(end, |until| until.min(end)),
        }
    };
    flows(settings).into_iter().map(planned).collect()
}

fn end_point(station: Station) -> ffi::EndPoint {
    let (Station::Node(index) | Station::Gateway(index) | Station::Host(index)) = station;
    ffi::EndPoint {
        wired: matches!(station, Station::Host(_)),
        index,
    }
}
