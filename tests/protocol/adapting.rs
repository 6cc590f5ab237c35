//! The Adaptive scheme's mechanisms, each on and off.

use crate::network::{FAR, Fate, HOST, Network, address, index};
use aodv_gateway::io::{Action, Datagram, DropReason, Origin};
use aodv_gateway::wire::Kind;

fn adaptive(text: &str, count: usize, gateways: &[usize]) -> Network {
    Network::line(&format!("Discovery=Adaptive {text}"), count, gateways)
}

/// Node 1 drives from gateway 0 to gateway 2. Returns the packets that were lost on the air.
fn drive(text: &str) -> usize {
    let mut network = adaptive(text, 3, &[0, 2]);
    network.stations[2].position = (450.0, 0.0);
    // It has been at the edge of the range before, so it knows where that is.
    network.stations[1].position = (-249.9, 0.0);
    network.stream(&[1], HOST, 2);
    network.stations[1].position = (50.0, 0.0);
    network.stream(&[1], HOST, 8);
    for _ in 0..300 {
        network.stations[1].position.0 += 1.0;
        network.try_send(1, HOST, 0.1);
    }
    assert_eq!(network.fates.last(), Some(&Some(Fate::Arrived(2))));
    network
        .fates
        .iter()
        .filter(|fate| **fate == Some(Fate::LostOnAir))
        .count()
}

#[test]
fn the_trend_of_the_signal_hands_off_before_the_break() {
    assert_eq!(drive("Salvage=false"), 0);
    assert!(drive("Salvage=false Lookahead=0") > 0);
}

#[test]
fn a_sudden_break_costs_neither_a_flood_nor_a_packet() {
    let mut network = adaptive("", 6, &[0, 5]);
    network.stream(&[1], HOST, 6);
    network.stations[0].position = FAR;
    network.stream(&[1], HOST, 3);
    assert!(
        network
            .fates
            .iter()
            .all(|fate| matches!(fate, Some(Fate::Arrived(_)))),
        "{:?}",
        network.fates
    );
    assert_eq!(network.count(Kind::Hello), network.sent.len());
}

#[test]
fn a_steady_network_beacons_at_the_long_interval() {
    let mut network = adaptive("BeaconInterval=4", 4, &[0]);
    network.stream(&[1, 2, 3], HOST, 10);
    network.sent.clear();
    network.stream(&[1, 2, 3], HOST, 100);
    assert!(
        (90..=110).contains(&network.sent.len()),
        "{}",
        network.sent.len()
    );
}

#[test]
fn idle_nodes_beacon_once_at_the_start_and_then_rarely() {
    for (text, expected) in [("", 27..=33), ("IdleBeaconInterval=4", 81..=99)] {
        let mut network = adaptive(text, 4, &[0]);
        let of_nodes = |network: &Network| network.sent.iter().filter(|s| s.node != 0).count();
        network.run(0.15);
        assert_eq!((network.gateway(3), of_nodes(&network)), (Some(0), 3));
        network.sent.clear();
        network.run(120.0);
        assert!(expected.contains(&of_nodes(&network)), "{text}");
        assert_eq!(network.handoffs.len(), 3);
    }
}

#[test]
fn an_idle_node_that_gets_an_uplink_says_so_at_once() {
    let mut network = adaptive("", 5, &[0]);
    network.run(2.0);
    network.set_uplink(4, true);
    network.run(0.1);
    assert_eq!(network.gateway(3), Some(4));
}

#[test]
fn a_full_uplink_sends_its_users_to_a_farther_gateway_and_an_idle_one_wins_them_back() {
    for (text, expected) in [("", 4), ("UplinkWeight=0", 0)] {
        let mut network = adaptive(text, 5, &[0, 4]);
        network.stream(&[1], HOST, 6);
        network.stations[0].uplink_queue = 100;
        assert_eq!(
            network.stream(&[1], HOST, 18).pop(),
            Some(Some(Fate::Arrived(expected)))
        );
        network.stations[0].uplink_queue = 0;
        assert_eq!(
            network.stream(&[1], HOST, 6).pop(),
            Some(Some(Fate::Arrived(0)))
        );
    }
}

#[test]
fn packets_wait_outside_a_busy_interface_and_not_for_long() {
    let mut network = adaptive("MaxSojourn=1", 2, &[0]);
    network.stream(&[1], HOST, 3);
    network.host.queue = 2;
    assert_eq!(network.try_send(1, HOST, 0.9), None);
    assert_eq!(network.try_send(1, HOST, 0.5), None);
    network.host.queue = 0;
    network.run(0.1);
    assert_eq!(
        network.fates[30..],
        [
            Some(Fate::Dropped(DropReason::Congestion)),
            Some(Fate::Arrived(0))
        ]
    );
}

/// Node 1 has 15 s of packets from a time without a gateway, and its radio is busy.
fn back_in_range() -> Network {
    let mut network = adaptive("", 2, &[0]);
    network.stations[0].position = FAR;
    network.stream(&[1], HOST, 15);
    network.stations[0].position = (0.0, 0.0);
    network.stations[1].radio_queue = 2;
    while network.gateway(1).is_none() {
        network.run(0.01);
    }
    assert_eq!(network.held(), 150);
    network
}

