//! Data rates, channel widths and powers.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{self, Fault, Unit};
use crate::scenario::syntax::{Syntax, ensure, number};

/// A number before `unit`, in any letter case.
fn before(text: &str, unit: &str) -> Option<Result<f64, Fault>> {
    let lower = text.trim().to_lowercase();
    let number = lower.strip_suffix(unit)?;
    Some(quantity::read(number, None).map_err(Fault::from))
}

/// The same, where the unit may be left out.
fn counted_in(text: &str, unit: &str) -> Result<f64, Fault> {
    before(text, unit).unwrap_or_else(|| Ok(quantity::read(text, None)?))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DataRate {
    Megabits(f64),
    Mcs(usize),
}

impl Syntax for DataRate {
    fn read(text: &str) -> Result<Self, Fault> {
        match text.trim().to_lowercase().strip_prefix("mcs") {
            Some(index) => index.trim().parse().map(Self::Mcs).or(Err(Fault::PLAIN)),
            None => number(text, Unit::MEGABIT_PER_SECOND, 1e-3, 1e5).map(Self::Megabits),
        }
    }
}

impl Display for DataRate {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Megabits(rate) => rate.fmt(f),
            Self::Mcs(index) => write!(f, "mcs{index}"),
        }
    }
}

/// In MHz.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Width(pub u32);

impl Syntax for Width {
    fn read(text: &str) -> Result<Self, Fault> {
        let width = counted_in(text, "mhz")?;
        let whole = width.fract() == 0.0 && (1.0..=1000.0).contains(&width);
        ensure(whole, Self(width as u32))
    }
}

impl Display for Width {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// In dBm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Power(pub f64);

impl Syntax for Power {
    fn read(text: &str) -> Result<Self, Fault> {
        let in_watts = before(text, "mw").or_else(|| Some(before(text, "w")?.map(|w| w * 1e3)));
        let dbm = match in_watts {
            Some(milliwatts) => (1e4 * milliwatts?.log10()).round() / 1e3,
            None => counted_in(text, "dbm")?,
        };
        ensure((-50.0..=100.0).contains(&dbm), Self(dbm))
    }
}

impl Display for Power {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How fast log-distance loss grows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exponent(pub f64);

impl Syntax for Exponent {
    fn read(text: &str) -> Result<Self, Fault> {
        let exponent = quantity::read(text, None)?;
        ensure((1.5..=6.0).contains(&exponent), Self(exponent))
    }
}

impl Display for Exponent {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
