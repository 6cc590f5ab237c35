//! Adaptive's way from the Internet to a node, and its ways to one particular gateway.

use crate::network::{FAR, Fate, HOST, Network, address, index, missing};
use aodv_gateway::gateway::Target;
use aodv_gateway::wire::{Kind, Message};

const MODES: [&str; 4] = ["", "Forwarding=Tunnel", "HomeAgent=192.0.2.2", "Nat=true"];

/// Gateway 0, relays 1 and 2 that both reach it, relay 3 behind them, and node 4 behind that.
fn diamond(text: &str) -> Network {
    let positions = [
        (0.0, 0.0),
        (200.0, 50.0),
        (200.0, -50.0),
        (400.0, 0.0),
        (600.0, 0.0),
    ];
    let mut network = Network::new(&format!("Discovery=Adaptive {text}"), &positions, &[0], 1);
    network.run(1.0);
    network.try_send(4, HOST, 0.5);
    network
}

/// Ten packets a second come in by `gateway`. Returns their fates so far.
fn download(network: &mut Network, gateway: usize, node: usize, seconds: u32) -> Vec<Option<Fate>> {
    let first = network.fates.len();
    for _ in 0..10 * seconds {
        network.send_inbound(gateway, node);
        network.run(0.1);
    }
    network.fates[first..].to_vec()
}

fn below(network: &Network, node: usize, to: usize) -> Option<usize> {
    let routes = network.stations[node]
        .node
        .router()
        .scheme_routes(network.now);
    let (_, hop) = routes
        .iter()
        .find(|(target, _)| *target == Target::Node(address(to)))?;
    Some(index(hop.address))
}

fn floods(network: &Network) -> usize {
    let requests = network
        .messages(Kind::Rreq)
        .chain(network.messages(Kind::Gwdsc));
    requests.filter(|sent| sent.ttl > 1).count()
}

#[test]
fn the_way_up_shows_the_way_back() {
    for mode in MODES {
        let mut network = diamond(mode);
        assert_eq!(missing(&download(&mut network, 0, 4, 60)), 0, "{mode}");
        assert_eq!(floods(&network), 0, "{mode}");
    }
}

#[test]
fn a_relay_that_vanishes_costs_a_download_neither_a_flood_nor_a_packet() {
    for mode in MODES {
        let mut network = diamond(mode);
        download(&mut network, 0, 4, 5);
        let relay = below(&network, 0, 4).unwrap();
        network.stations[relay].position = FAR;
        assert_eq!(missing(&download(&mut network, 0, 4, 1)), 0, "{mode}");
        assert_eq!(below(&network, 0, 4), Some(3 - relay), "{mode}");
        assert_eq!(floods(&network), 0, "{mode}");
    }
}

#[test]
fn packets_turn_back_from_a_break_and_take_a_longer_branch() {
    // Node 3 loses relay 2, and is left with the detour over 4, 5 and 6.
    let positions = [
        (0.0, 0.0),
        (200.0, 0.0),
        (400.0, 0.0),
        (600.0, 0.0),
        (620.0, 240.0),
        (400.0, 330.0),
        (190.0, 240.0),
        (830.0, 0.0),
    ];
    let mut network = Network::new("Discovery=Adaptive", &positions, &[0], 1);
    network.run(1.0);
    network.try_send(7, HOST, 0.5);
    download(&mut network, 0, 7, 5);
    assert_eq!(below(&network, 1, 7), Some(2));
    network.deaf.extend([(2, 3), (3, 2)]);
    assert_eq!(missing(&download(&mut network, 0, 7, 2)), 0);
    assert_eq!(below(&network, 1, 7), Some(6));
    assert_eq!(floods(&network), 0);
}

#[test]
fn a_gateway_that_the_wired_side_prefers_searches_once() {
    let mut network = Network::line("Discovery=Adaptive", 6, &[0, 5]);
    network.stream(&[1], HOST, 2);
    download(&mut network, 5, 1, 3);
    assert_eq!(below(&network, 5, 1), Some(4));
    assert!(floods(&network) > 0);
    network.sent.clear();
    download(&mut network, 5, 1, 40);
    assert_eq!((missing(&network.fates), floods(&network)), (0, 0));
}

#[test]
fn a_node_that_was_cut_off_gets_what_has_waited() {
    for mode in MODES {
        let mut network = diamond(mode);
        download(&mut network, 0, 4, 3);
        let home = std::mem::replace(&mut network.stations[4].position, FAR);
        assert_eq!(missing(&download(&mut network, 0, 4, 8)), 80, "{mode}");
        network.stations[4].position = home;
        download(&mut network, 0, 4, 2);
        let lost = network
            .fates
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, fate)| **fate != Some(Fate::Arrived(4)));
        assert_eq!(lost.collect::<Vec<_>>(), [], "{mode}");
    }
}

