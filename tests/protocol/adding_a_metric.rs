//! The metrics of docs/extending.md compile and do what the page says.

mod fullest_queue;
mod shortest_queue;

use crate::network::{Fate, HOST, Network, address, settings};
use aodv_gateway::attribute::Value;
use aodv_gateway::gateway::metric::{Cost, Metric, Needs, Offer, Prospect, Selection};
use aodv_gateway::gateway::{Config, discovery};
use aodv_gateway::settings::Settings;
use aodv_gateway::wire::{Advertisement, Extensions, Message, Path, Seq};
use fullest_queue::FullestQueue;
use std::collections::BTreeSet;

#[test]
fn the_page_shows_this_very_file() {
    assert!(
        include_str!("../../docs/extending.md")
            .contains(include_str!("adding_a_metric/shortest_queue.rs"))
    );
}

#[test]
fn the_new_metric_prefers_a_longer_but_emptier_path() {
    let mut network = Network::line("", 1, &[]);
    let mut settings = settings("");
    settings.gateway.selection = Selection::Metric(&shortest_queue::ShortestQueue);
    network.configure(&settings);
    for (gateway, hops, queue) in [(8, 1, 20), (9, 3, 0)] {
        let extensions = Extensions {
            path: Some(Path {
                queue,
                neighbours: 0,
            }),
            ..Extensions::default()
        };
        network.inject(0, gateway - 5, 1, &offer(gateway, hops, extensions));
        assert_eq!(network.gateway(0), Some(gateway));
    }
}

/// Node 2 is two hops from gateway 0, and four from gateway 6. Returns where its packets go.
fn choice(settings: &Settings, prepare: fn(&mut Network)) -> Option<Fate> {
    let mut network = Network::line("", 7, &[0, 6]);
    network.configure(settings);
    prepare(&mut network);
    network.stream(&[2], HOST, 2);
    network.try_send(2, HOST, 1.0)
}

/// The first ring reaches both gateways.
fn under(scheme: &str, metric: &'static dyn Metric) -> Settings {
    let mut settings = settings(&format!(
        "Discovery={scheme} TtlStart=5 GatewayTtlStart=5 AdvertisementZone=5"
    ));
    settings.gateway.selection = Selection::Metric(metric);
    settings
}

#[test]
fn a_metric_brings_its_own_extension() {
    for scheme in discovery::names() {
        let settings = under(scheme, &FullestQueue);
        let (near, far) = (Some(Fate::Arrived(0)), Some(Fate::Arrived(6)));
        assert_eq!(choice(&settings, |_| ()), near, "{scheme}");
        assert_eq!(
            choice(&settings, |network| network.stations[0].uplink_queue = 11),
            far,
            "{scheme}"
        );
        assert_eq!(
            choice(&settings, |network| network.stations[1].radio_queue = 11),
            far,
            "{scheme}"
        );
    }
}

#[test]
fn a_metric_brings_its_own_attributes() {
    let mut settings = under("Reactive", &FullestQueue);
    assert_eq!(settings.get("PacketsPerHop"), Some(Value::Real(5.0)));
    settings.set("PacketsPerHop", &Value::Real(-1.0));
    assert_eq!(
        settings.check().unwrap_err().to_string(),
        "PacketsPerHop is -1, but must be from 0 to 1000"
    );
    settings.set("PacketsPerHop", &Value::Real(6.0));
    let fate = choice(&settings, |network| network.stations[0].uplink_queue = 11);
    assert_eq!(fate, Some(Fate::Arrived(0)));
}

#[test]
fn no_two_attributes_share_a_name() {
    let all = Settings::describe();
    let names = BTreeSet::from_iter(all.iter().map(|attribute| attribute.name));
    assert_eq!(names.len(), all.len());
}

#[test]
fn a_metric_that_needs_the_cost_decides_under_every_scheme() {
    struct Dearest;

    impl Metric for Dearest {
        fn name(&self) -> &'static str {
            "Dearest"
        }

        fn needs(&self, _: &Config) -> Needs {
            Needs {
                cost: true,
                ..Needs::default()
            }
        }

        fn cost(&self, prospect: &Prospect, _: &Config) -> Cost {
            (-prospect.cost).into()
        }
    }

    for scheme in discovery::names() {
        let mut settings = under(scheme, &Dearest);
        // Relays would each send it to the gateway that is dearest for them.
        settings.set("Forwarding", &Value::Text("Tunnel".into()));
        assert_eq!(
            choice(&settings, |_| ()),
            Some(Fate::Arrived(6)),
            "{scheme}"
        );

        let mut network = Network::line("", 3, &[0]);
        network.configure(&under(scheme, &Dearest));
        for (gateway, cost) in [(8, 1.0), (9, 7.0)] {
            let extensions = Extensions {
                cost: Some(cost.into()),
                ..Extensions::default()
            };
            network.inject(2, 1, 1, &offer(gateway, 1, extensions));
        }
        assert_eq!(network.gateway(2), Some(9), "{scheme}");
    }
}

fn offer(gateway: usize, hops: u8, extensions: Extensions) -> Vec<u8> {
    let offer = Advertisement {
        hops,
        id: 1,
        gateway: address(gateway),
        seq: Seq(1),
        lifetime_ms: 9000,
        extensions,
    };
    Message::Advertisement(offer).encode()
}
