//! Rules of RFC 3561 that only show in particular networks.

use crate::network::{FAR, Fate, HOST, Network, address, hop, missing, settings};
use aodv_gateway::gateway::discovery;
use aodv_gateway::io::DropReason;
use aodv_gateway::node::Event;
use aodv_gateway::wire::{Extensions, Kind, Message, Reply, Seq};

fn line(count: usize) -> Vec<(f64, f64)> {
    (0..count).map(|node| (200.0 * node as f64, 0.0)).collect()
}

/// Makes `node` give up its link to `neighbour`.
fn break_link(network: &mut Network, node: usize, neighbour: usize) {
    for _ in 0..2 {
        let (to, was_reply) = (hop(neighbour), false);
        network.handle(node, Event::TransmitFailed { to, was_reply });
    }
}

/// Section 6.8.
#[test]
fn a_one_way_link_near_or_far_in_a_line_is_bypassed() {
    let schemes = discovery::names().into_iter();
    let to_gateway = schemes.map(|scheme| (format!("Discovery={scheme}"), HOST));
    let to_node = ["", "EnableHello=false"].map(|text| (text.to_owned(), address(11)));
    for (text, to) in to_gateway.chain(to_node) {
        for link in [0, 1, 7, 10] {
            for deaf in [(link + 1, link), (link, link + 1)] {
                let mut positions = line(12);
                positions.push((200.0 * link as f64 + 100.0, 200.0));
                let mut network = Network::new(&text, &positions, &[11], 1);
                network.deaf.push(deaf);
                network.stream(&[0], to, 60);
                network.run(1.0);
                // The send buffer may overflow during the second search.
                let lost = [&network.fates[..200], &network.fates[200..]].map(missing);
                assert!(lost[0] <= 60 && lost[1] <= 4, "{text}, {deaf:?}: {lost:?}");
            }
        }
    }
}

#[test]
fn so_are_several() {
    let mut positions = line(14);
    let links = [7, 9, 11];
    positions.extend(links.map(|link| (200.0 * link as f64 + 100.0, 200.0)));
    let mut network = Network::new("", &positions, &[], 1);
    network.deaf.extend(links.map(|link| (link + 1, link)));
    network.stream(&[0], address(13), 40);
    assert_eq!(missing(&network.stream(&[0], address(13), 20)), 0);
}

/// Section 6.11.
#[test]
fn a_break_is_reported_at_once_although_broadcasts_are_lost() {
    for (to, gateways) in [(address(5), &[][..]), (HOST, &[5])] {
        let mut positions = line(6);
        positions.push(FAR);
        let mut network = Network::new("", &positions, gateways, 1);
        network.broadcast_loss = 0.1;
        const BREAKS: usize = 40;
        for round in 0..=BREAKS {
            let (old, new) = if round % 2 == 0 { (4, 6) } else { (6, 4) };
            network.stations[new].position = FAR;
            network.stations[old].position = positions[4];
            for _ in 0..500 {
                network.send(0, to);
                network.run(0.02);
            }
        }
        // Later drops are the source's, whose search may fail on so lossy a line.
        let after_breaks = network.fates.chunks(500).flat_map(|round| &round[..50]);
        let unrouted = after_breaks.filter(|fate| {
            use DropReason::{NoGateway, NoRoute};
            matches!(fate, Some(Fate::Dropped(NoRoute | NoGateway)))
        });
        let drops = unrouted.count();
        assert!(drops <= BREAKS * 2, "to {to}: {drops}");
    }
}

/// Section 6.4.
#[test]
fn a_search_for_a_lost_route_begins_two_hops_beyond_it() {
    for hops in 1..=20 {
        let mut network = Network::line("EnableHello=false", 30, &[]);
        network.try_send(10 - hops / 2, address(10 + hops.div_ceil(2)), 18.0);
        network.sent.clear();
        network.try_send(10 - hops / 2, address(10 + hops.div_ceil(2)), 1.0);
        assert_eq!(network.ttls(Kind::Rreq, 10 - hops / 2), [hops as u8 + 2]);
    }
}

