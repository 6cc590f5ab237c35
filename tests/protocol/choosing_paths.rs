//! Routes under each path metric, between nodes and to gateways.

use crate::network::{Fate, HOST, Network, address, hop, missing, settings};
use aodv_gateway::aodv::PathMetric;
use aodv_gateway::io::{Context, LinkInfo, Outbox, SentFrames};
use aodv_gateway::wire::Kind;
use std::time::Duration;

/// Node 0 reaches node 3 through either 1 or 2.
const DIAMOND: [(f64, f64); 4] = [(0.0, 0.0), (200.0, 80.0), (200.0, -80.0), (400.0, 0.0)];
/// All three hear each other.
const TRIANGLE: [(f64, f64); 3] = [(0.0, 0.0), (100.0, 0.0), (200.0, 0.0)];
/// From node 0 to node 2 there are two hops through node 1, and four through 3, 4 and 5.
const DETOUR: [(f64, f64); 6] = [
    (0.0, 0.0),
    (200.0, 0.0),
    (400.0, 0.0),
    (0.0, 240.0),
    (200.0, 300.0),
    (400.0, 240.0),
];
const PUBLISHED: [&str; 4] = ["Reactive", "Proactive", "Hybrid", "Interactive"];

fn cost(network: &Network, node: usize, to: usize) -> Option<f64> {
    let routes = &network.stations[node].node.router().aodv.routes;
    Some(routes.active(address(to), network.now)?.cost?.value())
}

/// What node 0 knows of its link to `other`.
fn link(network: &mut Network, other: usize) -> LinkInfo {
    network.host.terrain.node = 0;
    let mut cx = Context {
        now: network.now,
        host: &mut network.host,
        outbox: &mut Outbox::default(),
    };
    let aodv = &network.stations[0].node.router().aodv;
    aodv.link_info(&mut cx, hop(other))
}

fn next(network: &Network, node: usize, to: usize) -> usize {
    network.route(node, to).unwrap().0
}

/// Makes node 1 of `DETOUR` a poor relay in the eyes of `metric`.
fn spoil_the_short_way(network: &mut Network, metric: &str) {
    let terrain = &mut network.host.terrain;
    for end in [0, 2] {
        match metric {
            "Etx" => terrain.loss.set(end, 1, 0.6),
            "Airtime" => terrain.rate.set(end, 1, 6e6),
            "Energy" => terrain.energy = [(1, 0.5)].into(),
            "Custom" => terrain.node_cost = [(1, 2.5)].into(),
            _ => panic!("no way to spoil a relay for {metric}"),
        }
    }
}

fn metrics_with_costs() -> Vec<&'static str> {
    let mut names = PathMetric::names();
    names.retain(|name| *name != "HopCount");
    names
}

#[test]
fn each_metric_takes_the_longer_way_round_a_poor_relay() {
    for metric in metrics_with_costs() {
        for (setting, expected) in [(metric, (3, 4)), ("HopCount", (1, 2))] {
            let mut network = Network::new(&format!("PathMetric={setting}"), &DETOUR, &[], 1);
            spoil_the_short_way(&mut network, metric);
            network.run(20.0);
            if setting == "HopCount" {
                network.host.terrain.loss = Default::default();
            }
            assert_eq!(missing(&network.stream(&[0], address(2), 2)), 0);
            assert_eq!(network.route(0, 2), Some(expected), "{metric}");
            assert_eq!(network.route(2, 0).unwrap().1, expected.1, "{metric}");
        }
    }
}

#[test]
fn so_it_does_to_a_gateway_under_every_published_scheme() {
    for metric in metrics_with_costs() {
        for scheme in PUBLISHED {
            let text = format!("PathMetric={metric} Discovery={scheme} AdvertisementZone=2");
            let mut network = Network::new(&text, &DETOUR, &[2], 1);
            spoil_the_short_way(&mut network, metric);
            network.run(20.0);
            network.stream(&[0], HOST, 2);
            for _ in 0..12 {
                assert_eq!(missing(&network.stream(&[0], HOST, 1)), 0, "{text}");
                assert_eq!(network.route(0, 2), Some((3, 4)), "{text}");
            }
        }
    }
}

#[test]
fn the_gateway_behind_the_cheaper_path_is_chosen_though_it_is_further() {
    for scheme in PUBLISHED {
        for selection in ["Auto", "HopCount", "LoadBalance", "Airtime"] {
            let text = format!("PathMetric=Custom Discovery={scheme} Selection={selection}");
            let mut network = Network::line(&text, 6, &[0, 5]);
            network.run(6.0);
            network.stream(&[2], HOST, 2);
            assert_eq!(network.gateway(2), Some(0), "{text}");
            network.host.terrain.node_cost.insert(1, 20.0);
            network.stream(&[2], HOST, 30);
            let last = network.try_send(2, HOST, 1.0);
            assert_eq!(last, Some(Fate::Arrived(5)), "{text}");
        }
    }
}

