//! A gateway's decisions on the packets that cross its uplink (RFC 3022, 4787, 5382 and 5508).

use super::flow::{Flags, Flow, Packet, Part, Protocol, Unreadable};
use super::rewrite::{End, Rewritten, is_sound_error};
use super::sessions::{PORTS, Sessions, Side, Sockets};
use crate::gateway::Config;
use crate::io::Time;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::net::{Ipv4Addr, SocketAddrV4};

/// Destinations share so many counters for the IP identification.
const COUNTERS: usize = 256;

/// What becomes of a packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It leaves by the uplink.
    Out(Rewritten),
    /// It goes to a node of the MANET.
    In(Rewritten),
    /// It is for the gateway itself.
    Local,
    /// It is dropped as unmapped, and its sender gets this TCP reset.
    Reset(Rewritten),
    Drop(Refusal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// There is no room for its session, or no port.
    Full,
    /// It has no mapping and cannot make one.
    Unmapped,
    Malformed,
}

/// The gateway at the time of one packet.
pub struct Site<'a> {
    pub now: Time,
    pub config: &'a Config,
    /// That of the uplink.
    pub address: Ipv4Addr,
    /// Whether the simulation computes checksums.
    pub checksums: bool,
    pub sockets: &'a dyn Sockets,
}

/// It takes whole packets, so fragments pass through [`Reassembly`](super::Reassembly) first.
#[derive(Debug, Default)]
pub struct Translator {
    address: Option<Ipv4Addr>,
    sessions: Sessions,
    identifications: Vec<u16>,
}

impl Translator {
    /// A packet from the inside, for the uplink or for the uplink's own address.
    pub fn outbound(&mut self, site: &Site, packet: &Packet) -> Fate {
        self.catch_up(site);
        let read = read(site, packet);
        let fate = match read {
            _ if packet.destination == site.address => self.hairpin(site, packet, read),
            Ok(read) => self.leave(site, packet, read),
            Err(refusal) => Fate::Drop(refusal),
        };
        self.number(fate)
    }

    /// A packet that came by the uplink, for its address.
    pub fn inbound(&mut self, site: &Site, packet: &Packet) -> Fate {
        self.catch_up(site);
        let fate = read(site, packet).map_or(Fate::Local, |read| self.enter(site, packet, read));
        self.number(fate)
    }

    /// The sessions as a table; nothing if there are none.
    pub fn print(&self, now: Time) -> String {
        let row = |[protocol, inside, outside, remote, expires]: [String; 5]| {
            format!("{protocol:<9}{inside:<22}{outside:<22}{remote:<22}{expires}\n")
        };
        let alive = self.sessions.iter().filter(|(.., expires)| *expires > now);
        let mut sessions: Vec<_> = alive.collect();
        sessions.sort();
        let Some(address) = self.address.filter(|_| !sessions.is_empty()) else {
            return String::new();
        };
        let mut text = row(["Nat", "Inside", "Outside", "Remote", "Expires"].map(String::from));
        for (flow, port, expires) in sessions {
            text += &row([
                format!("{:?}", flow.protocol).to_uppercase(),
                flow.source.to_string(),
                format!("{address}:{port}"),
                flow.destination.to_string(),
                format!("{:.2}s", (expires - now).as_secs_f64()),
            ]);
        }
        text
    }

    fn catch_up(&mut self, site: &Site) {
        if self.address != Some(site.address) {
            // Each gateway starts elsewhere, or two that serve one node would count in step.
            let start = (FxBuildHasher.hash_one(site.address.to_bits()) >> 32) as u16;
            *self = Self {
                address: Some(site.address),
                sessions: Sessions::default(),
                identifications: vec![start; COUNTERS],
            };
        }
        self.sessions.expire(site.now);
    }

    fn leave(&mut self, site: &Site, packet: &Packet, (flow, part): (Flow, Part)) -> Fate {
        // A socket of the gateway has taken the port since, and would get this flow's replies.
        let port = self.sessions.port_of(flow.protocol, flow.source);
        if port.is_some_and(|port| site.sockets.is_bound(flow.protocol, port)) {
            self.sessions.unmap(flow.protocol, flow.source);
        }
        let port = match part {
            // An error neither makes a session nor prolongs one (RFC 5508, REQ-6).
            Part::Error { .. } => (self.sessions)
                .port_of(flow.protocol, flow.source)
                .ok_or(Refusal::Unmapped),
            Part::Answer => Err(Refusal::Unmapped),
            Part::Query => self.admit(site, flow, Side::Inside, Flags::default()),
            Part::Data(flags) => self.admit(site, flow, Side::Inside, flags),
        };
        match (port, part) {
            (Ok(port), _) => {
                let to = SocketAddrV4::new(site.address, port);
                let read = (flow, part);
                Fate::Out(Rewritten::new(
                    packet,
                    read,
                    End::Source,
                    to,
                    site.checksums,
                ))
            }
            // The connection began at another gateway, or has expired. Its far end might keep
            // silent, as ns-3's listening sockets do.
            (Err(Refusal::Unmapped), Part::Data(flags))
                if flags.has(Flags::ACK) && !flags.has(Flags::RST) =>
            {
                Fate::Reset(Rewritten::reset(flow, packet.head, site.checksums))
            }
            (Err(refusal), _) => Fate::Drop(refusal),
        }
    }

