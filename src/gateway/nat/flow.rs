//! Which flow a packet belongs to, read from the first bytes of its payload.

use crate::io::Datagram;
use std::net::{Ipv4Addr, SocketAddrV4};

pub(super) const ICMP_HEADER: usize = 8;
const TCP_HEADER: usize = 20;
const TCP_FLAGS: usize = 13;
const UDP_HEADER: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Protocol {
    Icmp = 1,
    Tcp = 6,
    Udp = 17,
}

impl Protocol {
    pub fn from_number(number: u8) -> Option<Self> {
        [Self::Icmp, Self::Tcp, Self::Udp]
            .into_iter()
            .find(|protocol| *protocol as u8 == number)
    }
}

/// How many bytes of a payload are needed: the transport header, or a whole ICMP message.
pub fn head_size(protocol: u8) -> usize {
    match Protocol::from_number(protocol) {
        Some(Protocol::Icmp) => usize::MAX,
        Some(Protocol::Tcp) => TCP_HEADER,
        Some(Protocol::Udp) => UDP_HEADER,
        None => 0,
    }
}

/// One direction of an exchange. An ICMP query's identifier is the asker's port, and the other
/// port is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flow {
    pub protocol: Protocol,
    pub source: SocketAddrV4,
    pub destination: SocketAddrV4,
}

impl Flow {
    pub fn reversed(self) -> Self {
        Self {
            source: self.destination,
            destination: self.source,
            ..self
        }
    }
}

/// TCP's control bits; none for another protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Flags(pub u8);

impl Flags {
    pub const FIN: u8 = 0x01;
    pub const SYN: u8 = 0x02;
    pub const RST: u8 = 0x04;
    pub const ACK: u8 = 0x10;

    pub fn has(self, any: u8) -> bool {
        self.0 & any != 0
    }

    pub fn opens(self) -> bool {
        self.has(Self::SYN) && !self.has(Self::ACK | Self::RST)
    }
}

/// What a packet is to its flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// UDP or TCP.
    Data(Flags),
    Query,
    Answer,
    /// An ICMP error about a packet that went the other way, whose IP header is this long.
    Error {
        quoted_header: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unreadable {
    Truncated,
    /// It has nothing that could serve as a port.
    Unsupported,
}

/// An IP packet that is whole, or the first of its fragments.
#[derive(Clone, Copy, Debug)]
pub struct Packet<'a> {
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    pub protocol: u8,
    /// The payload, or at least [`head_size`] bytes of it.
    pub head: &'a [u8],
}

impl<'a> Packet<'a> {
    pub fn of(datagram: &Datagram, head: &'a [u8]) -> Self {
        Self {
            source: datagram.source,
            destination: datagram.destination,
            protocol: datagram.protocol(),
            head,
        }
    }

    pub(super) fn read(&self) -> Result<(Flow, Part), Unreadable> {
        match Protocol::from_number(self.protocol) {
            Some(Protocol::Icmp) if self.is_error() => self.read_error(),
            Some(Protocol::Tcp) if self.head.len() < TCP_HEADER => Err(Unreadable::Truncated),
            _ => self.read_ports(),
        }
    }

    /// Unreachable, source quench, time exceeded, parameter problem. A redirect means nothing on
    /// the other side of a NAT.
    fn is_error(&self) -> bool {
        matches!(self.head.first(), Some(3 | 4 | 11 | 12))
    }

    fn read_ports(&self) -> Result<(Flow, Part), Unreadable> {
        let protocol = Protocol::from_number(self.protocol).ok_or(Unreadable::Unsupported)?;
        let head = self.head.first_chunk::<8>().ok_or(Unreadable::Truncated)?;
        let (ports, part) = match (protocol, head[0]) {
            // Echo and timestamp.
            (Protocol::Icmp, 8 | 13) => ((word(head, 4), 0), Part::Query),
            (Protocol::Icmp, 0 | 14) => ((0, word(head, 4)), Part::Answer),
            (Protocol::Icmp, _) => return Err(Unreadable::Unsupported),
            _ => {
                let flags = self.head.get(TCP_FLAGS);
                let flags = flags.filter(|_| protocol == Protocol::Tcp).copied();
                let part = Part::Data(Flags(flags.unwrap_or(0)));
                ((word(head, 0), word(head, 2)), part)
            }
        };
        let flow = Flow {
            protocol,
            source: SocketAddrV4::new(self.source, ports.0),
            destination: SocketAddrV4::new(self.destination, ports.1),
        };
        Ok((flow, part))
    }

    fn read_error(&self) -> Result<(Flow, Part), Unreadable> {
        let quote = self.head.get(ICMP_HEADER..).unwrap_or_default();
        let ip = quote.first_chunk::<20>().ok_or(Unreadable::Truncated)?;
        let quoted_header = usize::from(ip[0] & 0xf) * 4;
        let head = quote.get(quoted_header..);
        let head = head.filter(|_| ip[0] >> 4 == 4 && quoted_header >= ip.len());
        let quoted = Packet {
            source: Ipv4Addr::new(ip[12], ip[13], ip[14], ip[15]),
            destination: Ipv4Addr::new(ip[16], ip[17], ip[18], ip[19]),
            protocol: ip[9],
            head: head.ok_or(Unreadable::Truncated)?,
        };
        let is_later_fragment = word(ip, 6) & 0x1fff != 0;
        if is_later_fragment || quoted.source != self.destination {
            return Err(Unreadable::Unsupported);
        }
        let (flow, _) = quoted.read_ports()?;
        Ok((flow.reversed(), Part::Error { quoted_header }))
    }
}

pub(super) fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_be_bytes([bytes[at], bytes[at + 1]])
}
