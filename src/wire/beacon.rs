//! The extension that turns a hello into a beacon of the Adaptive scheme.

use super::{DecodeError, Seq, flag, reader::Reader};
use bytes::BufMut;
use std::net::Ipv4Addr;

const HAS_WAY: u8 = 0x80;
const HAS_ASK: u8 = 0x40;
const HAS_EPOCH: u8 = 0x20;

/// A cost in hundredths of a sound hop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Centihops(pub u16);

impl Centihops {
    pub fn hops(self) -> f64 {
        f64::from(self.0) / 100.0
    }
}

impl From<f64> for Centihops {
    /// Saturates.
    fn from(hops: f64) -> Self {
        Self((hops * 100.0).round() as u16)
    }
}

/// The sender's way to the Internet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Way {
    pub gateway: Ipv4Addr,
    pub epoch: Seq,
    pub cost: Centihops,
    /// 0 if the sender is the gateway.
    pub hops: u8,
    /// The sender's parent.
    pub next: Ipv4Addr,
}

/// A request for a beacon in return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ask {
    /// A neighbour, or 0.0.0.0 for any that has a better way.
    pub whom: Ipv4Addr,
    /// The answer must be of a later epoch than this.
    pub later_than: Option<Seq>,
}

/// A byte of flags, then the parts that they announce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beacon {
    pub way: Option<Way>,
    pub ask: Option<Ask>,
}

impl Beacon {
    pub(super) fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let flags = reader.u8()?;
        let mut beacon = Self {
            way: None,
            ask: None,
        };
        if flags & HAS_WAY != 0 {
            let (hops, cost) = (reader.u8()?, Centihops(reader.u16()?));
            let (epoch, gateway, next) = (reader.seq()?, reader.node_address()?, reader.address()?);
            beacon.way = Some(Way {
                gateway,
                epoch,
                cost,
                hops,
                next,
            });
        }
        if flags & HAS_ASK != 0 {
            let whom = reader.address()?;
            let later_than = (flags & HAS_EPOCH != 0).then(|| reader.seq()).transpose()?;
            beacon.ask = Some(Ask { whom, later_than });
        }
        Ok(beacon)
    }

    pub(super) fn write(self, out: &mut Vec<u8>) {
        let later_than = self.ask.and_then(|ask| ask.later_than);
        out.put_u8(
            flag(self.way.is_some(), HAS_WAY)
                | flag(self.ask.is_some(), HAS_ASK)
                | flag(later_than.is_some(), HAS_EPOCH),
        );
        if let Some(way) = self.way {
            out.put_u8(way.hops);
            out.put_u16(way.cost.0);
            out.put_u32(way.epoch.0);
            out.put_u32(way.gateway.to_bits());
            out.put_u32(way.next.to_bits());
        }
        if let Some(ask) = self.ask {
            out.put_u32(ask.whom.to_bits());
        }
        if let Some(epoch) = later_than {
            out.put_u32(epoch.0);
        }
    }
}
