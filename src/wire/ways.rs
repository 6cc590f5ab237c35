//! Adaptive's extensions for ways to one gateway, and from the gateways back to a node.

use super::{Beacon, DecodeError, Extension, Seq, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

/// What a beacon says of the way to one particular gateway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GatewayBeacon {
    pub gateway: Ipv4Addr,
    /// How many more nodes that know no way pass the ask on.
    pub reach: u8,
    pub beacon: Beacon,
}

/// A beacon that leaves a gateway out takes back the sender's way to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GatewayBeacons(pub Vec<GatewayBeacon>);

impl GatewayBeacons {
    pub const MAX: usize = 8;
}

impl Extension for GatewayBeacons {
    const TYPE: u8 = 72;

    fn write(&self, out: &mut Vec<u8>) {
        for entry in &self.0 {
            out.put_u32(entry.gateway.to_bits());
            out.put_u8(entry.reach);
            entry.beacon.write(out);
        }
    }

    fn read(value: &[u8]) -> Option<Self> {
        let entry = |reader: &mut Reader| {
            Ok(GatewayBeacon {
                gateway: reader.node_address()?,
                reach: reader.u8()?,
                beacon: Beacon::read(reader)?,
            })
        };
        read_all(value, entry).map(Self)
    }
}

/// "Packets for `node` can come through the sender; pass that on toward `gateway`."
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WayBack {
    pub node: Ipv4Addr,
    /// 0.0.0.0 for any.
    pub gateway: Ipv4Addr,
    /// Only `node` raises it.
    pub seq: Seq,
    /// The sender's distance from `node`.
    pub distance: u32,
    /// Each further hop adds 2 to this power to the distance.
    pub stride: u8,
}

/// Sent to a parent alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WaysBack(pub Vec<WayBack>);

impl WaysBack {
    pub const MAX: usize = 15;
}

impl Extension for WaysBack {
    const TYPE: u8 = 73;

    fn write(&self, out: &mut Vec<u8>) {
        for way in &self.0 {
            out.put_u32(way.node.to_bits());
            out.put_u32(way.gateway.to_bits());
            out.put_u32(way.seq.0);
            out.put_u32(way.distance);
            out.put_u8(way.stride);
        }
    }

    fn read(value: &[u8]) -> Option<Self> {
        let way = |reader: &mut Reader| {
            Ok(WayBack {
                node: reader.node_address()?,
                gateway: reader.address()?,
                seq: reader.seq()?,
                distance: reader.u32()?,
                stride: reader.u8()?,
            })
        };
        read_all(value, way).map(Self)
    }
}

fn read_all<T>(
    value: &[u8],
    read: impl Fn(&mut Reader) -> Result<T, DecodeError>,
) -> Option<Vec<T>> {
    let mut reader = Reader::new(value);
    std::iter::from_fn(|| reader.peek().map(|_| read(&mut reader).ok())).collect()
}
