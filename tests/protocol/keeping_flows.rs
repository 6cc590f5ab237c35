//! Under NAT a flow stays with its gateway. Here each wired host stands for a flow.

use crate::network::{FAR, Fate, HOME_AGENT, HOST, Network, address, index, settings};
use aodv_gateway::gateway::scheme::names;
use aodv_gateway::io::{Datagram, Origin, Verdict};
use std::net::Ipv4Addr;

const OTHER_HOST: Ipv4Addr = HOME_AGENT;
const NODE: usize = 5;

/// Gateways 0 and 4 at the ends of a line, and a node beside the first that has a flow through it.
fn for_each_scheme(test: impl Fn(&mut Network, &str)) {
    let mut positions = [0.0, 200.0, 400.0, 600.0, 800.0, 50.0].map(|x| (x, 0.0));
    positions[NODE].1 = 100.0;
    for scheme in names() {
        for locate in ["Prefix", "Search"] {
            let text = format!("Nat=true Discovery={scheme} Locate={locate} MaxQueueLen=200");
            let mut net = Network::new(&text, &positions, &[0, 4], 1);
            net.run(6.0);
            net.stream(&[NODE], HOST, 8);
            net.run(0.1);
            assert_eq!(gateways(&net.fates), [0], "{text}");
            net.fates.fill(None);
            test(&mut net, &text);
        }
    }
}

/// The gateways that packets left by, in turn.
fn gateways(fates: &[Option<Fate>]) -> Vec<usize> {
    let arrivals = fates.iter().filter_map(|fate| match fate {
        Some(Fate::Arrived(gateway)) => Some(*gateway),
        _ => None,
    });
    let mut gateways: Vec<_> = arrivals.collect();
    gateways.dedup();
    gateways
}

fn arrived(net: &Network) -> usize {
    let has_arrived = |fate: &&Option<Fate>| matches!(fate, Some(Fate::Arrived(_)));
    net.fates.iter().filter(has_arrived).count()
}

fn lost(net: &mut Network) -> Vec<(usize, usize)> {
    let node = &mut net.stations[NODE].node;
    let lost = std::iter::from_fn(|| node.poll_lost_flow());
    lost.map(|lost| (index(lost.from), index(lost.to)))
        .collect()
}

#[test]
fn a_flow_keeps_its_gateway_past_a_better_one_which_a_new_flow_takes() {
    for_each_scheme(|net, text| {
        net.stations[NODE].position = (800.0, 100.0);
        net.stream(&[NODE], HOST, 15);
        assert_eq!(
            (gateways(&net.fates), lost(net)),
            (vec![0], vec![]),
            "{text}"
        );
        assert!(arrived(net) >= 140, "{text}: {}", arrived(net));
        net.stream(&[NODE], HOST, 15);
        let fates = net.stream(&[NODE], OTHER_HOST, 8);
        assert_eq!(gateways(&fates), [4], "{text}");
    });
}

#[test]
fn a_short_outage_of_the_uplink_moves_no_flow() {
    for_each_scheme(|net, text| {
        net.set_uplink(0, false);
        net.stream(&[NODE], HOST, 1);
        net.set_uplink(0, true);
        net.stream(&[NODE], HOST, 6);
        assert_eq!(
            (gateways(&net.fates), lost(net)),
            (vec![0], vec![]),
            "{text}"
        );
        assert!(arrived(net) >= 67, "{text}: {}", arrived(net));
    });
}

#[test]
fn a_long_one_moves_it_once_with_its_waiting_packets() {
    for_each_scheme(|net, text| {
        net.set_uplink(0, false);
        net.stream(&[NODE], HOST, 2);
        assert_eq!(arrived(net), 0, "{text}");
        net.stream(&[NODE], HOST, 14);
        net.set_uplink(0, true);
        net.stream(&[NODE], HOST, 5);
        assert_eq!(
            (gateways(&net.fates), lost(net)),
            (vec![4], vec![(0, 4)]),
            "{text}"
        );
        assert!(arrived(net) >= 207, "{text}: {}", arrived(net));
    });
}

#[test]
fn a_node_that_was_cut_off_finds_its_own_gateway_behind_another() {
    for_each_scheme(|net, text| {
        net.stations[NODE].position = FAR;
        net.stream(&[NODE], HOST, 10);
        net.stations[NODE].position = (800.0, 100.0);
        net.stream(&[NODE], HOST, 15);
        assert_eq!(
            (gateways(&net.fates), lost(net)),
            (vec![0], vec![]),
            "{text}"
        );
    });
}

#[test]
fn ports_tell_flows_apart_and_an_answer_follows_its_mapping() {
    let mut net = Network::line("Nat=true Discovery=Proactive", 4, &[3]);
    let datagram = |origin, source, destination| Datagram {
        handle: u64::MAX,
        origin,
        source,
        destination,
        identity: 17 << 32,
        ttl: 64,
    };
    let send = |net: &mut Network, from: u8, to: u8| {
        let packet = datagram(Origin::Local, address(1), HOST);
        let head = [0, from, 0, to, 0, 8, 0, 0];
        let node = &mut net.stations[1].node;
        match node.route_flow(net.now, &mut net.host, packet, &head) {
            Verdict::Tunnel { gateway, .. } => index(gateway),
            other => panic!("{other:?}"),
        }
    };
    net.run(2.0);
    assert_eq!(send(&mut net, 1, 7), 3);
    net.set_uplink(0, true);
    net.run(2.0);
    let call = datagram(Origin::Neighbour, HOST, address(1));
    (net.stations[1].node).on_flow_delivered(net.now, &call, &[0, 9, 0, 1, 0, 8, 0, 0]);
    let flows = [(1, 7), (2, 7), (1, 8), (1, 9)];
    assert_eq!(
        flows.map(|(from, to)| send(&mut net, from, to)),
        [3, 0, 0, 3]
    );
}

#[test]
fn nat_does_not_go_with_mobile_ip() {
    let error = settings("Nat=true HomeAgent=192.0.2.2")
        .check()
        .unwrap_err();
    assert!(error.to_string().contains("while Nat is true"), "{error}");
}
