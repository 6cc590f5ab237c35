//! Snapshots of a run, from which it can be played back.

use serde::{Deserialize, Deserializer, Serialize};

use super::Resolved;
use super::general::General;
use super::movement::Area;
use super::syntax::Station;
use crate::scenario::bridge::ffi::Plan;
use crate::scenario::bridge::outcome::ffi;

/// Where everyone was and whom they sent through, at even intervals.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    /// The preset, routing and seed, in words.
    pub title: String,
    /// The area in metres. Scripted moves and mobility files may leave it.
    pub width: f64,
    pub height: f64,
    /// The radio's range in metres.
    pub range: f64,
    /// The mobile nodes, then the gateways.
    pub nodes: Vec<ReplayNode>,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReplayNode {
    /// `n3` or `g0`.
    pub name: String,
    pub kind: NodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NodeKind {
    Mobile,
    Gateway,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// In seconds.
    pub time: f64,
    /// In the order of [`Replay::nodes`].
    pub nodes: Vec<NodeState>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NodeState {
    /// NaN, which in JSON is `null`, while the node is off the air. So is `y`.
    #[serde(deserialize_with = "coordinate")]
    pub x: f64,
    #[serde(deserialize_with = "coordinate")]
    pub y: f64,
    /// The gateway in use, as an index into [`Replay::nodes`]. A gateway names itself while its
    /// uplink is up.
    pub gateway: Option<u32>,
    /// The neighbour on the way there, as such an index.
    pub next_hop: Option<u32>,
}

/// These keep a replay's page to a few megabytes.
const MAX_FRAMES: f64 = 1000.0;
const MAX_STATES: f64 = 100_000.0;

fn coordinate<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(from)?.unwrap_or(f64::NAN))
}

impl Replay {
    /// The time between frames: a multiple of half a second.
    pub(super) fn interval(plan: &Plan) -> f64 {
        let frames = (MAX_STATES / plan.movement.courses.len() as f64).min(MAX_FRAMES);
        (plan.duration / frames * 2.0).ceil() / 2.0
    }

    pub(super) fn new(settings: &Resolved, samples: &[ffi::Sample]) -> Self {
        let named = |station: Station, kind| ReplayNode {
            name: station.to_string(),
            kind,
        };
        let mobiles =
            (0..settings.movement().nodes).map(|i| named(Station::Node(i), NodeKind::Mobile));
        let gateways = (0..settings.movement().gateways)
            .map(|i| named(Station::Gateway(i), NodeKind::Gateway));
        let nodes: Vec<_> = mobiles.chain(gateways).collect();
        let frame = |samples: &[ffi::Sample]| Frame {
            time: samples[0].time,
            nodes: samples.iter().map(state).collect(),
        };
        let Area(width, height) = settings.movement().area;
        let General {
            preset,
            routing,
            seed,
            ..
        } = settings.general();
        Self {
            title: format!("{preset}, {routing}, seed {seed}"),
            width,
            height,
            range: settings.range(),
            frames: samples.chunks(nodes.len()).map(frame).collect(),
            nodes,
        }
    }
}

fn state(sample: &ffi::Sample) -> NodeState {
    let decimetres = |metres: f64| (metres * 10.0).round() / 10.0;
    NodeState {
        x: decimetres(sample.x),
        y: decimetres(sample.y),
        gateway: sample.gateway.try_into().ok(),
        next_hop: sample.next_hop.try_into().ok(),
    }
}
