//! Mobile IP.

use crate::network::{FAR, Fate, HOME_AGENT, HOST, Network, address, uplink_address};
use aodv_gateway::gateway::mobile_ip::{HomeAgent, HomeVerdict, WiredWay};
use aodv_gateway::io::Time;
use aodv_gateway::wire::{Kind, RegistrationRequest, code};
use std::net::Ipv4Addr;

const MOBILE: &str = "HomeAgent=192.0.2.2 Forwarding=Tunnel";

fn binding(network: &Network, node: usize) -> Option<Ipv4Addr> {
    network.home_agent.care_of(network.now, address(node))
}

#[test]
fn an_idle_node_registers_and_renews_without_searching_again() {
    let mut network = Network::line(&format!("{MOBILE} RegistrationLifetime=10"), 3, &[0]);
    network.run(2.0);
    network.sent.clear();
    for _ in 0..100 {
        assert_eq!(binding(&network, 2), Some(uplink_address(0)));
        network.run(1.0);
    }
    assert_eq!(network.count(Kind::Gwdsc), 0);
}

#[test]
fn without_always_register_a_binding_lasts_as_long_as_the_traffic() {
    let mut network = Network::line(
        &format!("{MOBILE} AlwaysRegister=false RegistrationLifetime=10"),
        3,
        &[0],
    );
    network.run(5.0);
    assert_eq!(network.registrations, 0);
    assert_eq!(network.try_send(2, HOST, 2.0), Some(Fate::Arrived(0)));
    assert_eq!(
        (binding(&network, 2), binding(&network, 1)),
        (Some(uplink_address(0)), None)
    );
    network.run(20.0);
    assert_eq!(binding(&network, 2), None);
}

#[test]
fn packets_wait_while_lost_registrations_are_repeated() {
    let mut network = Network::line(MOBILE, 2, &[0]);
    network.lose_registrations = 2;
    assert_eq!(network.try_send(1, HOST, 2.9), None);
    network.run(0.5);
    assert_eq!(network.fates, [Some(Fate::Arrived(0))]);
}

#[test]
fn a_node_keeps_the_old_gateway_until_the_new_registration_is_confirmed() {
    let mut network = Network::line(
        &format!("{MOBILE} AlwaysRegister=false Discovery=Proactive AdvertisementInterval=0.5"),
        4,
        &[0, 3],
    );
    network.stations[3].position = FAR;
    network.stream(&[2], HOST, 2);
    network.stations[3].position = (600.0, 0.0);
    network.lose_registrations = 2;
    assert_eq!(network.stream(&[2], HOST, 3), [Some(Fate::Arrived(0)); 30]);
    network.stream(&[2], HOST, 1);
    assert_eq!(
        (network.gateway(2), binding(&network, 2)),
        (Some(3), Some(uplink_address(3)))
    );
}

#[test]
fn a_broken_route_falls_back_to_a_backup_without_a_search() {
    let mut network = Network::line(&format!("{MOBILE} Discovery=Reactive"), 3, &[0, 2]);
    network.stream(&[1], HOST, 2);
    let used = network.gateway(1).unwrap();
    network.stations[used].position = FAR;
    network.sent.clear();
    network.stream(&[1], HOST, 1);
    assert_eq!(
        (binding(&network, 1), network.count(Kind::Gwdsc)),
        (Some(uplink_address(2 - used)), 0)
    );
}

#[test]
fn a_late_request_does_not_take_the_binding_back() {
    let request = |gateway, identification, lifetime_s| RegistrationRequest {
        lifetime_s,
        home_address: address(1),
        home_agent: HOME_AGENT,
        care_of: uplink_address(gateway),
        identification,
    };
    let mut agent = HomeAgent::default();
    agent.on_request(Time::ZERO, &request(2, 20, 30));
    let late = request(0, 10, 30);
    assert_eq!(
        agent.on_request(Time::ZERO, &late),
        late.reply(code::IDENTIFICATION_MISMATCH, 0)
    );
    assert_eq!(
        agent.care_of(Time::from_secs(29), address(1)),
        Some(uplink_address(2))
    );
    assert_eq!(agent.care_of(Time::from_secs(30), address(1)), None);
    agent.on_request(Time::ZERO, &request(2, 21, 0));
    assert_eq!(agent.care_of(Time::ZERO, address(1)), None);
}

#[test]
fn a_new_care_of_address_is_registered_at_once() {
    let mut network = Network::line("HomeAgent=192.0.2.2", 3, &[2]);
    network.stream(&[0], HOST, 4);
    let interfaces = network.stations[2].node.router().aodv.interfaces().clone();
    let uplink = Some(aodv_gateway::io::Uplink {
        interface: 2,
        address: uplink_address(9),
    });
    network.handle(
        2,
        aodv_gateway::node::Event::Interfaces { interfaces, uplink },
    );
    network.stream(&[0], HOST, 2);
    let care_of = network.home_agent.care_of(network.now, address(0));
    assert_eq!(care_of, Some(uplink_address(9)));
}

#[test]
fn the_home_agent_tunnels_drops_or_declines() {
    let (registered, away, stranger) = (address(1), address(2), HOST);
    let care_of = uplink_address(0);
    let mut agent = HomeAgent::default();
    agent.serve(registered);
    agent.serve(away);
    let request = RegistrationRequest {
        lifetime_s: 10,
        home_address: registered,
        home_agent: HOME_AGENT,
        care_of,
        identification: 1,
    };
    agent.on_request(Time::ZERO, &request);
    let tunnel = HomeVerdict::Tunnel { care_of };
    for (seconds, destination, ttl, way, verdict, takes_own) in [
        (9, registered, 2, WiredWay::Onward, tunnel, true),
        (9, registered, 2, WiredWay::Back, tunnel, true),
        (9, registered, 2, WiredWay::None, HomeVerdict::NoRoute, true),
        (
            9,
            registered,
            1,
            WiredWay::Onward,
            HomeVerdict::NoRoute,
            true,
        ),
        (
            10,
            registered,
            2,
            WiredWay::None,
            HomeVerdict::NoBinding,
            true,
        ),
        (9, away, 2, WiredWay::Back, HomeVerdict::NoBinding, false),
        (9, away, 2, WiredWay::Onward, HomeVerdict::Decline, false),
        (9, stranger, 2, WiredWay::None, HomeVerdict::Decline, false),
    ] {
        let now = Time::from_secs(seconds);
        let found = (
            agent.route(now, destination, ttl, |_| way),
            agent.takes_own(now, destination, |_| way),
        );
        assert_eq!(
            found,
            (verdict, takes_own),
            "{now:?} {destination} {ttl} {way:?}"
        );
    }
}
