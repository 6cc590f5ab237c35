//! The structured values of parameters. Each prints as it parses, in one canonical spelling.

use std::fmt::{self, Display, Formatter};

/// No place or length is further out than this, in metres.
const MAX_METRES: f64 = 1e7;
/// No time is later than this, in seconds; ns-3's clock holds a thousand times as much.
pub(super) const MAX_SECONDS: f64 = 1e6;
/// In metres a second.
pub(super) const MAX_SPEED: f64 = 1000.0;

/// A value that a parameter, or one item of a list, can hold.
pub(super) trait Syntax: Display + Sized {
    /// Reads text that is already in lower case.
    fn read(text: &str) -> Option<Self>;
}

/// A finite number within bounds.
pub(super) fn number(text: &str, min: f64, max: f64) -> Option<f64> {
    let value: f64 = text.trim().parse().ok()?;
    // Adding zero turns -0 into 0, which would otherwise be a second spelling.
    (min..=max).contains(&value).then_some(value + 0.0)
}

fn seconds(text: &str) -> Option<f64> {
    number(text, 0.0, MAX_SECONDS)
}

/// `X,Y` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place(pub f64, pub f64);

impl Syntax for Place {
    fn read(text: &str) -> Option<Self> {
        let (x, y) = text.split_once(',')?;
        let metres = |text| number(text, -MAX_METRES, MAX_METRES);
        Some(Self(metres(x)?, metres(y)?))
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
    fn read(text: &str) -> Option<Self> {
        let (width, height) = text.split_once(['x', '×'])?;
        let metres = |text| number(text, 1.0, MAX_METRES);
        Some(Self(metres(width)?, metres(height)?))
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
    fn read(text: &str) -> Option<Self> {
        let scaled = ["bps", "b/s", "bit/s"]
            .iter()
            .find_map(|unit| text.strip_suffix(unit))?;
        let (digits, scale) = RATE_PREFIXES
            .iter()
            .find_map(|(prefix, scale)| {
                Some((scaled.strip_suffix(&prefix.to_lowercase())?, *scale))
            })
            .unwrap_or((scaled, 1.0));
        let rate = number(digits, 1e3 / scale, 1e11 / scale)?;
        Some(Self((rate * scale).round() as u64))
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
    fn read(text: &str) -> Option<Self> {
        let packets = number(text, 0.001, 10_000.0).map(Self::Packets);
        packets.or_else(|| BitRate::read(text).map(Self::Bits))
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Station {
    Node(u32),
    Gateway(u32),
    Host(u32),
}

impl Syntax for Station {
    fn read(text: &str) -> Option<Self> {
        let (kind, index) = text.split_at_checked(1)?;
        let index = index.parse().ok()?;
        match kind {
            "n" => Some(Self::Node(index)),
            "g" => Some(Self::Gateway(index)),
            "h" => Some(Self::Host(index)),
            _ => None,
        }
    }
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
    fn read(text: &str) -> Option<Self> {
        let (from, until) = match text.split_once('-') {
            Some((from, until)) => (seconds(from)?, Some(seconds(until)?)),
            None => (seconds(text)?, None),
        };
        let ordered = until.is_none_or(|until| until > from);
        ordered.then_some(Self { from, until })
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
    fn read(text: &str) -> Option<Self> {
        let (who, rest) = text.split_once('@')?;
        let (time, rest) = rest.split_once(':')?;
        let (to, speed) = rest.rsplit_once(',')?;
        Some(Self {
            who: Station::read(who).filter(|who| !matches!(who, Station::Host(_)))?,
            time: seconds(time)?,
            to: Place::read(to)?,
            speed: number(speed, 0.0, MAX_SPEED)?,
        })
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
    fn read(text: &str) -> Option<Self> {
        let (gateway, period) = text.strip_prefix('g')?.split_once('@')?;
        Some(Self {
            gateway: gateway.parse().ok()?,
            period: Period::read(period)?,
        })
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
    fn read(text: &str) -> Option<Self> {
        let (protocol, rest) = text.split_once(':')?;
        let (ends, period) = match rest.split_once('@') {
            Some((ends, period)) => (ends, Some(Period::read(period)?)),
            None => (rest, None),
        };
        let (from, to) = ends.split_once('-')?;
        let (from, to) = (Station::read(from)?, Station::read(to)?);
        let crosses_the_radio = matches!(
            (from, to),
            (Station::Node(_), Station::Node(_) | Station::Host(_))
                | (Station::Host(_), Station::Node(_))
        );
        let tcp = protocol == "tcp";
        (crosses_the_radio && from != to && (tcp || protocol == "udp")).then_some(Self {
            tcp,
            from,
            to,
            period,
        })
    }
}

impl Display for Flow {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let protocol = if self.tcp { "tcp" } else { "udp" };
        write!(f, "{protocol}:{}-{}", self.from, self.to)?;
        self.period.map_or(Ok(()), |period| write!(f, "@{period}"))
    }
}
