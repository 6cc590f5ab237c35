//! When a neighbour counts as alive and when as lost.

use crate::network::{FAR, HOST, Network, address, hop, missing};
use aodv_gateway::gateway::discovery;
use aodv_gateway::node::Event;
use aodv_gateway::wire::Kind;
use std::net::Ipv4Addr;

/// Node 0 reaches node 2 by relay 1, or by 3 and 4.
const DETOUR: [(f64, f64); 5] = [
    (0.0, 0.0),
    (200.0, -100.0),
    (400.0, 0.0),
    (90.0, 200.0),
    (310.0, 200.0),
];

/// Node 0 is sending by relay 1, and the detour has just opened.
fn flowing(text: &str, has_feedback: bool, to: Ipv4Addr, seed: u8) -> Network {
    let mut network = Network::new(text, &DETOUR, &[2], seed);
    if !has_feedback {
        network = network.without_feedback();
    }
    network.stations[3].position = FAR;
    network.run(5.0);
    network.stream(&[0], to, 4);
    network.stations[3].position = DETOUR[3];
    network.stream(&[0], to, 1);
    network.sent.clear();
    network
}

/// Each scheme, with and without hellos, to a node and to the Internet, on several seeds.
fn variants() -> impl Iterator<Item = (String, Ipv4Addr, u8)> {
    let hellos = |scheme| [true, false].map(|on| format!("Discovery={scheme} EnableHello={on}"));
    let texts = discovery::names().into_iter().flat_map(hellos);
    let flows = texts.flat_map(|text| [(text.clone(), address(2)), (text, HOST)]);
    flows.flat_map(|(text, to)| (1..=4).map(move |seed| (text.clone(), to, seed)))
}

fn fail(network: &mut Network) {
    let (to, was_reply) = (hop(1), false);
    network.handle(0, Event::TransmitFailed { to, was_reply });
}

#[test]
fn a_relay_that_acknowledges_but_does_not_route_is_left_within_a_second() {
    for (text, to, seed) in variants() {
        let mut network = flowing(&text, true, to, seed);
        network.stations[1].is_mute = true;
        let lost = missing(&network.stream(&[0], to, 10));
        assert!(lost <= 10, "{text} to {to}: {lost}");
    }
}

#[test]
fn so_is_such_a_gateway_once_its_hello_or_a_probe_is_due() {
    for (text, _, seed) in variants() {
        let mut network = Network::new(&text, &[(0.0, 0.0), (200.0, 0.0), FAR], &[1, 2], seed);
        network.stream(&[0], HOST, 6);
        network.stations[2].position = (-200.0, 0.0);
        network.stations[1].is_mute = true;
        let lost = missing(&network.stream(&[0], HOST, 20));
        let limit = match (text.contains("Adaptive"), text.ends_with("true")) {
            (true, _) => 36,
            (false, true) => 14,
            (false, false) => 54,
        };
        assert!(lost <= limit, "{text}: {lost}");
        assert_eq!(network.gateway(0), Some(2), "{text}");
    }
}

#[test]
fn a_gateway_that_stops_bringing_answers_is_left_within_a_second() {
    for (text, _, seed) in variants().filter(|(text, ..)| !text.contains("Proactive")) {
        let mut network = Network::new(&text, &[(0.0, 0.0), (200.0, 0.0), FAR], &[1, 2], seed);
        for _ in 0..60 {
            network.try_send(0, HOST, 0.05);
            network.send_inbound(1, 0);
            network.run(0.05);
        }
        network.stations[2].position = (-200.0, 0.0);
        network.stations[1].is_mute = true;
        let lost = missing(&network.stream(&[0], HOST, 10));
        assert!(lost <= 7, "{text}: {lost}");
    }
}

#[test]
fn without_feedback_a_relay_that_leaves_is_missed_before_its_hellos_would_be() {
    for (text, to, seed) in variants() {
        let mut network = flowing(&text, false, to, seed);
        network.stations[1].position = FAR;
        let lost = missing(&network.stream(&[0], to, 10));
        assert!((1..=17).contains(&lost), "{text} to {to}: {lost}");
    }
}

#[test]
fn a_relay_that_never_got_to_send_a_hello_is_watched_too() {
    let mut network = Network::new("", &DETOUR, &[], 1).without_feedback();
    network.stations[3].position = FAR;
    for second in 0..8 {
        // Its own searches put every hello off.
        for absent in 0..4 {
            network.send(1, address(100 + 4 * second + absent));
        }
        network.stream(&[0], address(2), 1);
    }
    assert!(network.messages(Kind::Hello).all(|sent| sent.node != 1));
    network.stations[3].position = DETOUR[3];
    network.stations[1].position = FAR;
    assert!(missing(&network.stream(&[0], address(2), 10)) <= 17);
}

#[test]
fn a_link_that_turns_one_way_is_left_for_good() {
    for (text, to, seed) in variants() {
        for has_feedback in [true, false] {
            let mut network = flowing(&text, has_feedback, to, seed);
            network.deaf.push((0, 1));
            network.stream(&[0], to, 15);
            let later = network.stream(&[0], to, 60);
            let lost = missing(&later);
            assert!(lost <= 6, "{text} to {to}, feedback {has_feedback}: {lost}");
        }
    }
}

