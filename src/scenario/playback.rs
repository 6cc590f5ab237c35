//! A replay with the reasons behind it: where packets were lost, and what each way would cost.

use super::{Replay, Resolved};
use crate::gateway::Forwarding;
use crate::scenario::bridge::ffi::Plan;
use crate::scenario::bridge::outcome::ffi::Outcome;

/// A [`Replay`] and what stands beside it. Programs build a `Replay` by its fields, so it cannot
/// grow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playback {
    pub replay: Replay,
    /// In the order of their frames. They add up to the run's `drops`.
    pub losses: Vec<Loss>,
    /// By frame, then by node, the cheapest first.
    pub ways: Vec<Way>,
    /// A node has at most this many ways in a frame, beside the one in use.
    pub most_ways: usize,
    /// What a way's cost is, in words.
    pub measure: String,
    /// Whether relays pass a packet on toward its source's gateway, and not toward their own.
    pub tunnels: bool,
    /// In seconds. Packets of the warm-up are in no loss.
    pub warm_up: f64,
}

/// The packets that one node dropped for one cause, between a frame and the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// An index into [`Replay::frames`].
    pub frame: usize,
    /// Its name, which may be that of a wired node: `r0`, `h1` or `home-agent`.
    pub node: String,
    pub cause: String,
    pub packets: u64,
}

/// A way to the Internet that a node could take. Nodes are indices into [`Replay::nodes`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Way {
    pub frame: usize,
    pub node: usize,
    pub gateway: Option<u32>,
    pub next_hop: Option<u32>,
    pub hops: Option<u32>,
    /// It may be infinite.
    pub cost: f64,
    pub is_current: bool,
    /// False while taking it could close a loop.
    pub is_usable: bool,
}

/// Keeps a replay's page to some ten megabytes, though a node always has room for a few.
const MAX_WAYS: f64 = 400_000.0;
const FEWEST_WAYS: f64 = 4.0;

impl Playback {
    pub(super) fn most_ways(plan: &Plan) -> usize {
        let frames = (plan.duration / plan.sample_interval).ceil();
        (MAX_WAYS / frames / f64::from(plan.nodes)).max(FEWEST_WAYS) as usize
    }

    pub(super) fn new(settings: &Resolved, plan: &Plan, outcome: &Outcome) -> Self {
        let replay = Replay::new(settings, &outcome.samples);
        let (nodes, last_frame) = (replay.nodes.len(), replay.frames.len() - 1);
        let losses = outcome.losses.iter().map(|loss| Loss {
            frame: last_frame.min(loss.frame as usize),
            node: loss.node.clone(),
            cause: loss.cause.clone(),
            packets: loss.packets,
        });
        let ways = outcome.ways.iter().map(|way| Way {
            frame: way.sample / nodes,
            node: way.sample % nodes,
            gateway: way.gateway.try_into().ok(),
            next_hop: way.next_hop.try_into().ok(),
            hops: (way.hops > 0).then_some(way.hops),
            cost: way.cost,
            is_current: way.is_current,
            is_usable: way.is_usable,
        });
        Self {
            replay,
            losses: losses.collect(),
            ways: ways.collect(),
            most_ways: plan.recording.most_ways,
            measure: measure(settings),
            tunnels: tunnels(settings, plan),
            warm_up: plan.warm_up,
        }
    }
}

fn tunnels(settings: &Resolved, plan: &Plan) -> bool {
    let config = settings.module().gateway;
    let is_set = config.forwarding == Forwarding::Tunnel || config.metric().is_arbitrary();
    !settings.uses_peer() && (is_set || plan.wired.nat)
}

fn measure(settings: &Resolved) -> String {
    match settings.general().routing.as_str() {
        "aodv" => "the distance in metres".to_owned(),
        "olsr" => "the hop count".to_owned(),
        _ => format!(
            "by the metric {}",
            settings.module().gateway.metric().name()
        ),
    }
}
