//! The extension that lets neighbours work out the loss of hellos in both directions.

use super::{Extension, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sounding {
    /// Counts the sender's hellos from 1, and wraps.
    pub number: u16,
    /// The share of each neighbour's hellos that reach the sender, in 255ths.
    pub heard: Vec<(Ipv4Addr, u8)>,
}

impl Sounding {
    /// As many as fit an extension. A node with more neighbours names them in turns.
    pub const MAX_HEARD: usize = 50;
}

impl Extension for Sounding {
    const TYPE: u8 = 71;

    fn write(&self, out: &mut Vec<u8>) {
        out.put_u16(self.number);
        for (address, share) in self.heard.iter().take(Self::MAX_HEARD) {
            out.put_u32(address.to_bits());
            out.put_u8(*share);
        }
    }

    fn read(value: &[u8]) -> Option<Self> {
        let mut reader = Reader::new(value);
        let number = reader.u16().ok()?;
        let mut heard = Vec::new();
        while reader.peek().is_some() {
            heard.push((reader.address().ok()?, reader.u8().ok()?));
        }
        Some(Self { number, heard })
    }
}
