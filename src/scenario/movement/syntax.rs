//! Places, areas, heights, scripted moves and the names of a file's nodes.

use std::fmt::{self, Display, Formatter};

use crate::quantity::{self, Fault, Unit};
use crate::scenario::mobility::Vector;
use crate::scenario::syntax::{
    MAX_SPEED, Station, Syntax, cut, ensure, names_a_station, number, pair, seconds,
};

/// No place or length is further out than this, in metres.
const MAX_METRES: f64 = 1e8;

/// `X,Y` or `X,Y,Z` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub x: f64,
    pub y: f64,
    pub z: Option<f64>,
}

impl Place {
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y, z: None }
    }

    /// At its own height if it has one.
    pub fn at_height(self, usual: f64) -> Vector {
        Vector::new(self.x, self.y, self.z.unwrap_or(usual))
    }
}

impl Syntax for Place {
    const HOLDS_COMMAS: bool = true;

    fn read(text: &str) -> Result<Self, Fault> {
        let inner = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let (x, y) = cut(inner.unwrap_or(text), &[','])?;
        let metres = |texts| pair(texts, Unit::METRE, -MAX_METRES, MAX_METRES);
        let (y, z) = match y.split_once(',') {
            Some((_, z)) if z.contains(',') => {
                return Err(Fault::new(
                    "a place has one comma, or two with a height, so write decimals with a point \
                     and part places by spaces",
                ));
            }
            Some((y, z)) => (y, Some(metres((y, z))?.1)),
            None => (y, None),
        };
        let (x, y) = metres((x, y))?;
        Ok(Self { x, y, z })
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{},{}", self.x, self.y)?;
        self.z.map_or(Ok(()), |z| write!(f, ",{z}"))
    }
}

/// `HEIGHT` or `LOW-HIGH` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Altitude(pub f64, pub f64);

impl Syntax for Altitude {
    fn read(text: &str) -> Result<Self, Fault> {
        let ends = text.split_once(['-', '–']).unwrap_or((text, text));
        let (low, high) = pair(ends, Unit::METRE, 0.0, MAX_METRES)?;
        ensure(low <= high, Self(low, high))
    }
}

impl Display for Altitude {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Self(low, high) if low == high => write!(f, "{low}"),
            Self(low, high) => write!(f, "{low}-{high}"),
        }
    }
}

/// As a mobility file has it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeName(pub String);

impl Syntax for NodeName {
    fn read(text: &str) -> Result<Self, Fault> {
        ensure(!text.is_empty() && text != "none", Self(text.to_owned()))
    }
}

/// Unlike the items of other lists, a name never goes on after a space.
pub(super) fn names(text: &str) -> Result<String, (String, Fault)> {
    let names = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    let names = Vec::from_iter(names.filter(|name| !name.is_empty()));
    ensure(!names.is_empty(), names.join(" ")).map_err(|fault| (text.to_owned(), fault))
}

impl Display for NodeName {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A bare number from 0 to 1.
pub(super) fn share(text: &str) -> Result<String, (String, Fault)> {
    let read = quantity::read(text, None).map_err(Fault::from);
    let read = read.and_then(|share| ensure((0.0..=1.0).contains(&share), share));
    Ok(read.map_err(|fault| (text.to_owned(), fault))?.to_string())
}

/// A place on the ground.
pub(super) fn corner(text: &str) -> Result<String, (String, Fault)> {
    let place = Place::read(text).and_then(|place| ensure(place.z.is_none(), place));
    Ok(place.map_err(|fault| (text.to_owned(), fault))?.to_string())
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
