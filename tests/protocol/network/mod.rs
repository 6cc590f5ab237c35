//! Many nodes on a disc radio, under virtual time. The link layer acknowledges unicasts,
//! unless `without_feedback` says otherwise.

mod carrying;
mod terrain;

use carrying::{Happening, Packet};

use aodv_gateway::aodv::{Interface, Interfaces, Prefix};
use aodv_gateway::attribute::Value;
use aodv_gateway::gateway::mobile_ip::HomeAgent;
use aodv_gateway::io::{
    Action, Datagram, DropReason, Hop, Host, LinkInfo, LinkReport, Origin, PacketId, Time, Uplink,
    Verdict,
};
use aodv_gateway::node::{Event, Node};
use aodv_gateway::settings::Settings;
use aodv_gateway::wire::{Kind, Message, Registration};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;

pub const HOST: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 1);
pub const HOME_AGENT: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 2);
pub const RANGE: f64 = 250.0;
pub const FAR: (f64, f64) = (1e5, 1e5);
const RADIO: u32 = 1;
const UPLINK: u32 = 2;

pub fn address(node: usize) -> Ipv4Addr {
    Ipv4Addr::from_bits(Ipv4Addr::new(10, 1, 0, 1).to_bits() + node as u32)
}

pub fn uplink_address(node: usize) -> Ipv4Addr {
    Ipv4Addr::new(10, 2, node as u8, 1)
}

pub fn index(node: Ipv4Addr) -> usize {
    node.to_bits().wrapping_sub(address(0).to_bits()) as usize
}

pub fn hop(node: usize) -> Hop {
    Hop {
        interface: RADIO,
        address: address(node),
    }
}

/// Settings from `Name=value` pairs separated by spaces; times are in seconds.
pub fn settings(text: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, text) in text
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap())
    {
        let value = match settings.get(name) {
            Some(Value::Seconds(_)) => Value::Seconds(text.parse().unwrap()),
            Some(Value::Count(_)) => Value::Count(text.parse().unwrap()),
            Some(Value::Real(_)) => Value::Real(text.parse().unwrap()),
            Some(Value::Flag(_)) => Value::Flag(text.parse().unwrap()),
            Some(Value::Address(_)) => Value::Address(text.parse().unwrap()),
            _ => Value::Text(text.into()),
        };
        settings.set(name, &value);
    }
    settings
}

pub struct Surroundings {
    rng: TestRng,
    /// What every node finds in its radio's queue.
    pub queue: u32,
    pub terrain: terrain::Terrain,
    /// The queues of the node that is running.
    radio_queue: u32,
    uplink_queue: u32,
}

impl Host for Surroundings {
    fn random(&mut self) -> f64 {
        self.rng.random()
    }

    fn queue_length(&mut self, interface: u32) -> u32 {
        if interface == UPLINK {
            self.uplink_queue
        } else {
            self.queue + self.radio_queue
        }
    }

    fn queue_room(&mut self, _: u32) -> u32 {
        100 - self.queue
    }

    fn link(&mut self, hop: Hop) -> Option<LinkReport> {
        self.terrain.report(hop)
    }

    fn energy_left(&mut self) -> Option<f64> {
        self.terrain.energy.get(&self.terrain.node).copied()
    }

    fn node_cost(&mut self) -> f64 {
        let terrain = &self.terrain;
        *terrain.node_cost.get(&terrain.node).unwrap_or(&0.0)
    }

