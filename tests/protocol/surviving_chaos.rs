//! Many nodes with random movement, loss, duplication, reordering and failing uplinks.

use crate::network::{Fate, Faults, HOST, Network, address, index, missing, settings};
use aodv_gateway::aodv::PathMetric;
use aodv_gateway::gateway::{Target, discovery};
use aodv_gateway::io::Host;
use std::time::Duration;

const NODES: usize = 24;
const GATEWAYS: [usize; 3] = [0, 1, 2];

/// Whether following `next` from some node leads round in a circle.
fn has_cycle(next: impl Fn(usize) -> Option<usize>) -> bool {
    (0..NODES).any(|start| {
        std::iter::successors(Some(start), |node| next(*node))
            .nth(NODES)
            .is_some()
    })
}

/// Gives a few links and nodes new rates, losses, charges and costs, absurd ones among them.
fn shake_terrain(network: &mut Network) {
    const COSTS: [f64; 8] = [-1.0, 0.0, 0.01, 0.5, 1.0, 7.0, f64::INFINITY, f64::NAN];
    for node in 0..NODES {
        let [a, b, c] = [(); 3].map(|()| network.host.random());
        let (other, terrain) = ((a * NODES as f64) as usize, &mut network.host.terrain);
        terrain.rate.set(node, other, 1e6 + 53e6 * b);
        terrain.loss.set(node, other, 0.3 * c * c);
        terrain
            .link_cost
            .set(node, other, COSTS[(b * 8.0) as usize]);
        terrain.node_cost.insert(node, COSTS[(c * 8.0) as usize]);
        terrain.energy.insert(node, c);
    }
}

/// Returns how many routes have more than one hop, since empty tables would pass too.
fn assert_no_loop(network: &Network, text: &str) -> usize {
    let mut relayed = 0;
    for destination in 0..NODES {
        let route = |node| network.route(node, destination);
        let next = |node| route(node).map(|(next, _)| next);
        assert!(!has_cycle(next), "{text}: a loop toward {destination}");
        relayed += (0..NODES)
            .filter_map(route)
            .filter(|(_, hops)| *hops > 1)
            .count();
    }
    relayed
}

fn chaos(text: &str, seed: u8, mut inspect: impl FnMut(&mut Network)) -> Network {
    let mut network = Network::new(text, &[(0.0, 0.0); NODES], &GATEWAYS, seed);
    network.faults = Faults {
        loss: 0.15,
        duplication: 0.1,
        reordering: Duration::from_millis(30),
    };
    let place =
        |network: &mut Network| (900.0 * network.host.random(), 900.0 * network.host.random());
    let mut goals = Vec::new();
    for node in 0..NODES {
        network.stations[node].position = place(&mut network);
        goals.push(place(&mut network));
    }
    for step in 0..300 {
        for (node, goal) in goals.iter_mut().enumerate() {
            let (x, y) = network.stations[node].position;
            let distance = (goal.0 - x).hypot(goal.1 - y).max(5.0);
            network.stations[node].position = (
                x + 5.0 * (goal.0 - x) / distance,
                y + 5.0 * (goal.1 - y) / distance,
            );
            if distance == 5.0 {
                *goal = place(&mut network);
            }
            network.send(
                node,
                if node % 4 == 3 {
                    address((node + 7) % NODES)
                } else {
                    HOST
                },
            );
        }
        if step % 50 == 0 {
            network.set_uplink(2, step % 100 == 0);
        }
        network.run(0.2);
        inspect(&mut network);
    }
    network
}

fn check_outcome(text: &str, seed: u8) {
    let mut network = chaos(text, seed, |_| ());
    let arrived = network
        .fates
        .iter()
        .filter(|fate| matches!(fate, Some(Fate::Arrived(_))))
        .count();
    assert!(
        arrived * 2 > network.fates.len(),
        "{text}: only {arrived} arrived"
    );

    // Once all is still, nodes on a grid must all get through: no loop or black hole has lasted.
    network.faults = Faults::default();
    for (node, station) in network.stations.iter_mut().enumerate() {
        station.position = (170.0 * (node % 5) as f64, 170.0 * (node / 5) as f64);
    }
    let everyone: Vec<_> = (0..NODES).collect();
    network.stream(&everyone, HOST, 12);
    let last = network.stream(&everyone, HOST, 1);
    assert!(
        last.iter()
            .all(|fate| matches!(fate, Some(Fate::Arrived(_)) | None)),
        "{text}: {last:?}"
    );
    assert!(missing(&last) * 2 < last.len(), "{text}: {last:?}");

    // `Network` itself refuses a second fate for a packet.
    network.run(45.0);
    assert_eq!(network.held(), 0, "{text}");
    assert!(
        !network.fates.contains(&None),
        "{text}: a packet was neither sent nor reported"
    );
    assert!(
        !network.fates.contains(&Some(Fate::TtlExpired)),
        "{text}: a packet went round in circles"
    );
}

#[test]
fn every_scheme_accounts_for_every_packet_and_leaves_no_loop() {
    for (seed, scheme) in (1..).zip(discovery::names()) {
        check_outcome(&format!("Discovery={scheme}"), seed);
    }
}

#[test]
fn so_does_every_path_metric() {
    for (seed, metric) in (71..).zip(&PathMetric::names()[1..]) {
        check_outcome(&format!("PathMetric={metric}"), seed);
    }
}

