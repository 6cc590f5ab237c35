//! Flows and their rates.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{Dimension, Fault, Quantity, Unit};
use crate::scenario::syntax::{BitRate, Period, Station, Syntax, cut, ensure, number};

/// Of one UDP flow, in packets a second: some fifty times what the radio can carry.
pub(super) const MAX_PACKET_RATE: f64 = 100_000.0;

/// How fast a UDP source sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SourceRate {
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

/// `tcp:n2-h1`, or with a period `tcp:n2-h1@6-150`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flow {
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