#[test]
fn without_feedback_no_working_way_is_traded_for_a_one_way_shortcut() {
    for scheme in discovery::names() {
        let text = format!("Discovery={scheme} AdvertisementZone=9");
        let mut network = Network::line(&text, 4, &[3]).without_feedback();
        network.stream(&[0], HOST, 10);
        network.deaf.extend([(0, 2), (1, 3)]);
        network.stations[0].position = (150.0, 0.0);
        network.stations[3].position = (450.0, 0.0);
        assert_eq!(missing(&network.stream(&[0], HOST, 60)), 0, "{scheme}");
    }
}

#[test]
fn nor_is_such_a_shortcut_believed_after_a_pause() {
    let mut network = Network::line("Discovery=Proactive", 3, &[2]).without_feedback();
    network.stream(&[0], HOST, 10);
    network.deaf.push((0, 2));
    network.stations[0].position = (150.0, 0.0);
    network.stream(&[0], HOST, 10);
    network.run(12.0);
    assert_eq!(missing(&network.stream(&[0], HOST, 10)), 0);
}

#[test]
fn nor_is_a_link_that_has_turned_one_way_believed_when_its_blacklisting_ends() {
    for scheme in discovery::names() {
        let text = format!("Discovery={scheme} AdvertisementZone=9");
        let mut network = Network::line(&text, 7, &[0, 6]).without_feedback();
        network.stream(&[2], HOST, 10);
        network.deaf.push((1, 0));
        network.stream(&[2], HOST, 15);
        assert_eq!(missing(&network.stream(&[2], HOST, 60)), 0, "{scheme}");
    }
}

#[test]
fn a_blacklisted_link_is_used_again_soon_after_it_heals() {
    for (text, to, seed) in variants().filter(|(text, ..)| !text.contains("Proactive")) {
        let mut network = flowing(&text, true, to, seed);
        network.stations[3].position = FAR;
        network.deaf.push((0, 1));
        network.stream(&[0], to, 4);
        network.deaf.clear();
        network.stream(&[0], to, 8);
        assert_eq!(missing(&network.stream(&[0], to, 2)), 0, "{text} to {to}");
    }
}

#[test]
fn sound_links_are_not_probed_while_hellos_come() {
    for scheme in discovery::names() {
        let mut network = flowing(&format!("Discovery={scheme}"), true, HOST, 1);
        assert_eq!(missing(&network.stream(&[0], HOST, 60)), 0);
        assert_eq!(network.count(Kind::Rreq), 0, "{scheme}");
    }
}

#[test]
fn without_hellos_only_the_gateway_is_probed_and_that_can_be_turned_off() {
    for (interval, probes) in [(5, 11..=12), (20, 2..=3), (0, 0..=0)] {
        let text = format!("EnableHello=false ProbeInterval={interval}");
        let mut network = flowing(&text, true, HOST, 1);
        assert_eq!(missing(&network.stream(&[0], HOST, 60)), 0);
        let sent = network.ttls(Kind::Rreq, 1).len();
        assert!(probes.contains(&sent), "{text}: {sent}");
        assert_eq!(network.count(Kind::Rreq), sent);
    }
}

#[test]
fn a_node_that_misses_many_hellos_learns_to_wait() {
    let mut network = flowing("", true, HOST, 1);
    network.broadcast_loss = 0.3;
    assert_eq!(missing(&network.stream(&[0], HOST, 200)), 0);
    // A probe for each missed hello would make 60.
    assert!(
        network.count(Kind::Rreq) <= 10,
        "{:?}",
        network.count(Kind::Rreq)
    );
}

#[test]
fn failures_within_a_few_milliseconds_are_one() {
    let mut network = flowing("", true, address(2), 1);
    for _ in 0..7 {
        fail(&mut network);
        network.run(0.001);
    }
    assert_eq!(network.route(0, 2), Some((1, 2)));
    network.run(0.02);
    fail(&mut network);
    assert_eq!(network.route(0, 2), None);
}

#[test]
fn a_neighbour_that_is_heard_between_failures_gets_half_a_second() {
    let mut network = flowing("", true, address(2), 1);
    let lasts = (1..100).find(|_| {
        fail(&mut network);
        network.run(0.02);
        network.handle(0, Event::Heard(hop(1)));
        network.route(0, 2).is_none()
    });
    assert_eq!(lasts, Some(26));
}

#[test]
fn unanswered_requests_break_a_link_only_if_they_go_on() {
    let mut network = flowing("", true, address(2), 1);
    let unanswered = |network: &mut Network, milliseconds| {
        for _ in 0..milliseconds {
            network.stations[0]
                .node
                .on_unanswered(network.now, &mut network.host, hop(1));
            network.run(0.001);
        }
        network.route(0, 2).is_some()
    };
    for _ in 0..5 {
        assert!(unanswered(&mut network, 150));
        network.handle(0, Event::Acknowledged(hop(1)));
    }
    assert!(!unanswered(&mut network, 250));
}

#[test]
fn a_break_costs_a_source_no_packet() {
    for (text, to, seed) in variants() {
        let mut network = flowing(&text, true, to, seed);
        network.stations[1].position = FAR;
        assert_eq!(missing(&network.stream(&[0], to, 10)), 0, "{text} to {to}");
    }
}
