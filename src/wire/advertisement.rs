//! GWADV (the thesis's figures 2.10 and 4.5).

use super::{DecodeError, Extensions, Path, Seq, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

/// A gateway advertisement: 24 bytes, or 32 with Q and N, and then any extensions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advertisement {
    pub hops: u8,
    pub id: u32,
    /// Fills both the destination and the source field.
    pub gateway: Ipv4Addr,
    pub seq: Seq,
    pub lifetime_ms: u32,
    /// `path` travels as the fixed fields Q and N.
    pub extensions: Extensions,
}

impl Advertisement {
    pub(super) const TYPE: u8 = 5;
    /// No extension has type 0, so a Q whose first byte is 0 cannot be mistaken for one.
    const MAX_QUEUE: u32 = 0x00ff_ffff;

    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let [_, _, hops] = [reader.u8()?, reader.u8()?, reader.u8()?];
        let (id, gateway, seq) = (reader.u32()?, reader.node_address()?, reader.seq()?);
        let (_source, lifetime_ms) = (reader.address()?, reader.u32()?);
        let path = (reader.peek() == Some(0))
            .then(|| Path::read(reader))
            .transpose()?;
        let extensions = Extensions {
            path,
            ..Extensions::read(reader)?
        };
        Ok(Self {
            hops,
            id,
            gateway,
            seq,
            lifetime_ms,
            extensions,
        })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend([Self::TYPE, 0, 0, self.hops]);
        out.put_u32(self.id);
        out.put_u32(self.gateway.to_bits());
        out.put_u32(self.seq.0);
        out.put_u32(self.gateway.to_bits());
        out.put_u32(self.lifetime_ms);
        let mut extensions = self.extensions.clone();
        if let Some(path) = extensions.path.take() {
            Path {
                queue: path.queue.min(Self::MAX_QUEUE),
                ..path
            }
            .write(out);
        }
        extensions.write(out);
    }
}
