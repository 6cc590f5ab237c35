//! The metrics' formulas, and whether LoadBalance comes to rest.

use crate::network::{HOST, Network, settings};
use aodv_gateway::gateway::discovery;
use aodv_gateway::gateway::selection::{Cost, GatewayCost, LoadBalance, Metric, Prospect};
use aodv_gateway::wire::{Load, Path};

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
}

fn loaded(
    hops: u8,
    (length, width): (u32, u32),
    nodes: u16,
    registered: u16,
    local: bool,
) -> Prospect {
    Prospect {
        hops,
        load: Load {
            length,
            width,
            registered,
            nodes,
        },
        local,
        ..Prospect::default()
    }
}

fn weight(prospect: &Prospect, text: &str) -> Cost {
    LoadBalance.cost(prospect, &settings(text).gateway)
}

#[test]
fn gateway_cost_follows_the_formula_even_where_the_longer_path_wins() {
    for (hops, queue, neighbours, expected) in [
        (1, 0, 0, 1.0),
        (2, 3, 7, 3.625),
        (1, 50, 20, 2.93277),
        (2, 0, 4, 2.8),
    ] {
        let prospect = Prospect {
            hops,
            path: Path { queue, neighbours },
            ..Prospect::default()
        };
        assert_near(
            GatewayCost.cost(&prospect, &settings("").gateway).0,
            expected,
        );
    }
}

#[test]
fn load_balance_follows_the_equations() {
    let (local, visiting) = (
        loaded(2, (600, 1000), 11, 3, true),
        loaded(4, (400, 1000), 7, 0, false),
    );
    assert_near(LoadBalance::average_degree(&local, 250.0), 2.77480);
    assert_near(LoadBalance::average_degree(&visiting, 250.0), 2.82252);
    assert_near(weight(&local, "").0, 2.05);
    assert_near(weight(&visiting, "").0, 0.95);
}

#[test]
fn among_infinite_weights_the_fewest_hops_win() {
    let sparse = |hops, registered| weight(&loaded(hops, (5000, 5000), 1, registered, true), "");
    assert_eq!(sparse(1, 9).0, f64::INFINITY);
    assert!(sparse(1, 9) < sparse(2, 0));
    assert!(weight(&loaded(9, (600, 1000), 11, 9, true), "") < sparse(1, 0));
}

#[test]
fn weights_one_zero_zero_run_exactly_as_hop_count_does() {
    let run = |text| {
        let mut network = Network::line(&format!("Discovery=Hybrid {text}"), 8, &[0, 7]);
        network.stream(&[2, 3, 4, 5], HOST, 30);
        (network.sent, network.handoffs)
    };
    assert_eq!(
        run("Selection=LoadBalance HopWeight=1 LoadWeight=0 DensityWeight=0"),
        run("Selection=HopCount")
    );
}

#[test]
fn an_odd_source_does_not_swing_between_two_gateways() {
    let positions = [
        (0.0, 0.0),
        (0.0, 10.0),
        (0.0, 20.0),
        (-200.0, 0.0),
        (200.0, 0.0),
    ];
    let mut network = Network::new(
        "Selection=LoadBalance Forwarding=Tunnel",
        &positions,
        &[3, 4],
        1,
    );
    network.stream(&[0, 1, 2], HOST, 30);
    network.handoffs.clear();
    network.stream(&[0, 1, 2], HOST, 60);
    assert_eq!(network.handoffs, []);
}

#[test]
fn eight_sources_between_two_gateways_settle_and_stay() {
    let mut positions: Vec<_> = (0..8)
        .map(|source| (0.0, 10.0 * f64::from(source)))
        .collect();
    positions.extend([(-200.0, 35.0), (200.0, 35.0)]);
    let sources: Vec<_> = (0..8).collect();
    for scheme in discovery::names() {
        for seed in 1..=4 {
            let text = format!("Discovery={scheme} Selection=LoadBalance Forwarding=Tunnel");
            let mut network = Network::new(&text, &positions, &[8, 9], seed);
            network.stream(&sources, HOST, 50);
            network.handoffs.clear();
            network.stream(&sources, HOST, 40);
            let first = sources
                .iter()
                .filter(|source| network.gateway(**source) == Some(8))
                .count();
            assert!(
                (3..=5).contains(&first),
                "{scheme}, seed {seed}: {first} to {}",
                8 - first
            );
            assert_eq!(network.handoffs, [], "{scheme}, seed {seed}");
        }
    }
}
