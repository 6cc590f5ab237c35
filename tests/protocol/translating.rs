//! A gateway's NAT, byte by byte. The checksums here are computed whole, and the NAT's by increments.

use crate::network::settings;
use aodv_gateway::gateway::nat::{
    Abandoned, Fate, Fragment, PORTS, Packet, Protocol, Reassembly, Refusal, Rewritten, Site,
    Sockets, Translator,
};
use aodv_gateway::io::Time;
use aodv_gateway::settings::Settings;
use proptest::prelude::*;
use std::net::{Ipv4Addr, SocketAddrV4};

const UPLINK: Ipv4Addr = Ipv4Addr::new(198, 51, 100, 1);
const NODE: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(10, 1, 0, 1), 5000);
const PEER: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(10, 1, 0, 2), 5000);
const SERVER: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(192, 0, 2, 1), 80);
const STRANGER: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(192, 0, 2, 9), 81);
const FIN: u8 = 0x11;
const SYN: u8 = 0x02;
const RST: u8 = 0x04;
const ACK: u8 = 0x10;
const UNMAPPED: Fate = Fate::Drop(Refusal::Unmapped);
const FULL: Fate = Fate::Drop(Refusal::Full);

/// RFC 1071.
fn checksum(bytes: &[u8]) -> [u8; 2] {
    let weigh = |(index, byte): (usize, &u8)| u32::from(*byte) << (8 - index % 2 * 8);
    let mut sum: u32 = bytes.iter().enumerate().map(weigh).sum();
    while sum > 0xffff {
        sum = (sum & 0xffff) + (sum >> 16);
    }
    (!(sum as u16)).to_be_bytes()
}

#[derive(Clone, Debug, PartialEq)]
struct Ip(Ipv4Addr, Ipv4Addr, u8, Vec<u8>);

impl Ip {
    fn summed(mut self, at: usize) -> Self {
        let length = (self.3.len() as u16).to_be_bytes();
        let pseudo = [
            self.0.octets(),
            self.1.octets(),
            [0, self.2, length[0], length[1]],
        ];
        let pseudo = if self.2 == 1 {
            &[]
        } else {
            pseudo.as_flattened()
        };
        let sum = match checksum(&[pseudo, &self.3].concat()) {
            [0, 0] if self.2 == 17 => [0xff; 2],
            sum => sum,
        };
        self.3[at..at + 2].copy_from_slice(&sum);
        self
    }

    fn port(&self) -> u16 {
        let at = if self.2 == 1 { 4 } else { 0 };
        u16::from_be_bytes([self.3[at], self.3[at + 1]])
    }
}

impl From<Rewritten> for Ip {
    fn from(packet: Rewritten) -> Self {
        Self(
            packet.source,
            packet.destination,
            packet.protocol,
            packet.head,
        )
    }
}

fn ports(from: SocketAddrV4, to: SocketAddrV4) -> Vec<u8> {
    [from.port().to_be_bytes(), to.port().to_be_bytes()].concat()
}

fn udp(from: SocketAddrV4, to: SocketAddrV4, data: &[u8]) -> Ip {
    let bytes = [&ports(from, to), &[0, 8 + data.len() as u8, 0, 0][..], data].concat();
    Ip(*from.ip(), *to.ip(), 17, bytes).summed(6)
}

fn tcp(from: SocketAddrV4, to: SocketAddrV4, flags: u8) -> Ip {
    let rest = [0, 0, 0, 1, 0, 0, 0, 77, 0x50, flags, 1, 0, 0, 0, 0, 0];
    Ip(
        *from.ip(),
        *to.ip(),
        6,
        [&ports(from, to), &rest[..]].concat(),
    )
    .summed(16)
}

fn echo(kind: u8, from: Ipv4Addr, to: Ipv4Addr, identifier: u16) -> Ip {
    let [high, low] = identifier.to_be_bytes();
    Ip(from, to, 1, vec![kind, 0, 0, 0, high, low, 0, 1, 42]).summed(2)
}

