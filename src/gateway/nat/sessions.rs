//! A gateway's table: a session for each flow, and a mapping for each endpoint that has any.

use super::flow::{Flags, Flow, Protocol};
use crate::bounded::Map;
use crate::gateway::Config;
use crate::io::Time;
use std::collections::BTreeSet;
use std::net::SocketAddrV4;
use std::ops::Range;
use std::time::Duration;

/// The ports and ICMP identifiers that are given out. ns-3 takes those of unbound sockets from
/// 49152 up, and its ping has the identifier 48879.
pub const PORTS: Range<u16> = 32_768..48_768;

/// The gateway's own end points.
pub trait Sockets {
    fn is_bound(&self, protocol: Protocol, port: u16) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Inside,
    Outside,
}

/// What has been seen of a TCP connection, from the inside and from the outside.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    syn: [bool; 2],
    fin: [bool; 2],
    is_reset: bool,
}

impl Progress {
    pub fn note(&mut self, from: Side, flags: Flags) {
        if flags.opens() && self.is_over() {
            *self = Self::default();
        }
        self.syn[from as usize] |= flags.has(Flags::SYN);
        self.fin[from as usize] |= flags.has(Flags::FIN);
        // An end that goes on has not believed the reset (RFC 7857, section 2.2).
        self.is_reset = flags.has(Flags::RST);
    }

    pub fn is_over(self) -> bool {
        self.is_reset || self.fin == [true; 2]
    }

    pub fn is_answered(self) -> bool {
        self.syn[Side::Outside as usize] || self.is_reset
    }

    pub fn is_established(self) -> bool {
        self.syn == [true; 2] && !self.is_over()
    }
}

#[derive(Clone, Copy, Debug)]
struct Session {
    port: u16,
    progress: Progress,
    expires: Time,
    /// Its place in `Sessions::agenda`, which is no later than `expires`.
    filed: Time,
}

#[derive(Clone, Copy, Debug)]
struct Mapping {
    port: u16,
    sessions: u32,
}

/// Flows are named as they leave the MANET, before translation.
#[derive(Debug, Default)]
pub(super) struct Sessions {
    sessions: Map<Flow, Session>,
    mappings: Map<(Protocol, SocketAddrV4), Mapping>,
    owners: Map<(Protocol, u16), SocketAddrV4>,
    agenda: BTreeSet<(Time, Flow)>,
    /// Connections that are over, by their expiry. They make way when the table is full.
    over: BTreeSet<(Time, Flow)>,
    /// Ports are given out in turn, so that one rests for as long as can be before it is used again.
    turn: u16,
}

/// How long a flow may be idle (RFC 4787 REQ-5, RFC 5382 REQ-5, RFC 5508 REQ-2).
pub(super) fn timeout(config: &Config, protocol: Protocol, is_established: bool) -> Duration {
    match protocol {
        Protocol::Icmp => config.nat_icmp_timeout,
        Protocol::Tcp if is_established => config.nat_tcp_timeout,
        Protocol::Tcp => config.nat_tcp_transitory_timeout,
        Protocol::Udp => config.nat_udp_timeout,
    }
}

impl Sessions {
    /// The outside port of an inside endpoint, whomever it talks to (RFC 4787, REQ-1).
    pub fn port_of(&self, protocol: Protocol, inside: SocketAddrV4) -> Option<u16> {
        Some(self.mappings.get(&(protocol, inside))?.port)
    }

    pub fn owner(&self, protocol: Protocol, port: u16) -> Option<SocketAddrV4> {
        self.owners.get(&(protocol, port)).copied()
    }

    /// Each flow with its outside port and its expiry.
    pub fn iter(&self) -> impl Iterator<Item = (Flow, u16, Time)> {
        let sessions = self.sessions.iter();
        sessions.map(|(flow, session)| (*flow, session.port, session.expires))
    }

    pub fn expire(&mut self, now: Time) {
        while let Some(&(filed, flow)) = self.agenda.first()
            && filed <= now
        {
            let session = &mut self.sessions[&flow];
            if session.expires <= now {
                self.remove(flow);
            } else {
                self.agenda.pop_first();
                session.filed = session.expires;
                self.agenda.insert((session.filed, flow));
            }
        }
    }