#[test]
fn a_foreign_agent_hands_back_what_it_holds_for_a_node_that_has_moved_on() {
    let mut network = Network::line("Discovery=Adaptive HomeAgent=192.0.2.2", 3, &[0, 2]);
    network.stations[2].position = (2000.0, 0.0);
    network.run(2.0);
    download(&mut network, 0, 1, 1);
    network.stations[1].position = FAR;
    download(&mut network, 0, 1, 5);
    assert_eq!(network.held(), 50);
    network.stations[1].position = (1900.0, 0.0);
    network.run(1.5);
    // `Arrived` at the gateway is by its uplink.
    assert_eq!(network.fates[10..], [Some(Fate::Arrived(0)); 50]);
    assert_eq!(network.gateway(1), Some(2));
}

#[test]
fn uploads_alone_announce_their_source_once() {
    let mut network = diamond("");
    network.stream(&[4], HOST, 30);
    let relay = index(
        network.stations[3]
            .node
            .router()
            .gateway_next_hop(network.now)
            .unwrap()
            .address,
    );
    network.stations[relay].position = FAR;
    network.stream(&[4], HOST, 30);
    let announcements = network.sent.iter().filter(|sent| {
        matches!(&sent.message, Message::Reply(m) if m.is_hello() && m.extensions.beacon.is_none())
    });
    assert_eq!(announcements.count(), 3);
}

#[test]
fn tunnels_and_registrations_need_no_flood_and_wait_outside_a_busy_interface() {
    for mode in ["Forwarding=Tunnel", "HomeAgent=192.0.2.2"] {
        let mut network = diamond(mode);
        assert_eq!(missing(&network.stream(&[4], HOST, 40)), 0, "{mode}");
        assert_eq!(floods(&network), 0, "{mode}");
        network.stations[3].radio_queue = 2;
        assert_eq!(network.try_send(4, HOST, 0.2), None, "{mode}");
        assert_eq!(
            network.stations[3].node.router().aodv.buffer.iter().count(),
            1
        );
    }
}

#[test]
fn a_full_relay_holds_up_only_the_downloads_that_pass_it() {
    let positions = [(0.0, 0.0), (200.0, 0.0), (400.0, 0.0), (-200.0, 0.0)];
    let mut network = Network::new("Discovery=Adaptive MaxSojourn=0", &positions, &[0], 1);
    network.stream(&[2, 3], HOST, 1);
    download(&mut network, 0, 2, 2);
    network.stations[1].radio_queue = 2;
    download(&mut network, 0, 2, 1);
    let at_relay = network.stations[1].node.router().aodv.buffer.iter().count();
    assert!((2..=5).contains(&at_relay), "{at_relay}");
    let passing = network.send_inbound(0, 3);
    network.run(0.01);
    assert_eq!(network.fates[passing], Some(Fate::Arrived(3)));
}

#[test]
fn relays_that_have_no_prefix_to_go_by_know_gateways_and_announced_nodes_to_be_inside() {
    let text = "Discovery=Adaptive Locate=Search Forwarding=Tunnel";
    let mut network = Network::line(text, 5, &[0]);
    network.stream(&[4], HOST, 8);
    // By now AODV has forgotten what the search for the host had shown.
    for _ in 0..25 {
        network.send(4, HOST);
        download(&mut network, 0, 4, 1);
    }
    assert_eq!(missing(&network.fates), 0);
    assert_eq!(network.fates.last(), Some(&Some(Fate::Arrived(4))));
}

#[test]
fn a_node_that_searches_for_a_downloader_is_not_taken_for_its_gateway() {
    let mut network = Network::line("Discovery=Adaptive", 6, &[0]);
    network.stream(&[3], HOST, 1);
    download(&mut network, 0, 3, 2);
    network.send(5, address(3));
    download(&mut network, 0, 3, 30);
    assert_eq!(missing(&network.fates), 0);
    assert_eq!(
        (below(&network, 0, 3), below(&network, 5, 3)),
        (Some(1), None)
    );
    assert!(network.ttls(Kind::Rreq, 0).is_empty());
}

#[test]
fn a_caller_that_sends_no_trailers_gets_both_ways_by_aodv() {
    for mode in MODES {
        let mut network = Network::line(&format!("Discovery=Adaptive {mode}"), 5, &[0]);
        network.loses_trailers = true;
        network.stream(&[4], HOST, 5);
        download(&mut network, 0, 4, 5);
        assert_eq!(
            (missing(&network.fates), below(&network, 0, 4)),
            (0, None),
            "{mode}"
        );
    }
}
