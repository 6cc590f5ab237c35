//! Units and their spellings: those of ns-3's `Time`, `DataRate` and `QueueSize`, and everyday ones.

use std::fmt::{self, Display, Formatter};

use super::Error;
use Dimension::{BitRate, Energy, Length, PacketRate, Packets, Size, Speed, Time};

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dimension {
    Time,
    Length,
    Speed,
    Size,
    BitRate,
    Packets,
    PacketRate,
    Energy,
}

impl Display for Dimension {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Time => "a time",
            Length => "a length",
            Speed => "a speed",
            Size => "a size",
            BitRate => "a bit rate",
            Packets => "a number of packets",
            PacketRate => "a packet rate",
            Energy => "an energy",
        })
    }
}

/// A unit; it prints in ns-3's spelling where ns-3 has one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    prefix: &'static str,
    symbol: &'static str,
    dimension: Dimension,
    /// It is `10^power * times / per` of its dimension's base unit.
    power: i32,
    times: f64,
    per: f64,
}

const fn unit(symbol: &'static str, dimension: Dimension, power: i32) -> Unit {
    Unit {
        prefix: "",
        symbol,
        dimension,
        power,
        times: 1.0,
        per: 1.0,
    }
}

impl Unit {
    pub const SECOND: Self = unit("s", Time, 0);
    pub const MILLISECOND: Self = unit("ms", Time, -3);
    pub const METRE: Self = unit("m", Length, 0);
    pub const METRE_PER_SECOND: Self = unit("m/s", Speed, 0);
    pub const BYTE: Self = unit("B", Size, 0);
    pub const BIT_PER_SECOND: Self = unit("bps", BitRate, 0);
    pub const MEGABIT_PER_SECOND: Self = unit("Mbps", BitRate, 6);
    pub const PACKET: Self = unit("p", Packets, 0);
    pub const PACKET_PER_SECOND: Self = unit("pps", PacketRate, 0);
    pub const JOULE: Self = unit("J", Energy, 0);

    pub fn dimension(self) -> Dimension {
        self.dimension
    }

    pub(super) fn base(self) -> Self {
        match self.dimension {
            Time => Self::SECOND,
            Length => Self::METRE,
            Speed => Self::METRE_PER_SECOND,
            Size => Self::BYTE,
            BitRate => Self::BIT_PER_SECOND,
            Packets => Self::PACKET,
            PacketRate => Self::PACKET_PER_SECOND,
            Energy => Self::JOULE,
        }
    }

    const fn scaled(mut self, times: f64, per: f64) -> Self {
        self.times = times;
        self.per = per;
        self
    }

    /// `number` of this unit, in `other`.
    pub(super) fn convert(self, number: f64, other: Self) -> f64 {
        // Moving the decimal point in text keeps 1.1 km from becoming 1100.0000000000002 m.
        let shifted = format!("{number}e{}", self.power - other.power);
        let shifted: f64 = shifted.parse().unwrap_or(f64::NAN);
        let (times, per) = (self.times * other.per, self.per * other.times);
        if times == per {
            return shifted;
        }
        // A double holds 15 digits for sure; beyond them is the noise of the multiplication.
        let rounded = format!("{:.14e}", shifted * times / per);
        rounded.parse().unwrap_or(f64::NAN)
    }

    pub(super) fn read(text: &str) -> Result<Self, Error> {
        let joined: String = text.split_whitespace().collect();
        if let Some(unit) = named(&joined.to_lowercase()) {
            return Ok(unit);
        }
        digital(&joined).unwrap_or_else(|| Err(Error::UnknownUnit(text.to_owned())))
    }
}

impl Display for Unit {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", self.prefix, self.symbol)
    }
}

