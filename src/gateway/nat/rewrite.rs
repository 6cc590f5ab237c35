//! Changes one end of a packet, and keeps its checksums right (RFC 3022, section 4; RFC 1624).

use super::flow::{Flags, Flow, ICMP_HEADER, Packet, Part, Protocol, word};
use std::net::{Ipv4Addr, SocketAddrV4};

const ICMP_CHECKSUM: usize = 2;
const ICMP_IDENTIFIER: usize = 4;
const IP_CHECKSUM: usize = 10;
const TCP_CHECKSUM: usize = 16;
const UDP_CHECKSUM: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Source,
    Destination,
}

impl End {
    fn pick<T>(self, source: T, destination: T) -> T {
        match self {
            Self::Source => source,
            Self::Destination => destination,
        }
    }
}

/// A packet's new addresses, and the bytes that replace the start of its payload.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewritten {
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    pub protocol: u8,
    pub identification: u16,
    pub head: Vec<u8>,
}

impl Rewritten {
    pub fn packet(&self) -> Packet<'_> {
        Packet {
            source: self.source,
            destination: self.destination,
            protocol: self.protocol,
            head: &self.head,
        }
    }

    /// `packet`, which was read as `flow` and `part`, with `to` at one end.
    pub(super) fn new(
        packet: &Packet,
        (flow, part): (Flow, Part),
        end: End,
        to: SocketAddrV4,
        checksums: bool,
    ) -> Self {
        let mut head = packet.head.to_vec();
        let change = Change {
            protocol: flow.protocol,
            from: end.pick(flow.source, flow.destination),
            to,
            checksums,
        };
        if let Part::Error { quoted_header } = part {
            change.apply_to_quote(&mut head, quoted_header, end);
        } else {
            change.apply(&mut head, end);
        }
        Self {
            source: end.pick(*to.ip(), packet.source),
            destination: end.pick(packet.destination, *to.ip()),
            protocol: packet.protocol,
            identification: 0,
            head,
        }
    }

    /// The answer to a TCP segment of `flow` that belongs to no connection (RFC 9293, 3.10.7.1).
    pub(super) fn reset(flow: Flow, segment: &[u8], checksums: bool) -> Self {
        let (source, destination) = (*flow.destination.ip(), *flow.source.ip());
        let mut head = vec![0; 20];
        put(&mut head, 0, flow.destination.port());
        put(&mut head, 2, flow.source.port());
        head[4..8].copy_from_slice(&segment[8..12]);
        head[12] = 5 << 4;
        head[13] = Flags::RST;
        if checksums {
            let rest = [0, Protocol::Tcp as u8, 0, 20];
            let pseudo_header = [source.octets(), destination.octets(), rest];
            let total = add(sum(pseudo_header.as_flattened()), sum(&head));
            put(&mut head, TCP_CHECKSUM, !total);
        }
        Self {
            source,
            destination,
            protocol: Protocol::Tcp as u8,
            identification: 0,
            head,
        }
    }
}

struct Change {
    protocol: Protocol,
    from: SocketAddrV4,
    to: SocketAddrV4,
    /// Without them every checksum is 0, and stays so.
    checksums: bool,
}

impl Change {
    /// To a transport header, of which an ICMP error may quote too little to hold the checksum.
    fn apply(&self, header: &mut [u8], end: End) {
        let (port, checksum) = match self.protocol {
            Protocol::Icmp => (ICMP_IDENTIFIER, ICMP_CHECKSUM),
            Protocol::Tcp => (end.pick(0, 2), TCP_CHECKSUM),
            Protocol::Udp => (end.pick(0, 2), UDP_CHECKSUM),
        };
        put(header, port, self.to.port());
        let is_udp = self.protocol == Protocol::Udp;
        if !self.checksums || header.len() < checksum + 2 || (is_udp && word(header, checksum) == 0)
        {
            return;
        }
        let covered = |end: SocketAddrV4| match self.protocol {
            Protocol::Icmp => end.port(),
            _ => add(sum(&end.ip().octets()), end.port()),
        };
        adjust(header, checksum, covered(self.from), covered(self.to));
        // To UDP, 0 says that there is no checksum.
        if is_udp && word(header, checksum) == 0 {
            put(header, checksum, u16::MAX);
        }
    }

    /// RFC 5508, section 4.2. The quoted packet went the other way.
    fn apply_to_quote(&self, message: &mut [u8], quoted_header: usize, end: End) {
        let quote = &mut message[ICMP_HEADER..];
        let before = sum(quote);
        let (ip, transport) = quote.split_at_mut(quoted_header);
        self.apply(transport, end.pick(End::Destination, End::Source));
        ip[end.pick(16..20, 12..16)].copy_from_slice(&self.to.ip().octets());
        if self.checksums {
            put(ip, IP_CHECKSUM, 0);
            put(ip, IP_CHECKSUM, !sum(ip));
            let after = sum(quote);
            adjust(message, ICMP_CHECKSUM, before, after);
        }
    }
}

/// Whether a whole ICMP error and the header that it quotes are unharmed (RFC 5508, REQ-3).
/// ns-3 leaves some quoted headers without a checksum.
pub(super) fn is_sound_error(message: &[u8], quoted_header: usize) -> bool {
    let ip = &message[ICMP_HEADER..][..quoted_header];
    sum(message) == u16::MAX && (word(ip, IP_CHECKSUM) == 0 || sum(ip) == u16::MAX)
}

/// RFC 1624, equation 3: what a checksum covers summed to `old`, and now sums to `new`.
fn adjust(bytes: &mut [u8], checksum: usize, old: u16, new: u16) {
    put(
        bytes,
        checksum,
        !add(add(!word(bytes, checksum), !old), new),
    );
}

fn put(bytes: &mut [u8], at: usize, value: u16) {
    bytes[at..at + 2].copy_from_slice(&value.to_be_bytes());
}

/// In one's complement.
fn add(a: u16, b: u16) -> u16 {
    let (sum, carry) = a.overflowing_add(b);
    sum + u16::from(carry)
}

fn sum(bytes: &[u8]) -> u16 {
    let words = bytes.chunks(2);
    let words = words.map(|pair| u16::from_be_bytes([pair[0], *pair.get(1).unwrap_or(&0)]));
    words.fold(0, add)
}