#[test]
fn so_do_the_options() {
    let options = [
        "Selection=LoadBalance",
        "Discovery=Reactive Selection=LoadBalance Forwarding=Tunnel HomeAgent=192.0.2.2 EnableHello=false",
        "Discovery=Hybrid LocalRepair=true ReplyAck=true",
        "Discovery=Reactive Locate=Search",
        "Discovery=Adaptive HomeAgent=192.0.2.2",
        "Discovery=Reactive NeighbourRoutes=false BackupGateways=false Ns2Errors=true \
         ReleaseInterval=0.01",
    ];
    for (seed, text) in (11..).zip(options) {
        check_outcome(text, seed);
    }
}

#[test]
fn routes_to_one_node_never_form_a_loop() {
    let (text, mut relayed) = ("Forwarding=Tunnel DeletePeriod=1000", 0);
    chaos(text, 21, |network| relayed += assert_no_loop(network, text));
    assert!(relayed > 300 * NODES, "only {relayed} routes");
}

#[test]
fn nor_do_they_under_any_path_metric_while_costs_swing() {
    let schemes = ["Reactive", "Interactive", "Hybrid", "Proactive", "Reactive"];
    for ((seed, metric), scheme) in (51..).zip(PathMetric::names()).zip(schemes.iter().cycle()) {
        let text = format!(
            "PathMetric={metric} PathReviewInterval=3 Discovery={scheme} DeletePeriod=1000"
        );
        let mut relayed = 0;
        let network = chaos(&text, seed, |network| {
            relayed += assert_no_loop(network, &text);
            shake_terrain(network);
        });
        assert!(relayed > 300 * NODES, "{text}: only {relayed} routes");
        assert!(!network.fates.contains(&Some(Fate::TtlExpired)), "{text}");
    }
}

#[test]
fn nor_where_some_nodes_go_by_hops_or_by_another_metric() {
    let common = "PathReviewInterval=3 Forwarding=Tunnel DeletePeriod=1000";
    let mut relayed = 0;
    chaos(&format!("PathMetric=Custom {common}"), 61, |network| {
        if network.now < Duration::from_millis(300) {
            for node in (0..NODES).step_by(4) {
                let metric = ["HopCount", "HopCount", "Energy"][node % 3];
                let other = settings(&format!("PathMetric={metric} {common}"));
                let node = &mut network.stations[node].node;
                node.configure(network.now, &mut network.host, &other)
                    .unwrap();
            }
        }
        relayed += assert_no_loop(network, "mixed");
        shake_terrain(network);
    });
    assert!(relayed > 300 * NODES, "only {relayed} routes");
}

#[test]
fn parents_under_adaptive_never_form_a_loop() {
    for seed in 31..34 {
        let mut relayed = 0;
        chaos("Discovery=Adaptive", seed, |network| {
            // Node 2's uplink comes and goes, and for a while after it passes nothing on.
            let parent = |node: usize| {
                network.stations[node]
                    .node
                    .router()
                    .gateway_next_hop(network.now)
                    .filter(|_| node != 2)
            };
            assert!(!has_cycle(|node| parent(node).map(|hop| index(hop.address))));
            let grandparent = |node: &usize| parent(index(parent(*node)?.address));
            relayed += (0..NODES)
                .filter(|node| grandparent(node).is_some())
                .count();
        });
        assert!(
            relayed > 300 * NODES / 4,
            "only {relayed} ways of two hops or more"
        );
    }
}

#[test]
fn nor_do_its_ways_to_one_gateway_and_back_to_each_node() {
    let modes = [
        "",
        "Nat=true",
        "HomeAgent=192.0.2.2",
        "Forwarding=Tunnel PathMetric=Custom",
    ];
    for (seed, mode) in (81..).zip(modes) {
        let (mut up, mut down) = (0, 0);
        let network = chaos(&format!("Discovery=Adaptive {mode}"), seed, |network| {
            let routers = network.stations.iter().map(|station| station.node.router());
            let tables: Vec<_> = routers
                .map(|router| router.scheme_routes(network.now))
                .collect();
            for end in 0..NODES {
                let is_gateway = GATEWAYS.contains(&end);
                let target = if is_gateway {
                    Target::Gateway
                } else {
                    Target::Node
                };
                let next = |node: usize| {
                    let mut table = tables[node].iter();
                    let (_, hop) = table.find(|(to, _)| *to == target(address(end)))?;
                    Some(index(hop.address))
                };
                assert!(!has_cycle(next), "{mode}: a loop toward {end}");
                let relayed = (0..NODES).filter_map(|node| next(next(node)?)).count();
                *if is_gateway { &mut up } else { &mut down } += relayed;
            }
            for node in (GATEWAYS.len()..NODES).step_by(2) {
                let gateway = network.gateway(node).filter(|_| !mode.is_empty());
                network.send_inbound(gateway.unwrap_or(0), node);
            }
            if mode.contains("PathMetric") {
                shake_terrain(network);
            }
        });
        assert!(
            up > 300 * 4 && down > 300 * 4,
            "{mode}: only {up} up and {down} down"
        );
        assert!(!network.fates.contains(&Some(Fate::TtlExpired)), "{mode}");
    }
}

#[test]
fn one_seed_gives_one_run() {
    let run = || chaos("", 41, |_| ()).sent;
    assert!(run() == run());
}
