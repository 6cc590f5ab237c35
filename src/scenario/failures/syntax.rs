//! Who fails, and when.

use std::fmt::{self, Display, Formatter};

use crate::quantity::Fault;
use crate::scenario::syntax::{Period, Station, Syntax, cut, names_a_station};

/// `g0@30` or `g0@30-60`: when a gateway's uplink is down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Failure {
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
