//! Mobile IPv4 registration messages (RFC 5944, sections 3.3 and 3.4).

use super::{DecodeError, Kind, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

const REQUEST: u8 = 1;
const REPLY: u8 = 3;

/// The reply codes in use.
pub mod code {
    pub const ACCEPTED: u8 = 0;
    /// From a foreign agent that has no uplink.
    pub const HOME_NETWORK_UNREACHABLE: u8 = 80;
    /// From a home agent that has no room for another binding.
    pub const INSUFFICIENT_RESOURCES: u8 = 130;
    /// From a home agent that has already seen a later request.
    pub const IDENTIFICATION_MISMATCH: u8 = 133;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegistrationRequest {
    pub lifetime_s: u16,
    pub home_address: Ipv4Addr,
    pub home_agent: Ipv4Addr,
    pub care_of: Ipv4Addr,
    pub identification: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegistrationReply {
    pub code: u8,
    pub lifetime_s: u16,
    pub home_address: Ipv4Addr,
    pub home_agent: Ipv4Addr,
    pub identification: u64,
}

/// A message on UDP port 434. Extensions are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registration {
    Request(RegistrationRequest),
    Reply(RegistrationReply),
}

impl RegistrationRequest {
    /// The answer to this request.
    pub fn reply(&self, code: u8, lifetime_s: u16) -> Registration {
        Registration::Reply(RegistrationReply {
            code,
            lifetime_s,
            home_address: self.home_address,
            home_agent: self.home_agent,
            identification: self.identification,
        })
    }
}

impl Registration {
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let mut reader = Reader::new(bytes);
        let kind = reader.u8()?;
        if kind != REQUEST && kind != REPLY {
            return Err(DecodeError::UnknownType(kind));
        }
        let (code, lifetime_s) = (reader.u8()?, reader.u16()?);
        let (home_address, home_agent) = (reader.node_address()?, reader.node_address()?);
        Ok(if kind == REQUEST {
            let (care_of, identification) = (reader.node_address()?, reader.u64()?);
            Self::Request(RegistrationRequest {
                lifetime_s,
                home_address,
                home_agent,
                care_of,
                identification,
            })
        } else {
            let identification = reader.u64()?;
            Self::Reply(RegistrationReply {
                code,
                lifetime_s,
                home_address,
                home_agent,
                identification,
            })
        })
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(24);
        match self {
            Self::Request(request) => {
                out.extend([REQUEST, 0]);
                out.put_u16(request.lifetime_s);
                out.put_u32(request.home_address.to_bits());
                out.put_u32(request.home_agent.to_bits());
                out.put_u32(request.care_of.to_bits());
                out.put_u64(request.identification);
            }
            Self::Reply(reply) => {
                out.extend([REPLY, reply.code]);
                out.put_u16(reply.lifetime_s);
                out.put_u32(reply.home_address.to_bits());
                out.put_u32(reply.home_agent.to_bits());
                out.put_u64(reply.identification);
            }
        }
        out
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Request(_) => Kind::RegRequest,
            Self::Reply(_) => Kind::RegReply,
        }
    }
}
