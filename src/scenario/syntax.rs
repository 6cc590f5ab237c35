//! The structured values that parameters share. Each prints as it parses, in one canonical spelling.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{self, Error, Fault, Quantity, Unit};

/// No time is later than this, in seconds; ns-3's clock holds a thousand times as much.
pub(super) const MAX_SECONDS: f64 = 1e6;
/// In metres a second.
pub(super) const MAX_SPEED: f64 = 1000.0;

/// A value that a parameter, or one item of a list, can hold.
pub(super) trait Syntax: Display + Sized {
    /// If not, commas may part the items of a list.
    const HOLDS_COMMAS: bool = false;

    fn read(text: &str) -> Result<Self, Fault>;

    /// Whether a word in a list begins an item, or goes on with one as a unit does.
    fn begins_with(word: &str) -> bool {
        let unsigned = word.trim_start_matches(['(', '+', '-', '\u{2212}', '.']);
        unsigned.starts_with(|c: char| c.is_ascii_digit())
    }
}

/// A quantity within bounds, in `unit`.
pub(super) fn number(text: &str, unit: Unit, min: f64, max: f64) -> Result<f64, Fault> {
    let value = quantity::read(text, Some(unit))?;
    ensure((min..=max).contains(&value), value)
}

/// Two of them. `1x2km` is refused: the unit may be meant for both numbers, or for one.
pub(super) fn pair(
    texts: (&str, &str),
    unit: Unit,
    min: f64,
    max: f64,
) -> Result<(f64, f64), Fault> {
    let (first, second): (Quantity, Quantity) = (texts.0.parse()?, texts.1.parse()?);
    second.to(Some(unit))?;
    if first.unit.is_none() && first.number != 0.0 && second.unit.is_some_and(|its| its != unit) {
        return Err(Fault::new(
            "the unit may be meant for both numbers or for the second, so give each its own",
        ));
    }
    let read = |text| number(text, unit, min, max);
    Ok((read(texts.0)?, read(texts.1)?))
}

pub(super) fn seconds(text: &str) -> Result<f64, Fault> {
    number(text, Unit::SECOND, 0.0, MAX_SECONDS)
}

pub(super) fn ensure<T>(good: bool, value: T) -> Result<T, Fault> {
    good.then_some(value).ok_or(Fault::PLAIN)
}

pub(super) fn cut<'a>(text: &'a str, marks: &[char]) -> Result<(&'a str, &'a str), Fault> {
    text.split_once(marks).ok_or(Fault::PLAIN)
}

/// Bits a second, from 1 kb/s to 100 Gb/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BitRate(pub u64);

const RATE_PREFIXES: [(&str, f64); 3] = [("G", 1e9), ("M", 1e6), ("k", 1e3)];

impl Syntax for BitRate {
    fn read(text: &str) -> Result<Self, Fault> {
        text.parse::<Quantity>()?.unit.ok_or(Error::MissingUnit)?;
        let rate = number(text, Unit::BIT_PER_SECOND, 1e3, 1e11)?;
        Ok(Self(rate.round() as u64))
    }
}

impl Display for BitRate {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let rate = self.0 as f64;
        let fitting = RATE_PREFIXES.into_iter().find(|(_, scale)| rate >= *scale);
        let (prefix, scale) = fitting.unwrap_or(("", 1.0));
        write!(f, "{}{prefix}bps", rate / scale)
    }
}

/// `n3`, `g0` or `h1`: a mobile node, a gateway or a wired host, each counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Station {
    Node(u32),
    Gateway(u32),
    Host(u32),
}

impl Syntax for Station {
    fn read(text: &str) -> Result<Self, Fault> {
        let (kind, index) = text.trim().split_at_checked(1).ok_or(Fault::PLAIN)?;
        let index = index.parse().or(Err(Fault::PLAIN))?;
        match kind {
            "n" | "N" => Ok(Self::Node(index)),
            "g" | "G" => Ok(Self::Gateway(index)),
            "h" | "H" => Ok(Self::Host(index)),
            _ => Err(Fault::PLAIN),
        }
    }
}

/// Whether a word begins as `n3` and `g0` do.
pub(super) fn names_a_station(word: &str) -> bool {
    Station::read(word.split('@').next().unwrap_or(word)).is_ok()
}

impl Display for Station {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Node(index) => write!(f, "n{index}"),
            Self::Gateway(index) => write!(f, "g{index}"),
            Self::Host(index) => write!(f, "h{index}"),
        }
    }
}

/// `FROM` or `FROM-UNTIL` in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Period {
    pub from: f64,
    pub until: Option<f64>,
}

impl Syntax for Period {
    fn read(text: &str) -> Result<Self, Fault> {
        // The dash of an exponent parts nothing.
        let mut dashes = text.match_indices(['-', '–']);
        let Some((at, dash)) = dashes.find(|(at, _)| !text[..*at].ends_with(['e', 'E'])) else {
            let from = seconds(text)?;
            return Ok(Self { from, until: None });
        };
        let ends = (&text[..at], &text[at + dash.len()..]);
        let (from, end) = pair(ends, Unit::SECOND, 0.0, MAX_SECONDS)?;
        let until = Some(end);
        ensure(end > from, Self { from, until })
    }
}

impl Display for Period {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.from.fmt(f)?;
        self.until.map_or(Ok(()), |until| write!(f, "-{until}"))
    }
}
