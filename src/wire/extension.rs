//! Type-length-value extensions (RFC 3561, section 9).
//!
//! Our types are below 128, the range that a node which does not know them may skip.

use super::{Beacon, Centihops, DecodeError, reader::Reader};
use bytes::BufMut;
use std::ops::RangeInclusive;

const PATH: u8 = 64;
const LOAD: u8 = 65;
const COST: u8 = 66;
const BEACON: u8 = 67;
/// The types that `Extensions` has a field for.
pub(super) const BUILT_IN: RangeInclusive<u8> = PATH..=BEACON;

/// The thesis's Q and N: sums over the nodes that a message has passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// Packets in the interface queues.
    pub queue: u32,
    /// Neighbours.
    pub neighbours: u32,
}

/// What Le-Trung's metric needs to know of a gateway.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    /// Length of the gateway's area in metres.
    pub length: u32,
    /// Width of the gateway's area in metres.
    pub width: u32,
    /// nReg: nodes whose Internet traffic passes the gateway.
    pub registered: u16,
    /// n: nodes that the gateway knows of.
    pub nodes: u16,
}

/// The extensions that we understand; others are left to `Trailer`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extensions {
    pub path: Option<Path>,
    pub load: Option<Load>,
    /// The Airtime metric, summed like `path`.
    pub cost: Option<Centihops>,
    pub beacon: Option<Beacon>,
}

impl Path {
    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(Self {
            queue: reader.u32()?,
            neighbours: reader.u32()?,
        })
    }

    pub(super) fn write(self, out: &mut Vec<u8>) {
        out.put_u32(self.queue);
        out.put_u32(self.neighbours);
    }
}

impl Load {
    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(Self {
            length: reader.u32()?,
            width: reader.u32()?,
            registered: reader.u16()?,
            nodes: reader.u16()?,
        })
    }

    fn write(self, out: &mut Vec<u8>) {
        out.put_u32(self.length);
        out.put_u32(self.width);
        out.put_u16(self.registered);
        out.put_u16(self.nodes);
    }
}

impl Extensions {
    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let mut found = Self::default();
        while reader.peek().is_some() {
            let (kind, length) = (reader.u8()?, reader.u8()?);
            let mut value = Reader::new(reader.take(length.into())?);
            let wrong_length = |_| DecodeError::ExtensionLength { kind, length };
            match kind {
                PATH => found.path = Some(Path::read(&mut value).map_err(wrong_length)?),
                LOAD => found.load = Some(Load::read(&mut value).map_err(wrong_length)?),
                COST => found.cost = Some(Centihops(value.u16().map_err(wrong_length)?)),
                BEACON => found.beacon = Some(Beacon::read(&mut value).map_err(wrong_length)?),
                _ => {}
            }
        }
        Ok(found)
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        if let Some(path) = self.path {
            write_one(out, PATH, |out| path.write(out));
        }
        if let Some(load) = self.load {
            write_one(out, LOAD, |out| load.write(out));
        }
        if let Some(cost) = self.cost {
            write_one(out, COST, |out| out.put_u16(cost.0));
        }
        if let Some(beacon) = self.beacon {
            write_one(out, BEACON, |out| beacon.write(out));
        }
    }
}

fn write_one(out: &mut Vec<u8>, kind: u8, value: impl FnOnce(&mut Vec<u8>)) {
    out.extend([kind, 0]);
    let start = out.len();
    value(out);
    out[start - 1] = (out.len() - start) as u8;
}
