//! Places, areas and scripted moves.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{Fault, Unit};
use crate::scenario::syntax::{
    MAX_SPEED, Station, Syntax, cut, ensure, names_a_station, number, pair, seconds,
};

/// No place or length is further out than this, in metres.
const MAX_METRES: f64 = 1e7;

/// `X,Y` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place(pub f64, pub f64);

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
pub(crate) struct Area(pub f64, pub f64);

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

/// `n3@50:200,500,10`: at 50 s node 3 sets off for (200, 500) at 10 m/s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Move {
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
