//! Bytes to messages and back. Nothing here keeps state.

mod advertisement;
mod beacon;
mod extension;
mod path_cost;
mod reader;
mod registration;
mod route;
mod seq;
mod sounding;
mod trailer;
mod ways;

pub use advertisement::Advertisement;
pub use beacon::{Ask, Beacon, Centihops, Way};
pub use extension::{Extensions, Load, Path};
pub use path_cost::{Cost, PathCost};
pub use registration::{Registration, RegistrationReply, RegistrationRequest, code};
pub use route::{Reply, Request, RouteError};
pub use seq::Seq;
pub use sounding::Sounding;
pub use trailer::{Extension, Trailer};
pub use ways::{GatewayBeacon, GatewayBeacons, WayBack, WaysBack};

use reader::Reader;
use std::net::Ipv4Addr;

/// The UDP port of AODV (RFC 3561, section 4).
pub const AODV_PORT: u16 = 654;
/// The UDP port of Mobile IP registrations (RFC 5944, section 3.3).
pub const MOBILE_IP_PORT: u16 = 434;
/// Stands for the default route, that is for any gateway, where a message has a destination.
pub const ANY_GATEWAY: Ipv4Addr = Ipv4Addr::UNSPECIFIED;

const REPLY_ACK_TYPE: u8 = 4;

/// Why bytes are not a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("the message ends after {length} bytes; it needs at least {needed}")]
    Short { length: usize, needed: usize },
    #[error("unknown message type {0}")]
    UnknownType(u8),
    #[error("extension {kind} cannot be {length} bytes long")]
    ExtensionLength { kind: u8, length: u8 },
    #[error("a RERR names no destination")]
    EmptyRouteError,
    #[error("{0} cannot be the address of a node")]
    NotUnicast(Ipv4Addr),
}

/// A message on UDP port 654.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    Request(Request),
    Reply(Reply),
    Error(RouteError),
    ReplyAck,
    Advertisement(Advertisement),
}

/// The classes by which control traffic is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Rreq,
    Rrep,
    Rerr,
    RrepAck,
    Hello,
    Gwdsc,
    Gwrep,
    Gwadv,
    RegRequest,
    RegReply,
}

impl Message {
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut reader = Reader::new(bytes);
        match reader.u8()? {
            Request::TYPE => Request::read(&mut reader).map(Self::Request),
            Reply::TYPE => Reply::read(&mut reader).map(Self::Reply),
            RouteError::TYPE => RouteError::read(&mut reader).map(Self::Error),
            REPLY_ACK_TYPE => reader.u8().map(|_| Self::ReplyAck),
            Advertisement::TYPE => Advertisement::read(&mut reader).map(Self::Advertisement),
            other => Err(DecodeError::UnknownType(other)),
        }
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(48);
        match self {
            Self::Request(request) => request.write(&mut out),
            Self::Reply(reply) => reply.write(&mut out),
            Self::Error(error) => error.write(&mut out),
            Self::ReplyAck => out.extend([REPLY_ACK_TYPE, 0]),
            Self::Advertisement(advertisement) => advertisement.write(&mut out),
        }
        out
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Request(request) if request.internet => Kind::Gwdsc,
            Self::Request(_) => Kind::Rreq,
            Self::Reply(reply) if reply.is_hello() => Kind::Hello,
            Self::Reply(reply) if reply.internet => Kind::Gwrep,
            Self::Reply(_) => Kind::Rrep,
            Self::Error(_) => Kind::Rerr,
            Self::ReplyAck => Kind::RrepAck,
            Self::Advertisement(_) => Kind::Gwadv,
        }
    }
}

/// The kind of the control message in a UDP payload, if it holds one.
pub fn classify(port: u16, bytes: &[u8]) -> Option<Kind> {
    match port {
        AODV_PORT => Message::decode(bytes).ok().map(|message| message.kind()),
        MOBILE_IP_PORT => Registration::decode(bytes)
            .ok()
            .map(|message| message.kind()),
        _ => None,
    }
}

fn flag(set: bool, bit: u8) -> u8 {
    if set { bit } else { 0 }
}