    /// Notes a packet of a flow that has a session, and returns its outside port.
    pub fn renew(
        &mut self,
        now: Time,
        config: &Config,
        flow: Flow,
        from: Side,
        flags: Flags,
    ) -> Option<u16> {
        let session = self.sessions.get_mut(&flow)?;
        if session.progress.is_over() {
            self.over.remove(&(session.expires, flow));
        }
        session.progress.note(from, flags);
        session.expires = now + timeout(config, flow.protocol, session.progress.is_established());
        if session.progress.is_over() {
            self.over.insert((session.expires, flow));
        }
        if session.expires < session.filed {
            self.agenda.remove(&(session.filed, flow));
            session.filed = session.expires;
            self.agenda.insert((session.filed, flow));
        }
        Some(session.port)
    }

    /// Gives a flow a session, to be renewed at once, unless the table or the ports have run out.
    /// A flow that is alive is never pushed out.
    pub fn open(&mut self, config: &Config, flow: Flow, sockets: &dyn Sockets) -> Option<()> {
        let key = (flow.protocol, flow.source);
        let known = self.port_of(flow.protocol, flow.source);
        while self.sessions.len() >= config.nat_table_size as usize {
            self.remove(self.over.first()?.1);
        }
        let port = match known.or_else(|| self.free_port(flow, sockets)) {
            Some(port) => port,
            None if flow.protocol == Protocol::Tcp => self.reclaim_port(sockets)?,
            None => return None,
        };
        let mapping = Mapping { port, sessions: 0 };
        self.mappings.entry(key).or_insert(mapping).sessions += 1;
        self.owners.insert((flow.protocol, port), flow.source);
        let session = Session {
            port,
            progress: Progress::default(),
            expires: Time::MAX,
            filed: Time::MAX,
        };
        self.sessions.insert(flow, session);
        Some(())
    }

    /// Ends every session of an inside endpoint.
    pub fn unmap(&mut self, protocol: Protocol, inside: SocketAddrV4) {
        let flows = self.sessions.keys().copied();
        let doomed = flows.filter(|flow| (flow.protocol, flow.source) == (protocol, inside));
        for flow in doomed.collect::<Vec<_>>() {
            self.remove(flow);
        }
    }

    /// One of the same parity as the inside port, if there is any (RFC 4787, REQ-4).
    fn free_port(&mut self, flow: Flow, sockets: &dyn Sockets) -> Option<u16> {
        let pairs = (PORTS.end - PORTS.start) / 2;
        let parity = flow.source.port() % 2;
        let in_turn = |parity| {
            let turns = (self.turn..pairs).chain(0..self.turn);
            turns.map(move |turn| PORTS.start + 2 * turn + parity)
        };
        let port = in_turn(parity).chain(in_turn(1 - parity)).find(|port| {
            self.owner(flow.protocol, *port).is_none() && !sockets.is_bound(flow.protocol, *port)
        })?;
        self.turn = ((port - PORTS.start) / 2 + 1) % pairs;
        Some(port)
    }

    /// Forgets connections that are over until a port comes free.
    fn reclaim_port(&mut self, sockets: &dyn Sockets) -> Option<u16> {
        loop {
            let (_, flow) = *self.over.first()?;
            let port = self.sessions[&flow].port;
            self.remove(flow);
            if self.owner(flow.protocol, port).is_none() && !sockets.is_bound(flow.protocol, port) {
                return Some(port);
            }
        }
    }

    fn remove(&mut self, flow: Flow) {
        let Some(session) = self.sessions.swap_remove(&flow) else {
            return;
        };
        self.agenda.remove(&(session.filed, flow));
        self.over.remove(&(session.expires, flow));
        let key = (flow.protocol, flow.source);
        self.mappings[&key].sessions -= 1;
        if self.mappings[&key].sessions == 0 {
            self.mappings.swap_remove(&key);
            self.owners.swap_remove(&(flow.protocol, session.port));
        }
    }
}
