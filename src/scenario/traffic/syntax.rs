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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protocol {
    Udp,
    /// UDP, of which every packet is answered.
    Echo,
    Tcp,
    /// One TCP download after another.
    Fetch,
}

impl Protocol {
    const ALL: [Self; 4] = [Self::Udp, Self::Echo, Self::Tcp, Self::Fetch];

    fn name(self) -> &'static str {
        match self {
            Self::Udp => "udp",
            Self::Echo => "echo",
            Self::Tcp => "tcp",
            Self::Fetch => "fetch",
        }
    }

    pub fn is_tcp(self) -> bool {
        matches!(self, Self::Tcp | Self::Fetch)
    }
}

/// `tcp:n2-h1`, or with a period `tcp:n2-h1@6-150`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flow {
    pub protocol: Protocol,
    /// The end that begins.
    pub from: Station,
    pub to: Station,
    pub period: Option<Period>,
}

impl Flow {
    /// Whether a node mostly listens to a host.
    pub fn is_download(&self) -> bool {
        let fetches = self.protocol == Protocol::Fetch && matches!(self.to, Station::Host(_));
        fetches || matches!(self.from, Station::Host(_))
    }

    /// Whether a host has to reach a node, if only with acknowledgements.
    pub fn comes_from_a_host(&self) -> bool {
        let is_answered = self.protocol != Protocol::Udp;
        matches!(self.from, Station::Host(_))
            || (is_answered && matches!(self.to, Station::Host(_)))
    }
}

impl Syntax for Flow {
    fn read(text: &str) -> Result<Self, Fault> {
        let (protocol, rest) = cut(text, &[':'])?;
        let protocol = match protocol.trim().to_lowercase().as_str() {
            "udp-echo" => Protocol::Echo,
            name => (Protocol::ALL.into_iter().find(|known| known.name() == name))
                .ok_or(Fault::new("the protocols are udp, echo, tcp and fetch"))?,
        };
        let (ends, period) = match rest.split_once('@') {
            Some((ends, period)) => (ends, Some(Period::read(period)?)),
            None => (rest, None),
        };
        let (from, to) = cut(ends, &['-', '–'])?;
        let (from, to) = match (Station::read(from)?, Station::read(to)?) {
            // Only nodes fetch, so this can only be meant as the way that the data takes.
            (host @ Station::Host(_), node) if protocol == Protocol::Fetch => (node, host),
            ends => ends,
        };
        let crosses_the_radio = matches!(
            (from, to),
            (Station::Node(_), Station::Node(_) | Station::Host(_))
                | (Station::Host(_), Station::Node(_))
        );
        ensure(
            crosses_the_radio && from != to,
            Self {
                protocol,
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
        write!(f, "{}:{}-{}", self.protocol.name(), self.from, self.to)?;
        self.period.map_or(Ok(()), |period| write!(f, "@{period}"))
    }
}