/// A time-exceeded message that quotes so many bytes of the payload.
fn error(from: Ipv4Addr, about: &Ip, quoted: usize) -> Ip {
    let mut ip = [
        [0x45, 0, 0, 99],
        [0; 4],
        [1, about.2, 0, 0],
        about.0.octets(),
        about.1.octets(),
    ]
    .concat();
    let sum = checksum(&ip);
    ip[10..12].copy_from_slice(&sum);
    let quote = &about.3[..quoted.min(about.3.len())];
    Ip(
        from,
        about.0,
        1,
        [&[11, 0, 0, 0, 0, 0, 0, 0], &ip[..], quote].concat(),
    )
    .summed(2)
}

fn outside(port: u16) -> SocketAddrV4 {
    SocketAddrV4::new(UPLINK, port)
}

fn on_port(port: u16) -> SocketAddrV4 {
    SocketAddrV4::new(*NODE.ip(), port)
}

struct Bound(Vec<u16>);

impl Sockets for Bound {
    fn is_bound(&self, protocol: Protocol, port: u16) -> bool {
        protocol != Protocol::Icmp && self.0.contains(&port)
    }
}

struct Gateway {
    nat: Translator,
    settings: Settings,
    seconds: u64,
    address: Ipv4Addr,
    bound: Bound,
}

impl Gateway {
    fn new(text: &str) -> Self {
        Self {
            nat: Translator::default(),
            settings: settings(text),
            seconds: 0,
            address: UPLINK,
            bound: Bound(Vec::new()),
        }
    }

    fn fate(&mut self, Ip(source, destination, protocol, head): &Ip) -> Fate {
        let site = Site {
            now: Time::from_secs(self.seconds),
            config: &self.settings.gateway,
            address: self.address,
            checksums: true,
            sockets: &self.bound,
        };
        let packet = Packet {
            source: *source,
            destination: *destination,
            protocol: *protocol,
            head,
        };
        match source.is_private() {
            true => self.nat.outbound(&site, &packet),
            false => self.nat.inbound(&site, &packet),
        }
    }

    #[track_caller]
    fn pass(&mut self, packet: &Ip) -> Ip {
        match self.fate(packet) {
            Fate::Out(packet) | Fate::In(packet) => packet.into(),
            other => panic!("{packet:?} met {other:?}"),
        }
    }

    fn connect(&mut self, from: SocketAddrV4) -> SocketAddrV4 {
        let mapped = outside(self.pass(&tcp(from, SERVER, SYN)).port());
        self.pass(&tcp(SERVER, mapped, SYN | ACK));
        mapped
    }

    /// Whether a stranger reaches the endpoint after so many more seconds.
    fn is_mapped_after(&mut self, seconds: u64, about: &Ip) -> bool {
        self.seconds += seconds;
        matches!(self.fate(&error(*STRANGER.ip(), about, 8)), Fate::In(_))
    }
}

