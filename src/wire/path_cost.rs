//! The extension in which a path metric's cost travels.

use super::{Extension, reader::Reader};
use bytes::BufMut;
use std::ops::Add;

/// The cost of a link, a node or a path, in thousandths of its metric's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(pub u64);

impl Cost {
    /// A path of 255 such links and nodes still fits.
    const DEAREST: f64 = 1e12;

    pub fn value(self) -> f64 {
        self.0 as f64 / 1000.0
    }
}

impl From<f64> for Cost {
    /// What is negative is free; NaN is as dear as infinity.
    fn from(value: f64) -> Self {
        Self((value.min(Self::DEAREST) * 1000.0).round() as u64)
    }
}

impl Add for Cost {
    type Output = Self;

    /// Saturates.
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// What it costs to go through the sender to the node whose route the message offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathCost {
    /// The number of the metric. Costs of different metrics are not added.
    pub metric: u8,
    pub cost: Cost,
}

impl Extension for PathCost {
    const TYPE: u8 = 70;

    fn write(&self, out: &mut Vec<u8>) {
        out.put_u8(self.metric);
        out.put_u64(self.cost.0);
    }

    fn read(value: &[u8]) -> Option<Self> {
        let mut reader = Reader::new(value);
        Some(Self {
            metric: reader.u8().ok()?,
            cost: Cost(reader.u64().ok()?),
        })
    }
}
