//! The worked example of docs/extending.md compiles and does what the page says.

mod shortest_queue;

use crate::network::{Network, address, settings};
use aodv_gateway::gateway::selection::{Cost, Metric, Needs, Prospect, Selection};
use aodv_gateway::wire::{Advertisement, Extensions, Message, Path, Seq};

#[test]
fn the_page_shows_this_very_file() {
    assert!(
        include_str!("../../docs/extending.md")
            .contains(include_str!("adding_a_metric/shortest_queue.rs"))
    );
}

#[test]
fn the_new_metric_prefers_a_longer_but_emptier_path() {
    let mut network = Network::line("", 1, &[]);
    let mut settings = settings("");
    settings.gateway.selection = Selection::Metric(&shortest_queue::ShortestQueue);
    network.stations[0]
        .node
        .configure(network.now, &mut network.host, &settings)
        .unwrap();
    for (gateway, hops, queue) in [(8, 1, 20), (9, 3, 0)] {
        let extensions = Extensions {
            path: Some(Path {
                queue,
                neighbours: 0,
            }),
            ..Extensions::default()
        };
        let offer = Advertisement {
            hops,
            id: 1,
            gateway: address(gateway),
            seq: Seq(1),
            lifetime_ms: 9000,
            extensions,
        };
        network.inject(0, gateway - 5, 1, &Message::Advertisement(offer).encode());
        assert_eq!(network.gateway(0), Some(gateway));
    }
}
