//! Who fails, and when.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{Fault, Unit};
use crate::scenario::syntax::{Period, Station, Syntax, cut, ensure, names_a_station, number};

/// `n3@30` or `g0@30-60`: when a node or a gateway is down. With `UPLINK`, only gateways can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Failure<const UPLINK: bool> {
    pub who: Station,
    pub period: Period,
}

impl<const UPLINK: bool> Syntax for Failure<UPLINK> {
    fn read(text: &str) -> Result<Self, Fault> {
        let (who, period) = cut(text, &['@'])?;
        let who = match Station::read(who)? {
            Station::Node(_) if UPLINK => return Err(Fault::new("nodes fail by node-failures")),
            who => ensure(!matches!(who, Station::Host(_)), who)?,
        };
        let period = Period::read(period)?;
        Ok(Self { who, period })
    }

    fn begins_with(word: &str) -> bool {
        names_a_station(word)
    }
}

impl<const UPLINK: bool> Display for Failure<UPLINK> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}@{}", self.who, self.period)
    }
}

/// What a battery holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Joules(pub f64);

impl Syntax for Joules {
    fn read(text: &str) -> Result<Self, Fault> {
        if text.trim().to_lowercase().ends_with("ah") {
            return Err(Fault::new(
                "that is a charge; at the usual 3 V, 1 mAh is 10.8 J",
            ));
        }
        number(text, Unit::JOULE, 0.001, 1e7).map(Self)
    }
}

impl Display for Joules {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
