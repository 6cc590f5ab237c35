//! What each scheme sends, and how nodes find, keep and leave gateways.

use crate::network::{FAR, Fate, HOST, Network, address};
use aodv_gateway::gateway::{discovery, selection};
use aodv_gateway::wire::{Kind, Message, Path};

fn senders(network: &Network, kind: Kind) -> Vec<usize> {
    network.messages(kind).map(|sent| sent.node).collect()
}

#[test]
fn interactive_answers_with_an_advertisement_that_goes_as_far_as_the_requester() {
    let mut network = Network::line("GatewayTtlStart=1 GatewayTtlIncrement=1", 7, &[3]);
    network.run(5.0);
    assert_eq!(network.count(Kind::Gwadv), 0);
    assert_eq!(network.try_send(0, HOST, 2.0), Some(Fate::Arrived(3)));
    assert_eq!(network.ttls(Kind::Gwdsc, 0), [1, 2, 3]);
    assert_eq!(
        (network.ttls(Kind::Gwadv, 3), network.count(Kind::Gwadv)),
        (vec![3], 5)
    );
    assert_eq!(
        (network.ttls(Kind::Gwdsc, 3), network.count(Kind::Gwrep)),
        (vec![], 0)
    );
    assert_eq!(network.gateway(6), Some(3));
}

#[test]
fn q_and_n_are_summed_from_the_gateway_on() {
    let mut network = Network::line("GatewayTtlStart=3", 4, &[3]);
    network.run(5.0);
    network.host.queue = 5;
    network.try_send(0, HOST, 1.0);
    let path = |message: &Message| match message {
        Message::Advertisement(advertisement) => advertisement.extensions.path,
        _ => None,
    };
    let paths: Vec<_> = network
        .sent
        .iter()
        .filter_map(|sent| path(&sent.message))
        .collect();
    assert_eq!(
        paths,
        [(5, 1), (10, 3), (15, 5)].map(|(queue, neighbours)| Path { queue, neighbours })
    );
}

#[test]
fn reactive_is_answered_by_gateways_only_and_relays_learn_from_it() {
    let mut network = Network::line("Discovery=Reactive", 4, &[3]);
    network.try_send(1, HOST, 1.0);
    assert_eq!((network.gateway(2), network.gateway(0)), (Some(3), None));
    network.sent.clear();
    assert_eq!(network.try_send(0, HOST, 1.0), Some(Fate::Arrived(3)));
    assert_eq!(
        (senders(&network, Kind::Gwrep), network.count(Kind::Gwadv)),
        (vec![3, 2, 1], 0)
    );
}

#[test]
fn proactive_floods_at_intervals_and_never_solicits() {
    let mut network = Network::line("Discovery=Proactive AdvertisementInterval=2", 6, &[0]);
    assert_eq!(network.try_send(5, HOST, 19.0), Some(Fate::Arrived(0)));
    assert!((9..=11).contains(&network.ttls(Kind::Gwadv, 5).len()));
    assert_eq!(network.count(Kind::Gwdsc) + network.count(Kind::Rreq), 0);
}

#[test]
fn hybrid_is_proactive_in_the_zone_and_reactive_beyond() {
    let mut network = Network::line("Discovery=Hybrid AdvertisementZone=2", 5, &[0]);
    network.run(1.0);
    assert_eq!((network.gateway(2), network.gateway(3)), (Some(0), None));
    assert_eq!(
        (network.try_send(2, HOST, 0.1), network.count(Kind::Gwdsc)),
        (Some(Fate::Arrived(0)), 0)
    );
    assert_eq!(network.try_send(4, HOST, 2.0), Some(Fate::Arrived(0)));
    assert_eq!(network.count(Kind::Gwrep), 4);
}

#[test]
fn a_lonely_node_backs_off_within_bounds_and_keeps_its_packets() {
    let mut network = Network::line("GatewayTtlMax=3 GatewayMaxBackoff=2", 2, &[1]);
    network.stations[1].position = FAR;
    network.try_send(0, HOST, 20.0);
    let times: Vec<_> = network
        .messages(Kind::Gwdsc)
        .map(|sent| sent.time.as_secs_f64())
        .collect();
    assert!((1.98..2.02).contains(&(times[times.len() - 1] - times[times.len() - 2])));
    network.stations[1].position = (100.0, 0.0);
    network.run(2.1);
    assert_eq!(network.fates, [Some(Fate::Arrived(1))]);
}