#[test]
fn what_waited_for_a_route_is_spared_for_as_long_as_it_drains() {
    let mut network = back_in_range();
    let start = network.now;
    while network.held() > 0 {
        let before = network.held();
        network.stations[1].radio_queue = 1;
        while network.held() == before {
            network.run(0.001);
        }
        network.stations[1].radio_queue = 2;
        network.run(0.05);
    }
    assert!((network.now - start).as_secs() > 5);
    assert_eq!(network.fates, [Some(Fate::Arrived(0)); 150]);

    let mut stuck = back_in_range();
    stuck.run(1.1);
    assert_eq!(
        stuck.fates,
        [Some(Fate::Dropped(DropReason::Congestion)); 150]
    );
}

#[test]
fn packets_wait_at_their_source_while_the_relay_is_stuck() {
    for (text, handed_over) in [("", 2..=5), ("Backpressure=0", 10..=10)] {
        let mut network = adaptive(&format!("MaxSojourn=0 {text}"), 3, &[0]);
        network.stream(&[2], HOST, 6);
        network.stations[1].radio_queue = 2;
        network.stream(&[2], HOST, 1);
        let at_relay = network.stations[1].node.router().aodv.buffer.iter().count();
        assert!(handed_over.contains(&at_relay), "{at_relay}");
        network.stations[1].radio_queue = 0;
        network.run(0.5);
        assert_eq!(network.fates, [Some(Fate::Arrived(0)); 70]);
    }
}

#[test]
fn the_interface_holds_what_it_sends_in_the_interface_time_unless_a_backlog_is_given() {
    // A frame takes 0.35 ms at 54 Mb/s, and 8.4 ms at 1 Mb/s.
    let cases = [
        ("", 54e6, 42),
        ("", 1e6, 2),
        ("InterfaceTime=0.005", 54e6, 14),
        ("InterfaceBacklog=5", 54e6, 5),
        ("InterfaceBacklog=2", 54e6, 2),
    ];
    for (text, rate, backlog) in cases {
        let mut network = adaptive(text, 2, &[0]);
        network.host.terrain.rate.set(0, 1, rate);
        network.stream(&[1], HOST, 2);
        network.stations[1].radio_queue = backlog - 1;
        assert!(network.try_send(1, HOST, 0.1).is_some(), "{text} {rate}");
        network.stations[1].radio_queue = backlog;
        assert_eq!(network.try_send(1, HOST, 0.1), None, "{text} {rate}");
    }
}

#[test]
fn two_fast_links_beat_a_slow_one() {
    for (direct, parent) in [(6e6, 1), (36e6, 0)] {
        let positions = [(0.0, 0.0), (120.0, 0.0), (240.0, 0.0)];
        let mut network = Network::new("Discovery=Adaptive", &positions, &[0], 1);
        network.host.terrain.rate.set(0, 2, direct);
        network.stream(&[2], HOST, 3);
        assert_eq!(parent_of(&network, 2), Some(parent), "{direct}");
    }
}

fn parent_of(network: &Network, node: usize) -> Option<usize> {
    let router = network.stations[node].node.router();
    Some(index(router.gateway_next_hop(network.now)?.address))
}

#[test]
fn where_nothing_moves_no_backlog_changes_a_parent_or_a_gateway() {
    // Node 2 is as far from one gateway as from the other.
    let mut network = adaptive("Hysteresis=0.1 CongestionWeight=5", 5, &[0, 4]);
    network.stream(&[2], HOST, 3);
    let (parent, handoffs) = (parent_of(&network, 2).unwrap(), network.handoffs.len());
    network.stations[parent].radio_queue = 2;
    for _ in 0..20 {
        network.stream(&[2, parent], HOST, 1);
        assert_eq!(parent_of(&network, 2), Some(parent));
    }
    assert_eq!(network.handoffs.len(), handoffs);
}

/// The adapter hands back all that was queued for a lost neighbour before it carries out any release.
#[test]
fn packets_that_come_back_together_release_no_more_than_the_interface_may_hold() {
    let mut network = adaptive("", 2, &[0]);
    network.stream(&[1], HOST, 1);
    network.stations[1].radio_queue = 2;
    (0..20).for_each(|_| _ = network.send(1, HOST));
    network.stations[1].radio_queue = 0;
    network.enter(1);
    let node = &mut network.stations[1].node;
    for handle in 1000..1010 {
        let datagram = Datagram {
            handle,
            origin: Origin::Requeued,
            source: address(1),
            destination: HOST,
            identity: handle,
            ttl: 64,
        };
        node.route(network.now, &mut network.host, datagram);
    }
    let actions = std::iter::from_fn(|| node.poll());
    assert_eq!(
        actions
            .filter(|action| matches!(action, Action::Release { .. }))
            .count(),
        2
    );
}

#[test]
fn idle_nodes_learn_of_a_much_nearer_gateway_whose_first_beacons_they_missed() {
    let mut network = adaptive("Nat=true", 8, &[0, 7]);
    network.deaf.push((7, 6));
    network.run(0.5);
    assert_eq!(network.gateway(5), Some(0));
    network.deaf.clear();
    network.run(5.0);
    assert_eq!(network.gateway(5), Some(7));
}

#[test]
fn on_a_fast_radio_a_relay_that_is_no_longer_heard_passing_packets_on_holds_up_none_for_long() {
    let mut network = adaptive("MaxSojourn=0", 3, &[0]);
    network.host.terrain.rate.set(0, 1, 54e6);
    network.stream(&[2], HOST, 6);
    network.stations[1].radio_queue = 100;
    network.stream(&[2], HOST, 1);
    assert_eq!(
        network.stations[1].node.router().aodv.buffer.iter().count(),
        10
    );
}