#[test]
fn a_relay_that_changes_gateway_gets_no_packet_back_from_those_behind_it() {
    for scheme in PUBLISHED {
        let mut network =
            Network::line(&format!("PathMetric=Custom Discovery={scheme}"), 6, &[0, 5]);
        network.run(6.0);
        network.stream(&[1], HOST, 4);
        network.stream(&[1, 2], HOST, 2);
        network.host.terrain.link_cost.set(0, 1, 20.0);
        let fates = network.stream(&[1, 2], HOST, 25);
        assert_eq!(missing(&fates), 0, "{scheme}");
        assert_eq!(
            fates[fates.len() - 2..],
            [Some(Fate::Arrived(5)); 2],
            "{scheme}"
        );
    }
}

#[test]
fn a_path_costs_its_links_and_its_relays_but_not_its_ends() {
    let mut network = Network::line("PathMetric=Custom", 4, &[]);
    let terrain = &mut network.host.terrain;
    terrain.link_cost.set(0, 1, 0.25);
    terrain.link_cost.set(2, 3, 7.0);
    terrain.node_cost = [(0, 100.0), (1, 0.5), (2, 20.0), (3, 300.0)].into();
    network.stream(&[0], address(3), 1);
    assert_eq!(cost(&network, 0, 3), Some(0.25 + 0.5 + 1.0 + 20.0 + 7.0));
    assert_eq!(cost(&network, 3, 0), cost(&network, 0, 3));
}

#[test]
fn each_metric_gives_the_cost_of_its_formula() {
    let cost_under = |metric: &str| {
        let mut network = Network::line(&format!("PathMetric={metric}"), 3, &[]);
        network.host.terrain.rate.set(0, 1, 8.192e6);
        network.host.terrain.energy.insert(1, 0.5);
        network.run(6.0);
        network.stream(&[0], address(2), 1);
        cost(&network, 0, 2)
    };
    assert_eq!(cost_under("HopCount"), None);
    assert_eq!(cost_under("Etx"), Some(2.0));
    // 200 us of overhead on each link, and 8192 bits at 8.192 and at 54 Mb/s.
    assert_eq!(cost_under("Airtime"), Some(1.552));
    assert_eq!(cost_under("Energy"), Some(1.0 + 16.0));
}

#[test]
fn hellos_measure_the_loss_in_both_directions() {
    let mut network = Network::line("PathMetric=Etx EnableHello=false", 2, &[]);
    network.host.terrain.loss.set(0, 1, 0.3);
    network.run(20.0);
    let delivery = |network: &mut Network| link(network, 1).delivery;
    let samples = (0..100).map(|_| {
        network.run(10.0);
        delivery(&mut network)
    });
    let mean = samples.sum::<f64>() / 100.0;
    assert!((mean - 0.7 * 0.7).abs() < 0.04, "{mean}");

    network.host.terrain.loss = Default::default();
    network.run(25.0);
    assert_eq!(delivery(&mut network), 1.0);
    network.deaf.push((0, 1));
    network.run(25.0);
    assert!(delivery(&mut network) < 0.05, "{}", delivery(&mut network));
}

#[test]
fn the_frames_really_sent_overrule_the_estimate_until_they_fade() {
    let mut network = Network::line("PathMetric=Airtime", 2, &[]);
    network.host.terrain.rate.set(0, 1, 54e6);
    network.run(6.0);
    let sent = SentFrames {
        attempts: 10_000,
        acknowledged: 5000,
        bytes: 7_500_000,
        payload_time: Duration::from_secs(10),
        ..SentFrames::default()
    };
    network.host.terrain.sent.set(0, 1, sent);
    let link_after = |network: &mut Network, seconds| {
        network.run(seconds);
        let link = link(network, 1);
        (link.delivery, link.rate.unwrap() / 1e6)
    };
    let (delivery, rate) = link_after(&mut network, 1.1);
    assert!((delivery - 0.5).abs() < 0.01 && (rate - 6.0).abs() < 0.1);
    let (delivery, rate) = link_after(&mut network, 200.0);
    assert!(delivery > 0.99 && rate > 53.0, "{delivery} {rate}");
}

#[test]
fn every_neighbour_is_measured_where_a_hello_cannot_name_them_all() {
    let crowd: Vec<_> = (0..56).map(|node| (f64::from(node), 0.0)).collect();
    let mut network = Network::new("PathMetric=Etx", &crowd, &[], 1);
    network.run(8.0);
    for other in 1..crowd.len() {
        assert_eq!(link(&mut network, other).delivery, 1.0, "{other}");
    }
}