    fn enter(&mut self, site: &Site, packet: &Packet, (flow, part): (Flow, Part)) -> Fate {
        let inside = match self.recipient(site, flow) {
            Ok(inside) => inside,
            Err(fate) => return fate,
        };
        let session = Flow {
            source: inside,
            ..flow.reversed()
        };
        match part {
            Part::Data(flags) if flow.protocol == Protocol::Tcp => {
                if let Err(refusal) = self.admit(site, session, Side::Outside, flags) {
                    return Fate::Drop(refusal);
                }
            }
            // Anybody may send to a mapping (RFC 4787, REQ-8), but takes no room by that.
            Part::Data(_) | Part::Answer => {
                let none = Flags::default();
                (self.sessions).renew(site.now, site.config, session, Side::Outside, none);
            }
            Part::Query | Part::Error { .. } => {}
        }
        let (read, end) = ((flow, part), End::Destination);
        Fate::In(Rewritten::new(packet, read, end, inside, site.checksums))
    }

    /// The recipient sees the sender's outside address too (RFC 4787, REQ-9).
    fn hairpin(
        &mut self,
        site: &Site,
        packet: &Packet,
        read: Result<(Flow, Part), Refusal>,
    ) -> Fate {
        let Ok((flow, part)) = read else {
            return Fate::Local;
        };
        if let Err(fate) = self.recipient(site, flow) {
            return fate;
        }
        match self.leave(site, packet, (flow, part)) {
            Fate::Out(turned) => self.inbound(site, &turned.packet()),
            other => other,
        }
    }

    /// The inside endpoint that a packet for the uplink's address is for, or else its fate.
    fn recipient(&self, site: &Site, flow: Flow) -> Result<SocketAddrV4, Fate> {
        let port = flow.destination.port();
        if site.sockets.is_bound(flow.protocol, port) {
            return Err(Fate::Local);
        }
        (self.sessions.owner(flow.protocol, port)).ok_or_else(|| unmapped(flow))
    }

    /// The outside port for a packet of `flow`, which gets a session if it may begin one.
    fn admit(&mut self, site: &Site, flow: Flow, from: Side, flags: Flags) -> Result<u16, Refusal> {
        let renew =
            |sessions: &mut Sessions| sessions.renew(site.now, site.config, flow, from, flags);
        if let Some(port) = renew(&mut self.sessions) {
            return Ok(port);
        }
        if flow.protocol == Protocol::Tcp && !flags.opens() {
            return Err(Refusal::Unmapped);
        }
        (self.sessions.open(site.config, flow, site.sockets))
            .and_then(|()| renew(&mut self.sessions))
            .ok_or(Refusal::Full)
    }

    /// Senders that share an address would also share identifications, and their fragments be
    /// mixed up (RFC 3022, section 6.3). These count down, and the gateway's own stack counts up.
    fn number(&mut self, mut fate: Fate) -> Fate {
        if let Fate::Out(packet) | Fate::In(packet) | Fate::Reset(packet) = &mut fate {
            let digest = FxBuildHasher.hash_one((packet.destination.to_bits(), packet.protocol));
            let counter = &mut self.identifications[digest as usize % COUNTERS];
            *counter = counter.wrapping_sub(1);
            packet.identification = *counter;
        }
        fate
    }
}

fn read(site: &Site, packet: &Packet) -> Result<(Flow, Part), Refusal> {
    match packet.read() {
        Ok((_, Part::Error { quoted_header }))
            if site.checksums && !is_sound_error(packet.head, quoted_header) =>
        {
            Err(Refusal::Malformed)
        }
        Ok(read) => Ok(read),
        Err(Unreadable::Truncated) => Err(Refusal::Malformed),
        Err(Unreadable::Unsupported) => Err(Refusal::Unmapped),
    }
}

/// A port that could be mapped is silent, since the node's own SYN may be on its way (RFC 5382,
/// REQ-4). The others, and ICMP, are the business of the gateway's stack.
fn unmapped(flow: Flow) -> Fate {
    if flow.protocol != Protocol::Icmp && PORTS.contains(&flow.destination.port()) {
        Fate::Drop(Refusal::Unmapped)
    } else {
        Fate::Local
    }
}