    fn link_cost(&mut self, link: &LinkInfo) -> f64 {
        let (terrain, other) = (&self.terrain, index(link.neighbour.address));
        terrain.link_cost.get(terrain.node, other).unwrap_or(1.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// At this node: the destination, or the gateway that it left by.
    Arrived(usize),
    Dropped(DropReason),
    LostOnAir,
    TtlExpired,
}

/// How many of the packets have not arrived.
pub fn missing(fates: &[Option<Fate>]) -> usize {
    let has_arrived = |fate: &&Option<Fate>| matches!(fate, Some(Fate::Arrived(_)));
    fates.len() - fates.iter().filter(has_arrived).count()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sent {
    pub time: Time,
    pub node: usize,
    pub ttl: u8,
    pub message: Message,
}

pub struct Station {
    pub node: Node,
    pub position: (f64, f64),
    pub uplink_queue: u32,
    /// Added to `Surroundings::queue` at this node.
    pub radio_queue: u32,
    /// Its IP is down: it handles nothing, while its link layer goes on acknowledging.
    pub is_mute: bool,
    /// Whether pings through its uplink are answered.
    pub reaches_internet: bool,
    timer: Option<Time>,
    held: BTreeMap<u64, Packet>,
}

#[derive(Clone, Copy, Default)]
pub struct Faults {
    pub loss: f64,
    pub duplication: f64,
    /// Frames take up to this much longer, so they overtake each other.
    pub reordering: Duration,
}

pub struct Network {
    pub now: Time,
    pub stations: Vec<Station>,
    pub faults: Faults,
    /// The share of broadcasts that each receiver misses, on top of `faults`.
    pub broadcast_loss: f64,
    link_feedback: bool,
    /// Nodes are driven by `Node::poll`.
    pub loses_trailers: bool,
    /// (from, to): `to` hears nothing of `from`.
    pub deaf: Vec<(usize, usize)>,
    /// How many of the coming registration messages on the wired side are lost.
    pub lose_registrations: u32,
    pub host: Surroundings,
    pub home_agent: HomeAgent,
    pub sent: Vec<Sent>,
    pub registrations: usize,
    pub malformed: usize,
    pub handoffs: Vec<(Time, usize, Option<usize>)>,
    /// By the number that `send` returned.
    pub fates: Vec<Option<Fate>>,
    agenda: BTreeMap<(Time, u64), (usize, Happening)>,
    serial: u64,
}

impl Network {
    pub fn new(text: &str, positions: &[(f64, f64)], gateways: &[usize], seed: u8) -> Self {
        // Sequence numbers and flood ids wrap early in every test.
        let station = |&position| Station {
            node: Node::new(&settings(text), u32::MAX - 2).unwrap(),
            position,
            uplink_queue: 0,
            radio_queue: 0,
            is_mute: false,
            reaches_internet: true,
            timer: None,
            held: BTreeMap::new(),
        };
        let mut network = Self {
            now: Time::ZERO,
            stations: positions.iter().map(station).collect(),
            faults: Faults::default(),
            broadcast_loss: 0.0,
            link_feedback: true,
            loses_trailers: false,
            deaf: Vec::new(),
            lose_registrations: 0,
            host: Surroundings {
                rng: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]),
                queue: 0,
                terrain: terrain::Terrain::default(),
                radio_queue: 0,
                uplink_queue: 0,
            },
            home_agent: HomeAgent::default(),
            sent: Vec::new(),
            registrations: 0,
            malformed: 0,
            handoffs: Vec::new(),
            fates: Vec::new(),
            agenda: BTreeMap::new(),
            serial: 0,
        };
        for node in 0..positions.len() {
            network.set_uplink(node, gateways.contains(&node));
        }
        network
    }

    /// Nodes 200 m apart, so that each hears only the next.
    pub fn line(text: &str, count: usize, gateways: &[usize]) -> Self {
        let positions: Vec<_> = (0..count).map(|node| (200.0 * node as f64, 0.0)).collect();
        Self::new(text, &positions, gateways, 1)
    }

    /// The same network on a link layer that reports nothing and overhears nothing.
    pub fn without_feedback(mut self) -> Self {
        self.link_feedback = false;
        for node in 0..self.stations.len() {
            self.set_uplink(node, self.stations[node].node.router().is_gateway());
        }
        self
    }

    /// Gives every node new settings.
    pub fn configure(&mut self, settings: &Settings) {
        for node in 0..self.stations.len() {
            let station = &mut self.stations[node];
            station
                .node
                .configure(self.now, &mut self.host, settings)
                .unwrap();
            self.pump(node);
        }
    }

    pub fn set_uplink(&mut self, node: usize, is_up: bool) {
        let prefix = Prefix::new(address(node), 16);
        let radio = Interface {
            index: RADIO,
            address: address(node),
            prefix,
            link_feedback: self.link_feedback,
        };
        let interfaces = Interfaces {
            manet: vec![radio],
            other_addresses: Vec::new(),
        };
        let uplink = is_up.then(|| Uplink {
            interface: UPLINK,
            address: uplink_address(node),
        });
        self.handle(node, Event::Interfaces { interfaces, uplink });
    }

    pub fn gateway(&self, node: usize) -> Option<usize> {
        self.stations[node].node.router().gateway().map(index)
    }

    /// Next hop and hop count of a live route.
    pub fn route(&self, node: usize, to: usize) -> Option<(usize, u8)> {
        let route = self.stations[node]
            .node
            .router()
            .aodv
            .routes
            .active(address(to), self.now)?;
        Some((index(route.hop.address), route.hops))
    }

    pub fn messages(&self, kind: Kind) -> impl Iterator<Item = &Sent> {
        self.sent
            .iter()
            .filter(move |sent| sent.message.kind() == kind)
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.messages(kind).count()
    }

    pub fn ttls(&self, kind: Kind, node: usize) -> Vec<u8> {
        self.messages(kind)
            .filter(|sent| sent.node == node)
            .map(|sent| sent.ttl)
            .collect()
    }

    pub fn held(&self) -> usize {
        self.stations.iter().map(|station| station.held.len()).sum()
    }

    /// Returns the packet's place in `fates`.
    pub fn send(&mut self, node: usize, destination: Ipv4Addr) -> usize {
        self.originate(node, Origin::Local, address(node), destination)
    }

    pub fn send_inbound(&mut self, gateway: usize, to: usize) -> usize {
        self.originate(gateway, Origin::Wired, HOST, address(to))
    }

    /// Sends one packet and gives it `seconds` to meet its fate.
    pub fn try_send(&mut self, node: usize, destination: Ipv4Addr, seconds: f64) -> Option<Fate> {
        let packet = self.send(node, destination);
        self.run(seconds);
        self.fates[packet]
    }

    /// Each source sends ten packets a second. Returns the fates so far of those packets.
    pub fn stream(
        &mut self,
        sources: &[usize],
        destination: Ipv4Addr,
        seconds: u32,
    ) -> Vec<Option<Fate>> {
        let first = self.fates.len();
        for _ in 0..10 * seconds {
            for &source in sources {
                self.send(source, destination);
            }
            self.run(0.1);
        }
        self.fates[first..].to_vec()
    }

    pub fn inject(&mut self, node: usize, from: usize, ttl: u8, bytes: &[u8]) {
        self.handle(
            node,
            Event::Control {
                from: hop(from),
                ttl,
                bytes,
            },
        );
    }

    pub fn handle(&mut self, node: usize, event: Event) {
        self.enter(node);
        self.stations[node]
            .node
            .handle(self.now, &mut self.host, event);
        self.pump(node);
    }

    pub fn run(&mut self, seconds: f64) {
        let end = self.now + Duration::from_secs_f64(seconds);
        while let Some(entry) = self
            .agenda
            .first_entry()
            .filter(|entry| entry.key().0 <= end)
        {
            self.now = entry.key().0;
            let (node, happening) = entry.remove();
            self.happen(node, happening);
        }
        self.now = end;
    }
}
