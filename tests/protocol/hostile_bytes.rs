//! Seeded property tests: no bytes upset the decoder or a node.

use crate::golden_bytes::{advertisement, reply, request};
use crate::network::{HOST, Network, address};
use aodv_gateway::node::Event;
use aodv_gateway::wire::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(3561),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn plain_messages() -> Vec<Message> {
    let error = RouteError {
        no_delete: false,
        unreachable: vec![(address(0), Seq(1)), (address(2), Seq(2))],
    };
    vec![
        Message::Request(request()),
        Message::Reply(reply()),
        Message::Error(error),
        Message::ReplyAck,
        advertisement(Extensions::default()),
    ]
}

/// Sound messages with a few bytes changed, which get further than random ones do.
fn mangled() -> impl Strategy<Value = Vec<u8>> {
    let way = Way {
        gateway: address(0),
        epoch: Seq(1),
        cost: Centihops(100),
        hops: 1,
        next: address(0),
    };
    let extensions = Extensions {
        path: Some(Path::default()),
        load: Some(Load::default()),
        cost: Some(Centihops(1)),
        beacon: Some(Beacon {
            way: Some(way),
            ask: Some(Ask {
                whom: address(1),
                later_than: Some(Seq(1)),
            }),
        }),
    };
    let mut messages = plain_messages();
    messages.push(Message::Reply(Reply {
        internet: true,
        extensions: extensions.clone(),
        ..reply()
    }));
    messages.push(Message::Reply(Reply {
        originator: reply().destination,
        extensions: extensions.clone(),
        ..reply()
    }));
    messages.push(advertisement(extensions));
    let byte = prop_oneof![any::<u8>(), select(&[0u8, 1, 2, 3, 255][..])];
    (select(messages), vec((any::<Index>(), byte), 0..6)).prop_map(|(message, changes)| {
        let mut bytes = message.encode();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes
    })
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn whatever_decodes_survives_a_round_trip(bytes in prop_oneof![mangled(), vec(any::<u8>(), 0..64)]) {
        if let Ok(message) = Message::decode(&bytes) {
            prop_assert_eq!(Message::decode(&message.encode()), Ok(message));
        }
        if let Ok(message) = Registration::decode(&bytes) {
            prop_assert_eq!(Registration::decode(&message.encode()), Ok(message));
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn nodes_count_what_is_malformed_and_carry_on(
        scheme in select(aodv_gateway::gateway::discovery::names()),
        metric in select(aodv_gateway::gateway::selection::names()),
        frames in vec((0..3usize, any::<u8>(), mangled()), 40),
    ) {
        let mut network = Network::line(&format!("Discovery={scheme} Selection={metric}"), 3, &[0]);
        for (node, ttl, bytes) in &frames {
            network.inject(*node, (node + 1) % 3, *ttl, bytes);
            network.send(2, HOST);
            network.run(0.05);
        }
        let malformed = frames.iter().filter(|(_, _, bytes)| Message::decode(bytes).is_err()).count();
        prop_assert_eq!(network.malformed, malformed);
        network.run(31.0);
        prop_assert_eq!(network.held(), 0);
    }
}

#[test]
fn every_truncation_is_short() {
    for bytes in plain_messages().iter().map(Message::encode) {
        for length in 0..bytes.len() {
            assert!(matches!(
                Message::decode(&bytes[..length]),
                Err(DecodeError::Short { .. })
            ));
        }
    }
}

#[test]
fn a_short_registration_is_counted() {
    let mut network = Network::line("", 1, &[0]);
    network.handle(
        0,
        Event::Registration {
            from: HOST,
            bytes: &[1, 0, 0],
        },
    );
    assert_eq!((network.malformed, network.registrations), (1, 0));
}

#[test]
fn the_routing_table_is_bounded() {
    let mut network = Network::line("MaxRoutes=16", 2, &[]);
    for node in 10..1000 {
        network.inject(
            0,
            1,
            1,
            &Message::Request(Request {
                originator: address(node),
                ..request()
            })
            .encode(),
        );
    }
    let aodv = &network.stations[0].node.router().aodv;
    assert_eq!(aodv.routes.iter(network.now, &aodv.config).count(), 16);
}