/// Units in which letter case means nothing, each with its other spellings.
#[rustfmt::skip]
const NAMED: &[(Unit, &[&str])] = &[
    (unit("fs", Time, -15), &[]),
    (unit("ps", Time, -12), &[]),
    (unit("ns", Time, -9), &["nsec", "nanosecond", "nanoseconds"]),
    (unit("us", Time, -6), &["\u{b5}s", "\u{3bc}s", "usec", "microsecond", "microseconds"]),
    (Unit::MILLISECOND, &["msec", "msecs", "millisecond", "milliseconds"]),
    (Unit::SECOND, &["sec", "secs", "second", "seconds"]),
    (unit("min", Time, 0).scaled(60.0, 1.0), &["mins", "minute", "minutes"]),
    (unit("h", Time, 0).scaled(3600.0, 1.0), &["hr", "hrs", "hour", "hours"]),
    (unit("d", Time, 0).scaled(86_400.0, 1.0), &["day", "days"]),
    (unit("y", Time, 0).scaled(365.0 * 86_400.0, 1.0), &["year", "years"]),

    (unit("cm", Length, -2), &[]),
    (Unit::METRE, &["metre", "metres", "meter", "meters"]),
    (unit("km", Length, 3), &["kilometre", "kilometres", "kilometer", "kilometers"]),
    (unit("ft", Length, -4).scaled(3048.0, 1.0), &["foot", "feet"]),
    (unit("mi", Length, -3).scaled(1_609_344.0, 1.0), &["mile", "miles"]),

    (Unit::METRE_PER_SECOND, &["mps", "m/sec"]),
    (unit("km/h", Speed, 3).scaled(1.0, 3600.0), &["kmh", "kph", "kmph", "km/hr"]),
    (unit("mph", Speed, -5).scaled(44_704.0, 1.0), &["mi/h"]),
    (unit("kn", Speed, 0).scaled(1852.0, 3600.0), &["kt", "knot", "knots"]),

    (Unit::JOULE, &["j", "joule", "joules"]),
    (unit("kJ", Energy, 3), &["kj", "kilojoule", "kilojoules"]),
    (unit("Wh", Energy, 0).scaled(3600.0, 1.0), &["wh"]),
];

fn named(lower: &str) -> Option<Unit> {
    let spells =
        |(unit, others): &&(Unit, &[&str])| unit.symbol == lower || others.contains(&lower);
    NAMED.iter().find(spells).map(|(unit, _)| *unit)
}

/// With their powers of ten and of two. `m` is mega, since nobody counts thousandths of a bit.
#[rustfmt::skip]
const PREFIXES: [(&str, i32, i32); 7] = [
    ("", 0, 0), ("k", 3, 0), ("M", 6, 0), ("G", 9, 0), ("Ki", 0, 10), ("Mi", 0, 20), ("Gi", 0, 30),
];

/// Bits, bytes or packets, with any prefix, alone or in a second.
fn digital(text: &str) -> Option<Result<Unit, Error>> {
    let lower = text.to_ascii_lowercase();
    PREFIXES.into_iter().find_map(|(prefix, power, twos)| {
        let rest = lower.strip_prefix(&prefix.to_lowercase())?;
        let mut endings = ["/s", "/sec", "/second", "ps"].into_iter();
        let ending = endings.find(|ending| rest.ends_with(ending));
        let noun = &rest[..rest.len() - ending.map_or(0, str::len)];
        let capital = text[prefix.len()..].starts_with('B');
        let bytes = match noun {
            "bit" | "bits" => false,
            "byte" | "bytes" => true,
            // Neither `MBPS` nor `512kb` shows that its writer told the two letters apart.
            "b" if text.ends_with('S') && capital || ending.is_none() && !capital => {
                return Some(Err(Error::BitsOrBytes(text.to_owned())));
            }
            "b" => capital,
            "p" | "pkt" | "pkts" | "packet" | "packets" => false,
            _ => return None,
        };
        let base = match (noun.starts_with('p'), bytes, ending.is_some()) {
            (true, _, false) => Unit::PACKET,
            (true, _, true) => Unit::PACKET_PER_SECOND,
            (_, true, false) => Unit::BYTE,
            (_, true, true) => unit("B/s", BitRate, 0).scaled(8.0, 1.0),
            (_, false, false) => unit("bit", Size, 0).scaled(1.0, 8.0),
            (_, false, true) if twos > 0 => unit("b/s", BitRate, 0),
            (_, false, true) => Unit::BIT_PER_SECOND,
        };
        Some(Ok(Unit {
            prefix,
            power,
            times: base.times * 2f64.powi(twos),
            ..base
        }))
    })
}
