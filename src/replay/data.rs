//! A run as the page's script reads it. Rows are arrays, which makes it a third of the size.

use serde::Serialize;

use crate::scenario::{Frame, NodeState, Playback, Replay, ReplayNode, Way};

/// x, y, gateway and next hop.
type State = (f64, f64, Option<u32>, Option<u32>);
/// Gateway, next hop, hops, cost (`null` if infinite), and 1 if in use, -1 if barred, or else 0.
type Choice = (Option<u32>, Option<u32>, Option<u32>, f64, i8);

#[derive(Serialize)]
struct Data<'a> {
    origin: (f64, f64),
    width: f64,
    height: f64,
    range: f64,
    nodes: &'a [ReplayNode],
    frames: Vec<(f64, Vec<State>)>,
    reasons: Option<Reasons<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Reasons<'a> {
    /// Frame, node, cause and packets.
    losses: Vec<(usize, &'a str, &'a str, u64)>,
    /// By frame and node.
    ways: Vec<Vec<Vec<Choice>>>,
    most_ways: usize,
    measure: &'a str,
    tunnels: bool,
    warm_up: f64,
}

/// JSON that can stand in a script element.
pub fn json(replay: &Replay, playback: Option<&Playback>, origin: (f64, f64)) -> String {
    let state = |node: &NodeState| (node.x, node.y, node.gateway, node.next_hop);
    let frame = |frame: &Frame| (frame.time, frame.nodes.iter().map(state).collect());
    let data = Data {
        origin,
        width: replay.width,
        height: replay.height,
        range: replay.range,
        nodes: &replay.nodes,
        frames: replay.frames.iter().map(frame).collect(),
        reasons: playback.map(reasons),
    };
    let text = serde_json::to_string(&data).expect("every key is a string");
    // Otherwise a name could end the element.
    text.replace('<', "\\u003c")
}

fn reasons(playback: &Playback) -> Reasons<'_> {
    let replay = &playback.replay;
    let mut ways = vec![vec![Vec::new(); replay.nodes.len()]; replay.frames.len()];
    for way in &playback.ways {
        ways[way.frame][way.node].push(choice(way));
    }
    let losses = playback.losses.iter();
    Reasons {
        losses: losses
            .map(|loss| (loss.frame, &*loss.node, &*loss.cause, loss.packets))
            .collect(),
        ways,
        most_ways: playback.most_ways,
        measure: &playback.measure,
        tunnels: playback.tunnels,
        warm_up: playback.warm_up,
    }
}

fn choice(way: &Way) -> Choice {
    let standing = match (way.is_current, way.is_usable) {
        (true, _) => 1,
        (false, true) => 0,
        (false, false) => -1,
    };
    let cost = (way.cost * 100.0).round() / 100.0;
    (way.gateway, way.next_hop, way.hops, cost, standing)
}