proptest! {
    #[test]
    fn every_kind_of_packet_comes_out_as_if_built_with_the_new_address(
        port: u16, host: u16, data in prop::collection::vec(any::<u8>(), 0..9), quoted in prop::sample::select(vec![8, 9, 18, 99]),
    ) {
        let node = SocketAddrV4::new(Ipv4Addr::from_bits(10 << 24 | u32::from(host)), port);
        type Make<'a> = &'a dyn Fn(SocketAddrV4) -> [Ip; 2];
        let kinds: [Make; 3] = [
            &|end| [udp(end, SERVER, &data), udp(SERVER, end, &data)],
            &|end| [tcp(end, SERVER, SYN), tcp(SERVER, end, SYN | ACK)],
            &|end| [echo(8, *end.ip(), *SERVER.ip(), end.port()), echo(0, *SERVER.ip(), *end.ip(), end.port())],
        ];
        for make in kinds {
            let mut gateway = Gateway::new("");
            let [request, reply] = make(node);
            let sent = gateway.pass(&request);
            prop_assert!(PORTS.contains(&sent.port()) && sent.port() % 2 == port % 2);
            let [outer_request, outer_reply] = make(outside(sent.port()));
            prop_assert_eq!(&sent, &outer_request);
            prop_assert_eq!(&gateway.pass(&outer_reply), &reply);
            let router = *STRANGER.ip();
            prop_assert_eq!(gateway.pass(&error(router, &sent, quoted)), error(router, &request, quoted));
            prop_assert_eq!(gateway.pass(&error(*PEER.ip(), &reply, quoted)), error(UPLINK, &outer_reply, quoted));
        }
    }

    #[test]
    fn no_bytes_upset_it(
        protocol in prop::sample::select(vec![1u8, 6, 17, 47]), cut in 0..60usize,
        changes in prop::collection::vec((0..36usize, any::<u8>()), 0..4), is_inbound: bool,
    ) {
        let mut gateway = Gateway::new("");
        let sent = gateway.pass(&udp(NODE, SERVER, &[]));
        let mut packet = match is_inbound {
            true => error(*SERVER.ip(), &sent, 8),
            false => error(*NODE.ip(), &udp(SERVER, NODE, &[]), 8),
        };
        for (at, byte) in changes {
            packet.3[at] = byte;
        }
        packet.3[2..4].fill(0);
        packet = packet.summed(2);
        packet.2 = protocol;
        packet.3.truncate(cut);
        if let Fate::In(passed) | Fate::Out(passed) = gateway.fate(&packet) {
            prop_assert_eq!(passed.head.len(), packet.3.len());
        }
    }

    #[test]
    fn fragments_join_in_any_order_and_may_overlap(
        order in Just(vec![0..16u32, 8..24, 24..32, 24..32, 32..40, 40..45]).prop_shuffle(),
    ) {
        let mut reassembly = Reassembly::default();
        let name = (*SERVER.ip(), UPLINK, 17, 1);
        let joined = order.iter().zip(0..).find_map(|(bytes, handle)| {
            let fragment = Fragment { handle, bytes: bytes.clone(), is_last: bytes.end == 45 };
            Some((handle, reassembly.add(Time::ZERO, name, fragment)?))
        });
        let (last, pieces) = joined.unwrap();
        prop_assert_eq!(pieces.len() as u64, last + 1);
        let bytes = pieces.into_iter().flat_map(|(handle, part)| {
            let start = order[handle as usize].start;
            start + part.start..start + part.end
        });
        prop_assert!(bytes.eq(0..45));
    }
}

#[test]
fn waiting_fragments_are_bounded_in_number_and_time() {
    let mut reassembly = Reassembly::default();
    for number in 0..=1024 {
        let fragment = Fragment {
            handle: number.into(),
            bytes: 8..16,
            is_last: true,
        };
        let name = (*SERVER.ip(), UPLINK, 17, number);
        assert_eq!(reassembly.add(Time::ZERO, name, fragment), None);
    }
    assert_eq!(
        reassembly.take_abandoned(Time::from_secs(29)),
        [(0, Abandoned::Full)]
    );
    assert_eq!(reassembly.take_abandoned(Time::from_secs(30)).len(), 1024);
    assert_eq!(reassembly.deadline(), None);
}

#[test]
fn mapping_and_filtering_do_not_depend_on_the_far_end() {
    let mut gateway = Gateway::new("");
    let port = gateway.pass(&udp(NODE, SERVER, &[])).port();
    let call = udp(STRANGER, outside(port), &[]);
    assert_eq!(gateway.pass(&call), udp(STRANGER, NODE, &[]));
    assert_eq!(gateway.pass(&udp(NODE, STRANGER, &[])).port(), port);
    let other = gateway.pass(&udp(PEER, SERVER, &[])).port();
    assert_ne!(other, port);
    assert_eq!(
        gateway.pass(&udp(NODE, outside(other), &[])),
        udp(outside(port), PEER, &[])
    );
    assert_eq!(gateway.fate(&tcp(STRANGER, outside(port), SYN)), UNMAPPED);
    assert_eq!(gateway.fate(&tcp(STRANGER, outside(80), SYN)), Fate::Local);
    assert_eq!(
        gateway.fate(&Ip(*NODE.ip(), *SERVER.ip(), 47, vec![0; 20])),
        UNMAPPED
    );
}

#[test]
fn a_missing_udp_checksum_stays_so_and_a_damaged_error_is_not_passed_on() {
    let mut gateway = Gateway::new("");
    let mut bare = udp(NODE, SERVER, &[1]);
    bare.3[6..8].fill(0);
    let sent = gateway.pass(&bare);
    assert_eq!(sent.3[6..8], [0, 0]);
    let mut damaged = error(*SERVER.ip(), &sent, 8);
    damaged.3[5] = 1;
    assert_eq!(gateway.fate(&damaged), Fate::Local);
}

