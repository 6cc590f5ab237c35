//! Route discovery between nodes (RFC 3561, sections 6.3 to 6.8).

use crate::golden_bytes::request;
use crate::network::{FAR, Fate, Network, address};
use aodv_gateway::io::DropReason;
use aodv_gateway::wire::{Kind, Message, Request};

#[test]
fn the_ring_expands_until_it_reaches_the_destination() {
    let mut network = Network::line("EnableHello=false", 6, &[]);
    assert_eq!(network.try_send(0, address(5), 2.0), Some(Fate::Arrived(5)));
    assert_eq!(network.ttls(Kind::Rreq, 0), [1, 3, 5]);
    assert_eq!(
        (network.route(0, 5), network.route(5, 0)),
        (Some((1, 5)), Some((4, 5)))
    );
}

#[test]
fn one_search_serves_a_burst_and_its_failure_is_reported_for_each_packet() {
    let mut network = Network::line("", 2, &[]);
    for _ in 0..70 {
        network.send(0, address(9));
    }
    network.run(12.0);
    assert_eq!(network.ttls(Kind::Rreq, 0), [1, 3, 5, 7, 35, 35]);
    assert_eq!(
        network.fates[..6],
        [Some(Fate::Dropped(DropReason::BufferFull)); 6]
    );
    assert_eq!(
        network.fates[6..],
        [Some(Fate::Dropped(DropReason::NoRoute)); 64]
    );
}

#[test]
fn a_packet_waits_no_longer_than_max_queue_time() {
    let mut network = Network::line("MaxQueueTime=1", 1, &[]);
    assert_eq!(network.try_send(0, address(9), 0.99), None);
    network.run(0.02);
    assert_eq!(
        network.fates,
        [Some(Fate::Dropped(DropReason::BufferTimeout))]
    );
}

#[test]
fn a_relay_answers_and_tells_the_destination() {
    for (text, relay_answers, destination_learns) in [
        ("", true, true),
        ("GratuitousReply=false", true, false),
        ("DestinationOnly=true", false, true),
    ] {
        let mut network = Network::line(&format!("EnableHello=false {text}"), 5, &[]);
        network.stations[0].position = FAR;
        network.try_send(1, address(4), 1.0);
        network.stations[0].position = (0.0, 0.0);
        network.sent.clear();
        assert_eq!(network.try_send(0, address(4), 1.5), Some(Fate::Arrived(4)));
        assert_eq!(network.count(Kind::Rreq) == 1, relay_answers, "{text}");
        assert_eq!(network.route(4, 0).is_some(), destination_learns, "{text}");
    }
}

#[test]
fn requests_are_rate_limited() {
    let mut network = Network::line("RreqRateLimit=3", 1, &[]);
    for node in 10..30 {
        network.send(0, address(node));
    }
    network.run(0.99);
    assert_eq!(network.count(Kind::Rreq), 3);
    network.run(1.0);
    assert_eq!(network.count(Kind::Rreq), 6);
}

#[test]
fn a_duplicate_request_is_passed_on_once() {
    let mut network = Network::line("", 1, &[]);
    let bytes = Message::Request(Request {
        originator: address(7),
        ..request()
    })
    .encode();
    network.inject(0, 5, 9, &bytes);
    network.inject(0, 6, 9, &bytes);
    network.run(0.1);
    assert_eq!(network.ttls(Kind::Rreq, 0), [8]);
}

#[test]
fn two_nodes_that_ask_at_once_through_one_relay_are_both_answered() {
    let positions = [
        (0.0, 140.0),
        (0.0, -140.0),
        (200.0, 0.0),
        (400.0, 0.0),
        (600.0, 0.0),
    ];
    let mut network = Network::new(
        "EnableHello=false DestinationOnly=true TtlStart=3",
        &positions,
        &[],
        1,
    );
    network.send(0, address(4));
    network.send(1, address(4));
    network.run(0.3);
    assert_eq!(network.fates, [Some(Fate::Arrived(4)); 2]);
}

#[test]
fn a_one_way_link_is_blacklisted_and_the_long_way_is_found() {
    for text in ["", "ReplyAck=true"] {
        let mut network = Network::new(text, &[(0.0, 0.0), (100.0, 150.0), (200.0, 0.0)], &[], 1);
        network.deaf.push((2, 0));
        assert_eq!(
            network.try_send(0, address(2), 3.0),
            Some(Fate::Arrived(2)),
            "{text}"
        );
        assert_eq!(network.count(Kind::RrepAck) > 0, !text.is_empty());
    }
}

#[test]
fn a_reply_that_is_not_acknowledged_blacklists_its_receiver() {
    let mut network = Network::line("ReplyAck=true", 1, &[]);
    for id in 0..2 {
        let request = Request {
            id,
            destination: address(0),
            originator: address(7),
            ..request()
        };
        network.inject(0, 7, 1, &Message::Request(request).encode());
        network.run(0.1);
    }
    assert_eq!(network.count(Kind::Rrep), 1);
}

#[test]
fn a_network_without_traffic_or_hellos_falls_silent() {
    let mut network = Network::line("EnableHello=false", 4, &[3]);
    network.try_send(0, crate::network::HOST, 60.0);
    assert!(
        network
            .stations
            .iter()
            .all(|station| station.node.deadline().is_none())
    );
}
