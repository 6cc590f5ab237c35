//! `UplinkProbe`: a gateway whose wired side does not answer.

use crate::network::{Fate, HOST, Network};
use aodv_gateway::gateway::discovery;

const PROBING: &str = "UplinkProbe=192.0.2.1";

fn is_gateway(network: &Network, node: usize) -> bool {
    network.stations[node].node.router().is_gateway()
}

#[test]
fn it_withdraws_within_five_seconds_and_returns_when_answered() {
    for scheme in discovery::names() {
        for phase in 0..10 {
            let mut network = Network::line(&format!("Discovery={scheme} {PROBING}"), 4, &[0, 3]);
            network.stream(&[1], HOST, 6);
            network.run(0.1 * f64::from(phase));
            assert_eq!(network.gateway(1), Some(0), "{scheme}");

            network.stations[0].reaches_internet = false;
            network.stream(&[1], HOST, 5);
            assert!(!is_gateway(&network, 0), "{scheme}");
            network.stream(&[1], HOST, 5);
            let fates = network.stream(&[0, 1], HOST, 2);
            assert_eq!(fates, [Some(Fate::Arrived(3)); 40], "{scheme}");

            network.stations[0].reaches_internet = true;
            network.run(1.1);
            assert!(is_gateway(&network, 0), "{scheme}");
            network.stations[3].reaches_internet = false;
            network.stream(&[1], HOST, 12);
            let fates = network.stream(&[1], HOST, 1);
            assert_eq!(fates, [Some(Fate::Arrived(0)); 10], "{scheme}");
        }
    }
}

#[test]
fn a_short_silence_changes_nothing() {
    let mut network = Network::line(PROBING, 2, &[0]);
    for _ in 0..10 {
        network.stations[0].reaches_internet = true;
        network.stream(&[1], HOST, 1);
        network.stations[0].reaches_internet = false;
        network.stream(&[1], HOST, 2);
    }
    assert_eq!(network.handoffs.len(), 1);
}

#[test]
fn a_link_that_comes_back_is_not_offered_before_it_answers() {
    let mut network = Network::line(PROBING, 1, &[0]);
    network.stations[0].reaches_internet = false;
    network.run(5.0);
    network.set_uplink(0, false);
    network.run(1.0);
    network.set_uplink(0, true);
    assert!(!is_gateway(&network, 0));
    network.stations[0].reaches_internet = true;
    network.run(1.1);
    assert!(is_gateway(&network, 0));
}

#[test]
fn without_it_nothing_is_asked() {
    let mut network = Network::line("", 1, &[0]);
    network.stations[0].reaches_internet = false;
    network.run(60.0);
    assert!(is_gateway(&network, 0));
}