#[test]
fn each_protocol_and_state_has_its_timer_and_errors_renew_none() {
    let mut gateway = Gateway::new("");
    let (syn, ping) = (tcp(NODE, SERVER, SYN), echo(8, *NODE.ip(), *SERVER.ip(), 0));
    for (packet, lifetime) in [(udp(NODE, SERVER, &[]), 300), (ping, 60), (syn, 240)] {
        let sent = gateway.pass(&packet);
        assert!(gateway.is_mapped_after(lifetime - 1, &sent), "{packet:?}");
        assert!(!gateway.is_mapped_after(1, &sent), "{packet:?}");
    }
    let endings: [(&[u8], &[u8], _); 5] = [
        (&[ACK], &[], 7440),
        (&[FIN], &[ACK], 7440),
        (&[FIN], &[FIN], 240),
        (&[], &[RST], 240),
        (&[RST], &[ACK], 7440),
    ];
    for (out, back, lifetime) in endings {
        let mapped = gateway.connect(NODE);
        gateway.seconds += 7000;
        let out = out.iter().map(|flags| tcp(NODE, SERVER, *flags));
        for segment in out.chain(back.iter().map(|flags| tcp(SERVER, mapped, *flags))) {
            gateway.pass(&segment);
        }
        let sent = tcp(mapped, SERVER, ACK);
        assert!(gateway.is_mapped_after(lifetime - 1, &sent), "{back:?}");
        assert!(!gateway.is_mapped_after(1, &sent), "{back:?}");
    }
}

#[test]
fn a_connection_that_it_does_not_know_is_reset() {
    let mut gateway = Gateway::new("");
    gateway.connect(NODE);
    gateway.address = Ipv4Addr::new(198, 51, 100, 2);
    let Fate::Reset(reset) = gateway.fate(&tcp(NODE, SERVER, ACK)) else {
        panic!("the table outlived its address");
    };
    let rest = [0, 0, 0, 77, 0, 0, 0, 0, 0x50, RST, 0, 0, 0, 0, 0, 0];
    let bytes = [&ports(SERVER, NODE), &rest[..]].concat();
    assert_eq!(
        Ip::from(reset),
        Ip(*SERVER.ip(), *NODE.ip(), 6, bytes).summed(16)
    );
    assert_eq!(gateway.fate(&tcp(NODE, SERVER, RST | ACK)), UNMAPPED);
}

#[test]
fn a_full_table_keeps_the_living_and_forgets_the_closed() {
    let mut gateway = Gateway::new("NatTableSize=2");
    let (first, second) = (gateway.connect(NODE), gateway.connect(PEER));
    assert_eq!(gateway.fate(&udp(NODE, SERVER, &[])), FULL);
    assert_eq!(gateway.fate(&tcp(STRANGER, first, SYN)), FULL);
    gateway.pass(&tcp(SERVER, first, RST));
    gateway.pass(&udp(NODE, SERVER, &[]));
    gateway.pass(&tcp(SERVER, second, ACK));
    assert_eq!(gateway.fate(&tcp(SERVER, first, ACK)), UNMAPPED);
}

#[test]
fn every_port_is_given_once_except_those_of_the_gateway() {
    let mut gateway = Gateway::new("");
    gateway.bound.0 = vec![PORTS.start + 5];
    let count = PORTS.len() as u16 - 1;
    let mut given: Vec<_> = (0..count)
        .map(|port| gateway.pass(&tcp(on_port(port), SERVER, SYN)).port())
        .collect();
    assert_eq!(gateway.fate(&tcp(PEER, SERVER, SYN)), FULL);
    gateway.pass(&tcp(on_port(9), SERVER, RST));
    assert_eq!(gateway.pass(&tcp(PEER, SERVER, SYN)).port(), given[9]);
    given.push(PORTS.start + 5);
    given.sort();
    assert!(given.into_iter().eq(PORTS));
}

#[test]
fn nodes_that_share_an_address_share_no_identification() {
    let mut gateway = Gateway::new("");
    let numbers = [NODE, PEER].map(|node| match gateway.fate(&udp(node, SERVER, &[])) {
        Fate::Out(packet) => packet.identification,
        other => panic!("{other:?}"),
    });
    assert_ne!(numbers[0], numbers[1]);
}
