//! Breaks, errors and repairs (RFC 3561, sections 6.9 to 6.12).

use crate::network::{FAR, Fate, Network, address, hop};
use aodv_gateway::node::Event;
use aodv_gateway::wire::{Kind, Message, RouteError, Seq};

fn line_with_route(text: &str, count: usize) -> Network {
    let mut network = Network::line(text, count, &[]);
    network.stream(&[0], address(count - 1), 3);
    network.sent.clear();
    network
}

#[test]
fn an_error_travels_to_the_source() {
    let mut network = line_with_route("EnableHello=false", 5);
    network.stations[4].position = FAR;
    network.try_send(0, address(4), 0.1);
    network.try_send(0, address(4), 0.1);
    let reporters: Vec<_> = network.messages(Kind::Rerr).map(|sent| sent.node).collect();
    assert_eq!((reporters, network.route(0, 4)), (vec![3, 2, 1], None));
}

#[test]
fn missed_hellos_break_a_link() {
    let mut network = line_with_route("ActiveRouteTimeout=20", 3);
    network.stations[2].position = FAR;
    network.run(1.5);
    assert!(network.route(0, 2).is_some());
    network.run(1.0);
    assert_eq!(network.route(0, 2), None);
}

#[test]
fn one_failed_frame_to_an_audible_neighbour_is_no_break_but_two_are() {
    let mut network = line_with_route("", 2);
    let fail = |network: &mut Network| {
        network.handle(
            0,
            Event::TransmitFailed {
                to: hop(1),
                was_reply: false,
            },
        )
    };
    fail(&mut network);
    network.handle(0, Event::Acknowledged(hop(1)));
    fail(&mut network);
    assert!(network.route(0, 1).is_some());
    fail(&mut network);
    assert_eq!(network.route(0, 1), None);
}

#[test]
fn an_error_counts_only_from_the_next_hop() {
    let mut network = line_with_route("", 3);
    let error = RouteError {
        no_delete: false,
        unreachable: vec![(address(2), Seq(100))],
    };
    network.inject(1, 0, 1, &Message::Error(error).encode());
    assert_eq!(network.route(1, 2), Some((2, 1)));
}

#[test]
fn a_relay_without_a_route_does_not_answer_each_packet() {
    let mut network = line_with_route("EnableHello=false", 3);
    network.stations[2].position = FAR;
    network.deaf.push((1, 0));
    network.stream(&[0], address(2), 2);
    assert!(
        (2..=5).contains(&network.count(Kind::Rerr)),
        "{:?}",
        network.sent
    );
}

#[test]
fn a_relay_with_a_stale_route_through_the_asker_passes_its_request_on() {
    let mut network = line_with_route("EnableHello=false", 3);
    network.stations[2].position = (-200.0, 0.0);
    network.deaf.push((1, 0));
    network.handle(
        1,
        Event::TransmitFailed {
            to: hop(2),
            was_reply: false,
        },
    );
    network.handle(
        1,
        Event::TransmitFailed {
            to: hop(2),
            was_reply: false,
        },
    );
    network.run(0.1);
    network.deaf.clear();
    assert_eq!(network.route(0, 2), Some((1, 2)));
    assert_eq!(network.try_send(1, address(2), 1.0), Some(Fate::Arrived(2)));
}

#[test]
fn local_repair_mends_the_route_without_the_source() {
    let mut network = Network::line("EnableHello=false LocalRepair=true", 5, &[]);
    network.stations[4].position = FAR;
    network.stream(&[0], address(3), 2);
    network.sent.clear();
    network.stations[3].position = (800.0, 0.0);
    network.stations[4].position = (600.0, 0.0);
    let fates = network.stream(&[0], address(3), 2);
    assert_eq!(fates[0], Some(Fate::LostOnAir));
    assert_eq!(fates[1..], [Some(Fate::Arrived(3)); 19]);
    assert_eq!(network.ttls(Kind::Rreq, 2), [3]);
    let no_delete = |message: &Message| matches!(message, Message::Error(error) if error.no_delete);
    assert!(
        network.count(Kind::Rerr) > 0
            && network
                .messages(Kind::Rerr)
                .all(|sent| no_delete(&sent.message))
    );
}

#[test]
fn a_failed_repair_is_reported() {
    let mut network = line_with_route("EnableHello=false LocalRepair=true", 4);
    network.stations[3].position = FAR;
    network.stream(&[0], address(3), 1);
    assert_eq!(network.route(0, 3), None);
}

#[test]
fn an_unused_route_expires_and_is_forgotten_after_delete_period() {
    let mut network = line_with_route("EnableHello=false MyRouteTimeout=1 DeletePeriod=4", 3);
    let table = |network: &Network| network.stations[0].node.router().print_table(network.now);
    network.run(6.0);
    assert!(
        table(&network)
            .lines()
            .any(|line| line.starts_with("10.1.0.3") && line.contains("DOWN"))
    );
    network.run(1.5);
    assert!(!table(&network).contains("10.1.0.3"));
}
