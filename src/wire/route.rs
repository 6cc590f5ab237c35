//! RREQ, RREP and RERR (RFC 3561, sections 5.1 to 5.3), with the I flags.

use super::{DecodeError, Extensions, Seq, flag, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

/// A RREQ, or a GWDSC when `internet` is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub gratuitous: bool,
    pub destination_only: bool,
    pub internet: bool,
    pub hops: u8,
    pub id: u32,
    pub destination: Ipv4Addr,
    /// `None` travels as the U flag.
    pub destination_seq: Option<Seq>,
    pub originator: Ipv4Addr,
    pub originator_seq: Seq,
}

impl Request {
    pub(super) const TYPE: u8 = 1;
    const GRATUITOUS: u8 = 0x20;
    const DESTINATION_ONLY: u8 = 0x10;
    const UNKNOWN_SEQ: u8 = 0x08;
    /// The papers' bit became the RFC's D flag, so this is the first free one.
    const INTERNET: u8 = 0x04;

    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let [flags, _, hops] = [reader.u8()?, reader.u8()?, reader.u8()?];
        let request = Self {
            gratuitous: flags & Self::GRATUITOUS != 0,
            destination_only: flags & Self::DESTINATION_ONLY != 0,
            internet: flags & Self::INTERNET != 0,
            hops,
            id: reader.u32()?,
            destination: reader.address()?,
            destination_seq: Some(reader.seq()?).filter(|_| flags & Self::UNKNOWN_SEQ == 0),
            originator: reader.node_address()?,
            originator_seq: reader.seq()?,
        };
        Extensions::read(reader)?;
        Ok(request)
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let flags = flag(self.gratuitous, Self::GRATUITOUS)
            | flag(self.destination_only, Self::DESTINATION_ONLY)
            | flag(self.destination_seq.is_none(), Self::UNKNOWN_SEQ)
            | flag(self.internet, Self::INTERNET);
        out.extend([Self::TYPE, flags, 0, self.hops]);
        out.put_u32(self.id);
        out.put_u32(self.destination.to_bits());
        out.put_u32(self.destination_seq.unwrap_or_default().0);
        out.put_u32(self.originator.to_bits());
        out.put_u32(self.originator_seq.0);
    }
}

/// A RREP, a hello, or a GWREP when `internet` is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    pub ack_required: bool,
    pub internet: bool,
    pub hops: u8,
    pub destination: Ipv4Addr,
    pub destination_seq: Seq,
    pub originator: Ipv4Addr,
    pub lifetime_ms: u32,
    pub extensions: Extensions,
}

impl Reply {
    pub(super) const TYPE: u8 = 2;
    const ACK_REQUIRED: u8 = 0x40;
    const INTERNET: u8 = 0x20;

    /// The RFC leaves a hello's originator open: ns-3 repeats the destination, others send zero.
    pub fn is_hello(&self) -> bool {
        self.originator == self.destination || self.originator.is_unspecified()
    }

    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let [flags, _, hops] = [reader.u8()?, reader.u8()?, reader.u8()?];
        Ok(Self {
            ack_required: flags & Self::ACK_REQUIRED != 0,
            internet: flags & Self::INTERNET != 0,
            hops,
            destination: reader.node_address()?,
            destination_seq: reader.seq()?,
            originator: reader.address()?,
            lifetime_ms: reader.u32()?,
            extensions: Extensions::read(reader)?,
        })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let flags =
            flag(self.ack_required, Self::ACK_REQUIRED) | flag(self.internet, Self::INTERNET);
        out.extend([Self::TYPE, flags, 0, self.hops]);
        out.put_u32(self.destination.to_bits());
        out.put_u32(self.destination_seq.0);
        out.put_u32(self.originator.to_bits());
        out.put_u32(self.lifetime_ms);
        self.extensions.write(out);
    }
}

/// A RERR.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RouteError {
    /// The route was repaired locally and still works.
    pub no_delete: bool,
    /// From 1 to `MAX_DESTINATIONS` entries.
    pub unreachable: Vec<(Ipv4Addr, Seq)>,
}

impl RouteError {
    /// As many as fit an unfragmented packet on Ethernet.
    pub const MAX_DESTINATIONS: usize = 180;
    pub(super) const TYPE: u8 = 3;
    const NO_DELETE: u8 = 0x80;
    /// Where ns-3's AODV puts the N flag.
    const NO_DELETE_NS3: u8 = 0x01;

    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let [flags, _, count] = [reader.u8()?, reader.u8()?, reader.u8()?];
        if count == 0 {
            return Err(DecodeError::EmptyRouteError);
        }
        let unreachable = (0..count)
            .map(|_| Ok((reader.address()?, reader.seq()?)))
            .collect::<Result<_, _>>()?;
        Extensions::read(reader)?;
        Ok(Self {
            no_delete: flags & (Self::NO_DELETE | Self::NO_DELETE_NS3) != 0,
            unreachable,
        })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let count = u8::try_from(self.unreachable.len()).unwrap_or(u8::MAX);
        out.extend([Self::TYPE, flag(self.no_delete, Self::NO_DELETE), 0, count]);
        for (destination, seq) in &self.unreachable[..count.into()] {
            out.put_u32(destination.to_bits());
            out.put_u32(seq.0);
        }
    }
}
