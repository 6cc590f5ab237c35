//! The attributes that bring the protocol closer to AODV+ on ns-2.

use crate::network::{FAR, Fate, HOST, Network, address, hop, settings};
use aodv_gateway::io::Action;
use aodv_gateway::node::Event;
use aodv_gateway::wire::{Kind, Message, RouteError, Seq};

fn error_for(node: usize) -> Vec<u8> {
    let error = RouteError {
        no_delete: false,
        unreachable: vec![(address(node), Seq(100))],
    };
    Message::Error(error).encode()
}

#[test]
fn without_neighbour_routes_a_gateway_that_comes_near_is_still_reached_the_long_way() {
    for (text, route) in [("true", (2, 1)), ("false", (1, 2))] {
        let text = format!("Discovery=Reactive NeighbourRoutes={text}");
        let mut network = Network::line(&text, 3, &[2]);
        network.stream(&[0], HOST, 2);
        network.stations[2].position = (200.0, 100.0);
        let fates = network.stream(&[0], HOST, 3);
        assert!(fates.iter().all(|fate| *fate == Some(Fate::Arrived(2))));
        assert_eq!(network.route(0, 2), Some(route), "{text}");
    }
}

#[test]
fn without_backups_the_loss_of_a_gateway_brings_a_search() {
    for (backups, searches) in [(true, 0), (false, 1)] {
        let text = format!("Discovery=Reactive BackupGateways={backups}");
        let mut network = Network::line(&text, 3, &[0, 2]);
        network.stream(&[1], HOST, 1);
        let first = network.gateway(1).unwrap();
        network.sent.clear();
        network.stations[first].position = FAR;
        network.stream(&[1], HOST, 3);
        let found = (network.gateway(1), network.ttls(Kind::Gwdsc, 1).len());
        assert_eq!(found, (Some(2 - first), searches), "{text}");
    }
}

#[test]
fn under_ns2_errors_a_relay_answers_each_packet() {
    let text = "EnableHello=false ProbeInterval=0 RerrRateLimit=100 Ns2Errors=true";
    let mut network = Network::line(text, 3, &[]);
    network.stream(&[0], address(2), 1);
    network.stations[2].position = FAR;
    network.broadcast_loss = 1.0;
    network.inject(1, 2, 1, &error_for(2));
    network.run(0.02);
    network.sent.clear();
    for _ in 0..5 {
        network.try_send(0, address(2), 0.02);
    }
    assert_eq!(network.ttls(Kind::Rerr, 1).len(), 5);
}

#[test]
fn under_ns2_errors_any_error_from_the_next_hop_costs_the_gateway() {
    for (is_ns2, gateway) in [(false, Some(2)), (true, None)] {
        let text = format!("Discovery=Reactive Ns2Errors={is_ns2}");
        let mut network = Network::line(&text, 3, &[2]);
        network.stream(&[0], HOST, 1);
        network.inject(0, 1, 1, &error_for(9));
        assert_eq!(network.gateway(0), gateway, "{text}");
    }
}

#[test]
fn under_ns2_errors_an_error_that_breaks_a_route_recalls_the_queue() {
    for (is_ns2, named, recalls) in [(false, 2, false), (true, 2, true), (true, 9, false)] {
        let text = format!("Discovery=Reactive Ns2Errors={is_ns2}");
        let mut network = Network::line(&text, 3, &[2]);
        network.stream(&[0], HOST, 1);
        let event = Event::Control {
            from: hop(1),
            ttl: 1,
            bytes: &error_for(named),
        };
        let node = &mut network.stations[0].node;
        node.handle(network.now, &mut network.host, event);
        let mut actions = std::iter::from_fn(|| node.poll());
        let recalled =
            actions.any(|action| matches!(action, Action::LinkBroken(to) if to == hop(1)));
        assert_eq!(recalled, recalls, "{text}, naming {named}");
    }
}

#[test]
fn a_release_interval_spaces_out_the_packets_that_waited() {
    let mut network = Network::line("Discovery=Reactive ReleaseInterval=0.01", 2, &[1]);
    for _ in 0..20 {
        network.send(0, HOST);
    }
    while network.held() == 20 {
        network.run(0.001);
    }
    for left in (0..20).rev() {
        assert_eq!(network.held(), left);
        network.run(0.01);
    }
    assert!(
        network
            .fates
            .iter()
            .all(|fate| *fate == Some(Fate::Arrived(1)))
    );
}

#[test]
fn a_scheme_or_metric_keeps_what_it_is_built_on() {
    for (text, name) in [
        ("Discovery=Adaptive", "NeighbourRoutes"),
        ("PathMetric=Etx", "NeighbourRoutes"),
        ("Discovery=Adaptive", "BackupGateways"),
        ("Selection=LoadBalance", "BackupGateways"),
    ] {
        let error = settings(&format!("{text} {name}=false"))
            .check()
            .unwrap_err();
        let message = error.to_string();
        assert!(
            message.starts_with(&format!("{name} is false, but must be true")),
            "{message}"
        );
    }
}
