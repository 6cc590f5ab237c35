//! The page that plays one run back.

use maud::{DOCTYPE, PreEscaped, html};
use serde_json::json;

use super::page::head;
use crate::scenario::{Frame, NodeState, Replay};

const STYLE: &str = include_str!("replay.css");
const SCRIPT: &str = include_str!("replay.js");

/// One page that needs no other file.
pub fn html(replay: &Replay) -> String {
    html_at(replay, (0.0, 0.0))
}

/// The same for a run whose area has its south-west corner at `origin`.
pub fn html_at(replay: &Replay, origin: (f64, f64)) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            (head(&format!("Replay: {}", replay.title), STYLE))
            body {
                main { svg #map role="img" aria-label="The nodes and their routes" {} }
                aside {
                    h1 { (replay.title) }
                    p #size {}
                    table { thead { tr { th { "Gateway" } th { "Nodes" } } } tbody #legend {} }
                    p #chosen {}
                    label { input #names type="checkbox"; " Names" }
                    label { input #links type="checkbox"; " All radio links" }
                    label { input #ranges type="checkbox" checked; " Gateways' range" }
                    p.hint {
                        "A line leads from each node to its next hop, dashed if that is out of range. "
                        "The strip shows how the nodes are shared among the gateways over time."
                    }
                    noscript { "The replay needs JavaScript." }
                }
                footer {
                    button #play type="button" { "Play" }
                    div {
                        svg #strip preserveAspectRatio="none" aria-hidden="true" {}
                        input #time type="range" min="0" step="any" value="0" aria-label="Time";
                    }
                    output #clock {}
                    select #speed aria-label="Speed" {
                        @for speed in [1, 2, 5, 10, 20, 50] {
                            option value=(speed) selected[speed == 5] { (speed) "×" }
                        }
                    }
                }
                script #data type="application/json" { (PreEscaped(data(replay, origin))) }
                script { (PreEscaped(SCRIPT)) }
            }
        }
    };
    page.into_string()
}

/// States are arrays, which makes the page a third of the size.
fn data(replay: &Replay, origin: (f64, f64)) -> String {
    let state = |node: &NodeState| json!([node.x, node.y, node.gateway, node.next_hop]);
    let frame = |frame: &Frame| json!([frame.time, Vec::from_iter(frame.nodes.iter().map(state))]);
    let data = json!({
        "origin": origin,
        "width": replay.width,
        "height": replay.height,
        "range": replay.range,
        "nodes": replay.nodes,
        "frames": Vec::from_iter(replay.frames.iter().map(frame)),
    });
    // Otherwise a name could end the script element.
    data.to_string().replace('<', "\\u003c")
}
