//! The structured values of parameters. Each prints as it parses, in one canonical spelling.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{self, Dimension, Error, Fault, Quantity, Unit};

/// No place or length is further out than this, in metres.
const MAX_METRES: f64 = 1e7;
/// No time is later than this, in seconds; ns-3's clock holds a thousand times as much.
pub(super) const MAX_SECONDS: f64 = 1e6;
/// In metres a second.
pub(super) const MAX_SPEED: f64 = 1000.0;
/// Of one UDP flow, in packets a second: some fifty times what the radio can carry.
pub(super) const MAX_PACKET_RATE: f64 = 100_000.0;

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
fn pair(texts: (&str, &str), unit: Unit, min: f64, max: f64) -> Result<(f64, f64), Fault> {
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

fn seconds(text: &str) -> Result<f64, Fault> {
    number(text, Unit::SECOND, 0.0, MAX_SECONDS)
}

fn ensure<T>(good: bool, value: T) -> Result<T, Fault> {
    good.then_some(value).ok_or(Fault::PLAIN)
}

fn cut<'a>(text: &'a str, marks: &[char]) -> Result<(&'a str, &'a str), Fault> {
    text.split_once(marks).ok_or(Fault::PLAIN)
}

/// `X,Y` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place(pub f64, pub f64);

impl Syntax for Place {
    const HOLDS_COMMAS: bool = true;

    fn read(text: &str) -> Result<Self, Fault> {
        let inner = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let (x, y) = cut(inner.unwrap_or(text), &[','])?;
        if y.contains(',') {
            return Err(Fault::new(
                "a place has one comma, so write decimals with a point and part places by spaces",
            ));
        }
        let (x, y) = pair((x, y), Unit::METRE, -MAX_METRES, MAX_METRES)?;
        Ok(Self(x, y))
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{},{}", self.0, self.1)
    }
}

/// `WIDTHxHEIGHT` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Area(pub f64, pub f64);

impl Syntax for Area {
    fn read(text: &str) -> Result<Self, Fault> {
        let sides = cut(text, &['x', 'X', '×', '*'])?;
        let (width, height) = pair(sides, Unit::METRE, 1.0, MAX_METRES)?;
        Ok(Self(width, height))
    }
}

impl Display for Area {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.0, self.1)
    }
}

/// Bits a second, from 1 kb/s to 100 Gb/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BitRate(pub u64);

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

/// How fast a UDP source sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SourceRate {
    Packets(f64),
    Bits(BitRate),
}

impl SourceRate {
    pub fn packets_a_second(self, packet_size: u32) -> f64 {
        match self {
            Self::Packets(rate) => rate,
            Self::Bits(rate) => rate.0 as f64 / (8.0 * f64::from(packet_size)),
        }
    }
}

impl Syntax for SourceRate {
    fn read(text: &str) -> Result<Self, Fault> {
        match text.parse::<Quantity>()?.unit.map(Unit::dimension) {
            Some(Dimension::BitRate | Dimension::Size) => BitRate::read(text).map(Self::Bits),
            _ => number(text, Unit::PACKET_PER_SECOND, 0.001, MAX_PACKET_RATE).map(Self::Packets),
        }
    }
}

impl Display for SourceRate {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Packets(rate) => rate.fmt(f),
            Self::Bits(rate) => rate.fmt(f),
        }
    }
}

/// `n3`, `g0` or `h1`: a mobile node, a gateway or a wired host, each counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Station {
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
fn names_a_station(word: &str) -> bool {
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
pub(super) struct Period {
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

/// `n3@50:200,500,10`: at 50 s node 3 sets off for (200, 500) at 10 m/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Move {
    pub who: Station,
    pub time: f64,
    pub to: Place,
    pub speed: f64,
}

impl Syntax for Move {
    const HOLDS_COMMAS: bool = true;

    fn read(text: &str) -> Result<Self, Fault> {
        let (who, rest) = cut(text, &['@'])?;
        let (time, rest) = cut(rest, &[':'])?;
        let (to, speed) = rest.rsplit_once(',').ok_or(Fault::PLAIN)?;
        let step = Self {
            who: Station::read(who)?,
            time: seconds(time)?,
            to: Place::read(to.trim())?,
            speed: number(speed, Unit::METRE_PER_SECOND, 0.0, MAX_SPEED)?,
        };
        ensure(!matches!(step.who, Station::Host(_)), step)
    }

    fn begins_with(word: &str) -> bool {
        names_a_station(word)
    }
}

impl Display for Move {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}@{}:{},{}", self.who, self.time, self.to, self.speed)
    }
}

/// `g0@30` or `g0@30-60`: when a gateway's uplink is down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Failure {
    pub gateway: u32,
    pub period: Period,
}

impl Syntax for Failure {
    fn read(text: &str) -> Result<Self, Fault> {
        let (who, period) = cut(text, &['@'])?;
        let Station::Gateway(gateway) = Station::read(who)? else {
            return Err(Fault::PLAIN);
        };
        let period = Period::read(period)?;
        Ok(Self { gateway, period })
    }

    fn begins_with(word: &str) -> bool {
        names_a_station(word)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "g{}@{}", self.gateway, self.period)
    }
}

/// `tcp:n2-h1`, or with a period `tcp:n2-h1@6-150`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Flow {
    pub tcp: bool,
    pub from: Station,
    pub to: Station,
    pub period: Option<Period>,
}

impl Syntax for Flow {
    fn read(text: &str) -> Result<Self, Fault> {
        let (protocol, rest) = cut(text, &[':'])?;
        let protocol = protocol.trim().to_lowercase();
        let (ends, period) = match rest.split_once('@') {
            Some((ends, period)) => (ends, Some(Period::read(period)?)),
            None => (rest, None),
        };
        let (from, to) = cut(ends, &['-', '–'])?;
        let (from, to) = (Station::read(from)?, Station::read(to)?);
        let crosses_the_radio = matches!(
            (from, to),
            (Station::Node(_), Station::Node(_) | Station::Host(_))
                | (Station::Host(_), Station::Node(_))
        );
        let tcp = protocol == "tcp";
        let good = crosses_the_radio && from != to && (tcp || protocol == "udp");
        ensure(
            good,
            Self {
                tcp,
                from,
                to,
                period,
            },
        )
    }

    fn begins_with(word: &str) -> bool {
        word.contains(':')
    }
}

impl Display for Flow {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let protocol = if self.tcp { "tcp" } else { "udp" };
        write!(f, "{protocol}:{}-{}", self.from, self.to)?;
        self.period.map_or(Ok(()), |period| write!(f, "@{period}"))
    }
}
