//! The page that plays one run back.

mod data;

use maud::{DOCTYPE, PreEscaped, html};

use crate::page::head;
use crate::scenario::{Playback, Replay};

const STYLE: &str = include_str!("replay.css");
const SCRIPT: &str = concat!(
    include_str!("replay.js"),
    include_str!("losses.js"),
    include_str!("costs.js"),
    include_str!("controls.js"),
);

/// One page that needs no other file.
pub fn html(replay: &Replay) -> String {
    html_at(replay, (0.0, 0.0))
}

/// The same for a run whose area has its south-west corner at `origin`.
pub fn html_at(replay: &Replay, origin: (f64, f64)) -> String {
    page(replay, None, origin)
}

/// The same with the run's losses, and what each way would cost a node.
pub fn html_with_reasons(playback: &Playback, origin: (f64, f64)) -> String {
    page(&playback.replay, Some(playback), origin)
}

fn page(replay: &Replay, playback: Option<&Playback>, origin: (f64, f64)) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            (head(&format!("Replay: {}", replay.title), STYLE))
            body {
                main { svg #map role="img" aria-label="The nodes and their routes" {} }
                aside {
                    h1 { (replay.title) }
                    p #size {}
                    label { input #names type="checkbox"; " Names" }
                    label { input #links type="checkbox"; " Radio links" }
                    label { input #ranges type="checkbox" checked; " Ranges" }
                    table { thead { tr { th { "Gateway" } th { "Nodes" } } } tbody #legend {} }
                    p #chosen {}
                    section #costs hidden {
                        div { table {
                            thead { tr { th { "Gateway" } th { "Next hop" } th { "Hops" } th { "Cost" } } }
                            tbody #ways {}
                        } }
                        p.hint #measure {}
                    }
                    section #losses hidden[playback.is_none()] {
                        h2 #losses-title {}
                        table {
                            thead { tr {
                                th { "Cause" }
                                th { select #period aria-label="The losses shown" {
                                    option value="recent" {}
                                    option value="so-far" { "So far" }
                                    option value="none" { "Hidden" }
                                } }
                                th { "Run" }
                            } }
                            tbody #causes {}
                        }
                        p.hint #losses-note {}
                    }
                    p.hint {
                        "A line leads from each node to its next hop, dashed if that is out of range. "
                        "The strip shows how the nodes are shared among the gateways over time."
                        @if playback.is_some() { " The red one above it shows the losses." }
                    }
                    noscript { "The replay needs JavaScript." }
                }
                footer {
                    button #play type="button" { "Play" }
                    div {
                        @if playback.is_some() { svg #loss-strip preserveAspectRatio="none" aria-hidden="true" {} }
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
                script #data type="application/json" { (PreEscaped(data::json(replay, playback, origin))) }
                script { (PreEscaped(SCRIPT)) }
            }
        }
    };
    page.into_string()
}