#[test]
fn two_fast_links_beat_the_slow_one_that_hellos_offer() {
    let mut network = Network::new("PathMetric=Airtime", &TRIANGLE, &[], 1);
    network.host.terrain.rate.set(0, 2, 6e6);
    network.run(6.0);
    assert_eq!(network.route(0, 2), Some((2, 1)));
    for _ in 0..300 {
        assert_eq!(network.try_send(0, address(2), 0.1), Some(Fate::Arrived(2)));
        assert_eq!(network.route(0, 2), Some((1, 2)));
    }
}

#[test]
fn a_sound_link_to_the_destination_needs_no_search() {
    for metric in ["Etx", "Airtime", "Energy"] {
        let mut network = Network::new(&format!("PathMetric={metric}"), &TRIANGLE, &[], 1);
        network.run(6.0);
        assert_eq!(missing(&network.stream(&[0], address(2), 30)), 0);
        assert_eq!(network.count(Kind::Rreq), 0, "{metric}");
    }
}

#[test]
fn a_cheaper_copy_of_a_flood_wins_however_late_it_comes() {
    // Seven hops take longer than a dear copy is made to wait.
    let corner = |step: u32| {
        let angle = f64::from(step) * std::f64::consts::TAU / 9.0;
        (300.0 * angle.cos(), 300.0 * angle.sin())
    };
    let ring: Vec<_> = (0..9).map(corner).collect();
    let mut network = Network::new("PathMetric=Custom NodeTraversalTime=0.005", &ring, &[], 1);
    network.host.terrain.link_cost.set(1, 2, 6.5);
    network.try_send(0, address(2), 0.5);
    assert_eq!(network.route(0, 2), Some((8, 7)));
    let answers = network.messages(Kind::Rrep).filter(|sent| sent.node == 2);
    assert!(answers.count() >= 2);
}

#[test]
fn a_route_in_use_moves_when_its_relay_runs_low_and_loses_nothing() {
    for (review, moves) in [(10, true), (0, false)] {
        let text = format!("PathMetric=Energy PathReviewInterval={review}");
        let mut network = Network::new(&text, &DIAMOND, &[], 1);
        network.stream(&[0], address(3), 2);
        let first = next(&network, 0, 3);
        network.host.terrain.energy.insert(first, 0.8);
        assert_eq!(missing(&network.stream(&[0], address(3), 11)), 0);
        assert_eq!(next(&network, 0, 3) != first, moves);
    }
}

#[test]
fn the_cheapest_path_is_kept_though_its_broadcasts_are_lost() {
    let mut network = Network::new("PathMetric=Energy", &DETOUR, &[], 1);
    network.host.terrain.energy.insert(1, 0.5);
    network.stream(&[0], address(2), 2);
    network.host.terrain.loss.set(3, 4, 1.0);
    for _ in 0..350 {
        network.try_send(0, address(2), 0.1);
        assert_eq!((next(&network, 0, 2), next(&network, 2, 0)), (3, 5));
    }
    let reviews = network.messages(Kind::Rrep).filter(|sent| sent.node == 5);
    assert!(reviews.count() >= 4);
}

#[test]
fn any_number_is_a_safe_cost() {
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, 0.0, 1e300] {
        let mut network = Network::line("PathMetric=Custom", 4, &[]);
        for node in 0..3 {
            network.host.terrain.node_cost.insert(node, value);
            network.host.terrain.link_cost.set(node, node + 1, value);
        }
        assert_eq!(network.try_send(0, address(3), 1.0), Some(Fate::Arrived(3)));
        let expected = if value <= 0.0 { 0.003 } else { 5e12 };
        assert_eq!(cost(&network, 0, 3), Some(expected), "{value}");
    }
}

#[test]
fn a_relay_without_the_metric_carries_traffic_but_is_the_last_choice() {
    for other in ["", "PathMetric=Energy"] {
        let mut network = Network::new("PathMetric=Etx", &DETOUR, &[], 1);
        let relay = &mut network.stations[1].node;
        relay
            .configure(network.now, &mut network.host, &settings(other))
            .unwrap();
        network.run(6.0);
        network.stream(&[0], address(2), 1);
        assert_eq!(network.route(0, 2), Some((3, 4)));
        network.stations[4].position = crate::network::FAR;
        network.stream(&[0], address(2), 3);
        assert_eq!(missing(&network.stream(&[0], address(2), 12)), 0);
        assert_eq!((next(&network, 0, 2), cost(&network, 0, 2)), (1, None));
    }
}
