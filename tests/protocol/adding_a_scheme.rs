//! A scheme is one file and one line. This module stands in for src/gateway/scheme/mod.rs.

use crate::network::{Fate, HOST, Network, settings};
use aodv_gateway::attribute::Value;
use aodv_gateway::gateway::scheme::{
    Brought, Discovery, Flooding, Proactive, Reactive, Received, Scheme,
};
use aodv_gateway::settings::Settings;
use aodv_gateway::wire::Kind;

aodv_gateway::register! {
    pub const SCHEMES: &[&dyn Discovery] = [
        Reactive,
        signposts::Signposts,
        retracing::Retracing,
    ];
}

/// Hellos are off, so that each one is a signpost.
fn under(scheme: &'static dyn Discovery) -> Settings {
    let mut settings = settings("EnableHello=false");
    settings.gateway.discovery = scheme;
    settings
}

/// Seven nodes in a line, of which the first is a gateway.
fn line(settings: &Settings) -> Network {
    let mut network = Network::line("EnableHello=false", 7, &[0]);
    network.configure(settings);
    network
}

#[test]
fn each_listed_scheme_delivers() {
    for scheme in SCHEMES {
        let fate = line(&under(*scheme)).try_send(6, HOST, 5.0);
        assert_eq!(fate, Some(Fate::Arrived(0)), "{}", scheme.name());
    }
}

#[test]
fn a_message_of_its_own_spares_a_newcomer_the_short_rings() {
    let requests = |scheme| {
        let mut network = line(&under(scheme));
        network.stream(&[5], HOST, 6);
        network.sent.clear();
        assert_eq!(network.try_send(6, HOST, 5.0), Some(Fate::Arrived(0)));
        network.ttls(Kind::Gwdsc, 6).len()
    };
    assert_eq!((requests(&Reactive), requests(&Signposts)), (4, 1));
}

#[test]
fn a_timer_of_its_own_follows_an_attribute_of_its_own() {
    for (interval, expected) in [(None, 9..=11), (Some(0.5), 36..=44)] {
        let mut settings = under(&Signposts);
        if let Some(seconds) = interval {
            settings.set("SignpostInterval", &Value::Seconds(seconds));
        }
        let mut network = line(&settings);
        network.stream(&[5], HOST, 4);
        network.sent.clear();
        network.stream(&[5], HOST, 20);
        let signposts = network.ttls(Kind::Hello, 5).len();
        assert!(expected.contains(&signposts), "{signposts}");
    }
}

#[test]
fn a_scheme_can_steer_by_what_data_packets_show() {
    let requests = |scheme| {
        let mut network = line(&under(scheme));
        network.run(2.0);
        network.stream(&[6], HOST, 1);
        network.sent.clear();
        let packet = network.send_inbound(0, 6);
        network.run(3.0);
        assert_eq!(network.fates[packet], Some(Fate::Arrived(6)));
        // One of TTL 1 may be a probe of a link.
        network
            .ttls(Kind::Rreq, 0)
            .iter()
            .filter(|ttl| **ttl > 1)
            .count()
    };
    assert!(requests(&Proactive) > 0);
    assert_eq!(requests(&Retracing), 0);
}
