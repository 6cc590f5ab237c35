//! The results of flows that ask and are answered: fetches and echoes.

use serde::{Deserialize, Serialize};

use super::report::{defined, mean_ms};
use super::traffic::{self, Protocol};
use super::{Report, Resolved};
use crate::scenario::bridge::outcome::ffi::{Exchanges, Outcome};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fetches {
    #[serde(flatten)]
    pub all: FetchFigures,
    pub fetch_time_median_ms: Option<f64>,
    pub fetch_time_p95_ms: Option<f64>,
    pub fetch_flows: Vec<Named<FetchFigures>>,
}

/// Of one flow or of all. Those started are the sum of the other four counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FetchFigures {
    pub fetches_started: u64,
    pub fetches_completed: u64,
    pub fetches_failed: u64,
    pub fetches_interrupted: u64,
    pub fetches_under_way: u64,
    pub fetch_ratio: Option<f64>,
    pub fetch_time_ms: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Echoes {
    #[serde(flatten)]
    pub all: EchoFigures,
    pub rtt_median_ms: Option<f64>,
    pub rtt_p95_ms: Option<f64>,
    pub echo_flows: Vec<Named<EchoFigures>>,
}

/// Of one flow or of all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EchoFigures {
    pub echo_requests: u64,
    pub echo_ratio: Option<f64>,
    pub rtt_ms: Option<f64>,
    pub jitter_ms: Option<f64>,
}

/// One flow's figures, under the name that it has in the report's `flows`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Named<Figures> {
    pub name: String,
    #[serde(flatten)]
    pub figures: Figures,
}

impl Fetches {
    pub(super) fn new(settings: &Resolved, outcome: &Outcome, report: &Report) -> Option<Self> {
        let figures = |flows: &[&Exchanges]| FetchFigures {
            fetches_started: sum(flows, |flow| flow.started),
            fetches_completed: sum(flows, |flow| flow.completed.packets),
            fetches_failed: sum(flows, |flow| flow.failed),
            fetches_interrupted: sum(flows, |flow| flow.interrupted),
            fetches_under_way: sum(flows, |flow| flow.under_way),
            fetch_ratio: completed_share(flows),
            fetch_time_ms: mean_ms(flows.iter().map(|flow| &flow.completed)),
        };
        let (all, fetch_flows) = gather(Protocol::Fetch, settings, outcome, report, figures)?;
        Some(Self {
            all,
            fetch_time_median_ms: defined(outcome.fetch_times.median * 1e3),
            fetch_time_p95_ms: defined(outcome.fetch_times.p95 * 1e3),
            fetch_flows,
        })
    }
}

impl Echoes {
    pub(super) fn new(settings: &Resolved, outcome: &Outcome, report: &Report) -> Option<Self> {
        let figures = |flows: &[&Exchanges]| EchoFigures {
            echo_requests: sum(flows, |flow| flow.started),
            echo_ratio: completed_share(flows),
            rtt_ms: mean_ms(flows.iter().map(|flow| &flow.completed)),
            jitter_ms: mean_ms(flows.iter().map(|flow| &flow.variation)),
        };
        let (all, echo_flows) = gather(Protocol::Echo, settings, outcome, report, figures)?;
        Some(Self {
            all,
            rtt_median_ms: defined(outcome.round_trips.median * 1e3),
            rtt_p95_ms: defined(outcome.round_trips.p95 * 1e3),
            echo_flows,
        })
    }
}

/// The `figures` of all the flows of a protocol together, and of each; `None` if there are none.
fn gather<Figures>(
    protocol: Protocol,
    settings: &Resolved,
    outcome: &Outcome,
    report: &Report,
    figures: impl Fn(&[&Exchanges]) -> Figures,
) -> Option<(Figures, Vec<Named<Figures>>)> {
    let flows = traffic::flows(settings).into_iter();
    let (all, each): (Vec<_>, Vec<_>) = (flows.zip(&report.flows).zip(&outcome.flows))
        .filter(|((flow, _), _)| flow.protocol == protocol)
        .map(|((_, reported), counts)| {
            let name = reported.name.clone();
            let figures = figures(&[&counts.exchanges]);
            (&counts.exchanges, Named { name, figures })
        })
        .unzip();
    (!all.is_empty()).then(|| (figures(&all), each))
}

fn sum(flows: &[&Exchanges], count: impl Fn(&Exchanges) -> u64) -> u64 {
    flows.iter().map(|flow| count(flow)).sum()
}

fn completed_share(flows: &[&Exchanges]) -> Option<f64> {
    let completed = sum(flows, |flow| flow.completed.packets);
    defined(completed as f64 / sum(flows, |flow| flow.started) as f64)
}
