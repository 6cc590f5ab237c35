//! The results of a run, as `--json` prints them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Resolved;
use super::parameters::Parameter;
use super::syntax::Station;
use super::value::Kind;
use crate::scenario::bridge::outcome::ffi;

/// Raised only when a key is removed or changes its meaning.
const FORMAT: u32 = 1;

/// One run's results. The manual defines each; `None` is a figure that has no value in this run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub ipdr: Option<f64>,
    pub delay_ms: Option<f64>,
    pub nco: Option<f64>,
    pub delay_median_ms: Option<f64>,
    pub delay_p95_ms: Option<f64>,
    pub gateway_delay_ms: Option<f64>,
    pub throughput_kbps: f64,
    pub fairness: Option<f64>,
    pub handoffs: Option<u64>,
    pub control_packets: u64,
    pub byte_overhead: Option<f64>,
    pub signalling_overhead: Option<f64>,
    pub data_transmissions: u64,
    pub generated: u64,
    pub delivered: u64,
    pub dropped: u64,
    pub under_way: u64,
    /// What the four counts above, each taken by itself, fail to explain.
    pub unaccounted: i64,
    pub drops: BTreeMap<String, u64>,
    pub control: BTreeMap<String, u64>,
    pub gateways: Vec<GatewayReport>,
    pub flows: Vec<FlowReport>,
    pub setup: Setup,
    pub parameters: BTreeMap<String, Value>,
    pub versions: Versions,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GatewayReport {
    pub name: String,
    pub address: String,
    pub packets: u64,
    pub outbound: u64,
    pub inbound: u64,
    pub delay_ms: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowReport {
    pub name: String,
    pub start_s: f64,
    pub generated: u64,
    pub delivered: u64,
    pub ipdr: Option<f64>,
    pub delay_ms: Option<f64>,
    pub gateway_delay_ms: Option<f64>,
    pub bytes: u64,
    pub throughput_kbps: Option<f64>,
    pub completed_s: Option<f64>,
}

/// The help that the routing got, which a fair comparison has to state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// `filled` or `dynamic`.
    pub arp: String,
    /// How a node finds a gateway: `discovery`, `nearest` or `hna`.
    pub gateway_choice: String,
    pub home_agent: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Versions {
    pub format: u32,
    pub ns3: String,
    pub module: String,
}

impl Report {
    pub(crate) fn new(settings: &Resolved, outcome: &ffi::Outcome) -> Self {
        let totals = &outcome.totals;
        let flows = flows(settings, &outcome.flows);
        let dropped = outcome.drops.iter().map(|drop| drop.count).sum();
        let measured = settings.general().duration - settings.general().warm_up;
        let control_bytes = totals.control_bytes as f64;
        Self {
            ipdr: defined(totals.ipdr),
            delay_ms: defined(totals.delay * 1e3),
            nco: defined(totals.nco),
            delay_median_ms: defined(totals.delay_median * 1e3),
            delay_p95_ms: defined(totals.delay_p95 * 1e3),
            gateway_delay_ms: mean_ms(outcome.gateways.iter().map(|gateway| &gateway.outbound)),
            throughput_kbps: kilobits(flows.iter().map(|flow| flow.bytes).sum()) / measured,
            fairness: jain(flows.iter().filter_map(|flow| flow.throughput_kbps)),
            handoffs: (!settings.uses_peer()).then_some(outcome.handoffs),
            control_packets: totals.control_packets,
            byte_overhead: defined(control_bytes / (control_bytes + totals.data_bytes as f64)),
            signalling_overhead: defined(
                totals.control_packets as f64 / totals.data_transmissions as f64,
            ),
            data_transmissions: totals.data_transmissions,
            generated: totals.generated,
            delivered: totals.delivered,
            dropped,
            under_way: outcome.under_way,
            unaccounted: totals.generated as i64
                - (totals.delivered + dropped + outcome.under_way) as i64,
            drops: by_name(&outcome.drops),
            control: by_name(&outcome.control),
            gateways: (0..).zip(&outcome.gateways).map(gateway).collect(),
            flows,
            setup: setup(settings),
            parameters: settings.pairs().map(typed).collect(),
            versions: Versions {
                format: FORMAT,
                ns3: outcome.ns3_version.clone(),
                module: env!("CARGO_PKG_VERSION").to_owned(),
            },
        }
    }

    /// One line, without a newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }
}

pub(super) fn defined(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

fn kilobits(bytes: u64) -> f64 {
    bytes as f64 * 8.0 / 1e3
}

pub(super) fn mean_ms<'a>(delays: impl IntoIterator<Item = &'a ffi::Delays>) -> Option<f64> {
    let add = |(packets, seconds), delays: &ffi::Delays| {
        (packets + delays.packets, seconds + delays.seconds)
    };
    let (packets, seconds) = delays.into_iter().fold((0, 0.0), add);
    defined(seconds * 1e3 / packets as f64)
}

/// Jain's index: 1 when all shares are equal, 1/n when one takes everything.
fn jain(shares: impl Iterator<Item = f64>) -> Option<f64> {
    let add =
        |(count, sum, squares), share: f64| (count + 1.0, sum + share, squares + share * share);
    let (count, sum, squares) = shares.fold((0.0, 0.0, 0.0), add);
    defined(sum * sum / (count * squares)).map(|index| index.min(1.0))
}

fn by_name(tallies: &[ffi::Tally]) -> BTreeMap<String, u64> {
    tallies
        .iter()
        .map(|tally| (tally.name.clone(), tally.count))
        .collect()
}

fn gateway((index, counts): (u32, &ffi::GatewayCounts)) -> GatewayReport {
    GatewayReport {
        name: Station::Gateway(index).to_string(),
        address: counts.address.clone(),
        packets: counts.outbound.packets + counts.inbound,
        outbound: counts.outbound.packets,
        inbound: counts.inbound,
        delay_ms: mean_ms([&counts.outbound]),
    }
}

/// The flows' names, of which the second and later of a kind have a number.
pub(super) fn numbered_flow_names(settings: &Resolved) -> Vec<String> {
    let mut seen = BTreeMap::new();
    let numbered = |name: String| {
        let number = seen.entry(name.clone()).or_insert(0);
        *number += 1;
        match number {
            1 => name,
            _ => format!("{name}/{number}"),
        }
    };
    settings.flow_names().into_iter().map(numbered).collect()
}

fn flows(settings: &Resolved, counts: &[ffi::FlowCounts]) -> Vec<FlowReport> {
    let report = |(name, counts): (String, &ffi::FlowCounts)| FlowReport {
        name,
        start_s: counts.start,
        generated: counts.generated,
        delivered: counts.delivered.packets,
        ipdr: defined(counts.delivered.packets as f64 / counts.generated as f64),
        delay_ms: mean_ms([&counts.delivered]),
        gateway_delay_ms: mean_ms([&counts.to_gateway]),
        bytes: counts.bytes,
        throughput_kbps: (counts.active > 0.0).then(|| kilobits(counts.bytes) / counts.active),
        completed_s: defined(counts.completed),
    };
    numbered_flow_names(settings)
        .into_iter()
        .zip(counts)
        .map(report)
        .collect()
}

fn setup(settings: &Resolved) -> Setup {
    let gateway_choice = match settings.general().routing.as_str() {
        "aodv" => "nearest",
        "olsr" => "hna",
        _ => "discovery",
    };
    Setup {
        arp: settings.arp().to_string(),
        gateway_choice: gateway_choice.to_owned(),
        home_agent: settings.has_home_agent(),
    }
}

/// Numbers and flags become JSON's own; everything else stays text.
fn typed((name, text): (&str, &str)) -> (String, Value) {
    let value = match Parameter::find(name).map(|parameter| parameter.kind) {
        Some(Kind::Count(..) | Kind::Number(..) | Kind::Flag) => text.parse().ok(),
        _ => None,
    };
    (name.to_owned(), value.unwrap_or_else(|| text.into()))
}
