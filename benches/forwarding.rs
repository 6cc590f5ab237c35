//! The time to forward a packet with 10 routes and with 10,000, as a ratio within one run.

use aodv_gateway::aodv::{Interface, Interfaces, Prefix};
use aodv_gateway::io::{Datagram, Hop, Host, Origin, Time, Verdict};
use aodv_gateway::node::{Event, Node};
use aodv_gateway::wire::{Message, Request, Seq};
use std::hint::black_box;
use std::net::Ipv4Addr;
use std::time::Instant;

const PACKETS: u32 = 1_000_000;
const ROUNDS: usize = 7;

struct Idle;

impl Host for Idle {
    fn random(&mut self) -> f64 {
        0.5
    }

    fn queue_length(&mut self, _: u32) -> u32 {
        0
    }

    fn queue_room(&mut self, _: u32) -> u32 {
        u32::MAX
    }
}

fn address(number: u32) -> Ipv4Addr {
    Ipv4Addr::from_bits(0x0a01_0001 + number)
}

/// A relay that has learnt routes to nodes 10 and up, through four neighbours.
fn relay(routes: u32) -> Node {
    let mut node = Node::default();
    let radio = Interface {
        index: 1,
        address: address(0),
        prefix: Prefix::new(address(0), 16),
        link_feedback: true,
    };
    let interfaces = Interfaces {
        manet: vec![radio],
        other_addresses: Vec::new(),
    };
    node.handle(
        Time::ZERO,
        &mut Idle,
        Event::Interfaces {
            interfaces,
            uplink: None,
        },
    );
    for number in 0..routes {
        let request = Request {
            gratuitous: false,
            destination_only: true,
            internet: false,
            hops: 2,
            id: 1,
            destination: address(9),
            destination_seq: None,
            originator: address(10 + number),
            originator_seq: Seq(1),
        };
        let from = Hop {
            interface: 1,
            address: address(1 + number % 4),
        };
        node.handle(
            Time::ZERO,
            &mut Idle,
            Event::Control {
                from,
                ttl: 1,
                bytes: &Message::Request(request).encode(),
            },
        );
    }
    node
}

/// Nanoseconds a packet. Packets are spread over all routes, so a large table misses the cache.
fn measure(node: &mut Node, routes: u32) -> f64 {
    let start = Instant::now();
    for packet in 0..PACKETS {
        let destination = address(10 + packet.wrapping_mul(7919) % routes);
        let datagram = Datagram {
            handle: 0,
            origin: Origin::Neighbour,
            source: address(10),
            destination,
            identity: packet.into(),
            ttl: 9,
        };
        assert!(matches!(
            node.route(Time::ZERO, &mut Idle, black_box(datagram)),
            Verdict::Forward(_)
        ));
    }
    start.elapsed().as_secs_f64() * 1e9 / f64::from(PACKETS)
}

fn main() {
    let (mut small, mut large) = (relay(10), relay(10_000));
    let rounds = (0..ROUNDS).map(|_| (measure(&mut small, 10), measure(&mut large, 10_000)));
    let (few, many) = rounds.fold((f64::MAX, f64::MAX), |best, round| {
        (best.0.min(round.0), best.1.min(round.1))
    });
    println!(
        "Forwarding: {few:.0} ns with 10 routes, {many:.0} ns with 10,000: {:.2} times (target: at most 2)",
        many / few
    );
}