/// Section 6.9.
#[test]
fn a_neighbour_that_was_away_is_vouched_for_again() {
    let mut network = Network::line("", 3, &[]);
    network.run(5.0);
    network.stations[2].position = FAR;
    network.run(4.0);
    network.stations[2].position = (400.0, 0.0);
    network.run(60.0);
    assert_eq!(network.try_send(0, address(2), 1.0), Some(Fate::Arrived(2)));
    assert_eq!(network.count(Kind::Rreq), 1);
}

/// Section 6.11.
#[test]
fn a_number_that_was_passed_on_is_raised_by_a_break() {
    let mut network = Network::line("EnableHello=false LocalRepair=true", 3, &[]);
    let reply = |seq, hops| {
        let reply = Reply {
            ack_required: false,
            internet: false,
            hops,
            destination: address(2),
            destination_seq: Seq(seq),
            originator: address(0),
            lifetime_ms: 10_000,
            extensions: Extensions::default(),
        };
        Message::Reply(reply).encode()
    };
    // Node 1 raises the number of node 2 to 8, meets it again, and then learns of 8 by a detour.
    network.try_send(0, address(1), 0.5);
    network.inject(1, 2, 9, &reply(7, 0));
    break_link(&mut network, 1, 2);
    network.handle(1, Event::Acknowledged(hop(2)));
    let other = Reply {
        destination: address(60),
        ..match Message::decode(&reply(1, 1)) {
            Ok(Message::Reply(reply)) => reply,
            other => panic!("{other:?}"),
        }
    };
    network.inject(1, 2, 1, &Message::Reply(other).encode());
    network.inject(1, 5, 9, &reply(8, 1));
    assert_eq!(network.route(1, 2), Some((2, 1)));

    break_link(&mut network, 1, 2);
    network.inject(1, 0, 9, &reply(8, 2));
    assert_eq!(network.route(1, 2), None, "a loop through node 0");
}

/// Sections 6.3 and 6.12.
#[test]
fn a_failed_repair_leaves_the_relay_its_own_search() {
    let mut network = Network::line("EnableHello=false LocalRepair=true", 7, &[]);
    network.stations[6].position = (200.0, 200.0);
    for node in 2..6 {
        network.stations[node].position = FAR;
    }
    network.stream(&[0, 1], address(6), 2);
    for (station, position) in network.stations.iter_mut().zip(line(7)) {
        station.position = position;
    }
    let first = network.fates.len();
    network.stream(&[0, 1], address(6), 3);
    network.run(2.0);
    let own: Vec<_> = network.fates[first + 1..]
        .iter()
        .step_by(2)
        .copied()
        .collect();
    assert_eq!(own, [Some(Fate::Arrived(6)); 30]);
}

/// Section 6.12.
#[test]
fn a_repair_reaches_half_as_far_as_the_sender_is() {
    let mut network = Network::line(
        "EnableHello=false LocalRepair=true ProbeInterval=0",
        10,
        &[],
    );
    network.stream(&[0], address(9), 4);
    network.sent.clear();
    network.stations[9].position = FAR;
    network.stream(&[0], address(9), 1);
    assert_eq!(network.ttls(Kind::Rreq, 8)[0], 8 / 2 + 2);
}

/// Section 10.
#[test]
fn timers_that_contradict_each_other_are_named() {
    let cases = [
        ("", None),
        ("HelloInterval=5", Some("ActiveRouteTimeout is 3 s")),
        ("AllowedHelloLoss=3", Some("ActiveRouteTimeout is 3 s")),
        ("HelloInterval=5 EnableHello=false", None),
        ("HelloInterval=5 ActiveRouteTimeout=11", None),
        ("MyRouteTimeout=1", Some("MyRouteTimeout is 1 s")),
        ("NetDiameter=100", None),
        ("DeletePeriod=2", Some("DeletePeriod is 2 s")),
    ];
    for (text, expected) in cases {
        let warnings = settings(text).aodv.warnings();
        let named: Vec<_> = warnings
            .iter()
            .filter_map(|w| w.split(',').next())
            .collect();
        assert_eq!(named, Vec::from_iter(expected), "{text}");
    }
}