#[test]
fn every_combination_delivers_both_ways_and_survives_its_gateways_uplink() {
    for scheme in discovery::names() {
        for metric in selection::names() {
            for mode in [
                "Forwarding=DefaultRoute",
                "Forwarding=Tunnel",
                "Locate=Search",
                "Forwarding=Tunnel HomeAgent=192.0.2.2",
            ] {
                let text = format!("Discovery={scheme} Selection={metric} {mode}");
                let mut network = Network::line(&text, 7, &[0, 6]);
                network.stream(&[2], HOST, 10);
                let Some(Fate::Arrived(used)) = network.try_send(2, HOST, 0.5) else {
                    panic!("{text}")
                };
                let inbound = network.send_inbound(6, 2);
                network.set_uplink(used, false);
                network.stream(&[2], HOST, 8);
                assert_eq!(
                    network.try_send(2, HOST, 0.5),
                    Some(Fate::Arrived(6 - used)),
                    "{text}"
                );
                assert_eq!(network.fates[inbound], Some(Fate::Arrived(2)), "{text}");
            }
        }
    }
}

#[test]
fn a_withdrawal_that_was_not_heard_is_repeated() {
    for text in [
        "Forwarding=DefaultRoute",
        "Forwarding=Tunnel",
        "Discovery=Adaptive",
    ] {
        let mut network = Network::line(text, 6, &[0, 5]);
        network.stream(&[1], HOST, 5);
        network.deaf.push((0, 1));
        network.set_uplink(0, false);
        network.run(0.2);
        network.deaf.clear();
        assert_eq!(
            network.stream(&[1], HOST, 4).pop(),
            Some(Some(Fate::Arrived(5))),
            "{text}"
        );
    }
}

#[test]
fn a_node_hands_off_only_for_strictly_fewer_hops() {
    let mut network = Network::line("Discovery=Proactive", 5, &[0, 4]);
    network.stream(&[2], HOST, 30);
    assert_eq!(
        network
            .handoffs
            .iter()
            .filter(|(_, node, _)| *node == 2)
            .count(),
        1
    );
    let other = 4 - network.gateway(2).unwrap();
    network.stations[other].position = (400.0, 100.0);
    network.stream(&[2], HOST, 6);
    assert_eq!(network.gateway(2), Some(other));
}

#[test]
fn search_finds_that_a_host_is_outside_once() {
    let mut network = Network::line("Locate=Search Discovery=Reactive", 4, &[2]);
    assert_eq!(network.try_send(0, HOST, 4.0), None);
    network.run(1.0);
    assert_eq!(network.fates, [Some(Fate::Arrived(2))]);
    network.sent.clear();
    assert_eq!(
        (network.try_send(0, HOST, 0.1), network.count(Kind::Rreq)),
        (Some(Fate::Arrived(2)), 0)
    );
    // A node behind the gateway is still inside, although the gateway answers first.
    assert_eq!(network.try_send(0, address(3), 1.0), Some(Fate::Arrived(3)));
}

#[test]
fn without_gateways_a_node_outside_the_prefix_is_still_found() {
    let mut network = Network::line("ManetPrefix=10.1.0.0/31", 4, &[]);
    assert_eq!(network.try_send(0, address(3), 2.0), Some(Fate::Arrived(3)));
}

#[test]
fn the_table_shows_host_default_gateway_and_next_hop() {
    let mut network = Network::line("", 3, &[2]);
    network.try_send(0, HOST, 1.0);
    let table = network.stations[0].node.router().print_table(network.now);
    let rows: Vec<Vec<_>> = table
        .lines()
        .map(|line| line.split_whitespace().take(2).collect())
        .collect();
    assert_eq!(
        rows[1..4],
        [
            ["192.0.2.1", "default"],
            ["default", "10.1.0.3"],
            ["10.1.0.3", "10.1.0.2"]
        ]
    );
}
