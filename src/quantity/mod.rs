//! The one reader of numbers with units, for the command line, study files and attributes.
//!
//! Whatever ns-3 reads means the same here, so `b` is a bit, `B` a byte, `k` 1000 and `Ki` 1024.
//! A spelling that could mean two things is refused.
//!
//! ```
//! use aodv_gateway::quantity::{self, Unit};
//!
//! assert_eq!(quantity::read("72 km/h", Some(Unit::METRE_PER_SECOND)), Ok(20.0));
//! assert!(quantity::same("10", "10.0") && quantity::same("500ms", "0.5s"));
//! ```

mod error;
mod unit;

use std::str::FromStr;

pub use error::Error;
pub(crate) use error::Fault;
pub use unit::{Dimension, Unit};

/// A finite number, and its unit if it was written with one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub number: f64,
    pub unit: Option<Unit>,
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (digits, unit) = split(text)?;
        let number = digits.parse().ok().filter(|n: &f64| n.is_finite());
        Ok(Self {
            // Adding zero turns -0 into 0, which would otherwise be a second spelling.
            number: number.ok_or(Error::NotANumber)? + 0.0,
            unit,
        })
    }
}

impl Quantity {
    /// Its value in `wanted`, which is also what a bare number counts. `None` wants a pure number.
    pub fn to(self, wanted: Option<Unit>) -> Result<f64, Error> {
        match (self.unit, wanted) {
            (None, _) => Ok(self.number),
            (Some(unit), None) => Err(Error::NeedlessUnit(unit)),
            (Some(unit), Some(wanted)) if unit.dimension() == wanted.dimension() => {
                let value = unit.convert(self.number, wanted);
                value.is_finite().then_some(value).ok_or(Error::NotANumber)
            }
            (Some(Unit::METRE), Some(wanted)) if wanted.dimension() == Dimension::Time => {
                Err(Error::MetresForTime)
            }
            (Some(unit), Some(wanted)) => Err(Error::WrongDimension {
                found: unit.dimension(),
                wanted: wanted.dimension(),
            }),
        }
    }
}

/// The number as Rust reads it, and the unit after it.
fn split(text: &str) -> Result<(String, Option<Unit>), Error> {
    // Typeset documents have a minus sign of their own.
    let text = text.trim().replace('\u{2212}', "-");
    // No unit begins with an e.
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-._,eE".contains(c));
    let (digits, unit) = text.split_at(end.unwrap_or(text.len()));
    let digit = |c: char| c.is_ascii_digit();
    let between_digits = |mark| {
        let mut marks = digits.match_indices(mark);
        marks.all(|(at, _)| digits[..at].ends_with(digit) && digits[at + 1..].starts_with(digit))
    };
    let plain = digits.replace([',', '_'], "");
    if plain.parse::<f64>().is_err() || !between_digits(',') || !between_digits('_') {
        return Err(Error::NotANumber);
    }
    if digits.contains(',') {
        return Err(Error::Comma);
    }
    match unit.trim() {
        "" => Ok((plain, None)),
        unit if unit.contains(digit) => Err(Error::NotANumber),
        unit => Ok((plain, Some(Unit::read(unit)?))),
    }
}

/// The value of `text` in `unit`, which is also what a bare number counts.
pub fn read(text: &str, unit: Option<Unit>) -> Result<f64, Error> {
    text.parse::<Quantity>()?.to(unit)
}

/// As [`read`], for a count. `30.0` and `1e3` are whole.
pub fn whole(text: &str, unit: Option<Unit>) -> Result<u64, Error> {
    /// Beyond this a double has gaps between whole numbers.
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let (digits, written) = split(text)?;
    let exact = digits.strip_suffix(".0").unwrap_or(&digits).parse().ok();
    if let Some(count) = exact.filter(|_| written.is_none() || written == unit) {
        return Ok(count);
    }
    let number = read(text, unit)?;
    let whole = number.fract() == 0.0 && (0.0..EXACT).contains(&number);
    whole.then_some(number as u64).ok_or(Error::NotWhole)
}

/// Yes or no, in any letter case.
pub fn flag(text: &str) -> Option<bool> {
    match text.trim().to_lowercase().as_str() {
        "true" | "t" | "1" | "1.0" | "on" | "yes" => Some(true),
        "false" | "f" | "0" | "0.0" | "off" | "no" => Some(false),
        _ => None,
    }
}

/// Whether two texts are equal, or spell one quantity.
pub fn same(a: &str, b: &str) -> bool {
    canonical(a) == canonical(b)
}

/// One text for all spellings of a quantity; anything else as it is.
pub fn canonical(text: &str) -> String {
    if let Ok(count) = whole(text, None) {
        return count.to_string();
    }
    let spell = |quantity: Quantity| match quantity.unit.map(Unit::base) {
        Some(base) => Some(format!("{}{base}", quantity.to(Some(base)).ok()?)),
        None => Some(quantity.number.to_string()),
    };
    let spelled = text.parse().ok().and_then(spell);
    spelled.unwrap_or_else(|| text.to_owned())
}

/// The values of `texts` in one unit, the largest among theirs; `None` unless all measure one thing.
///
/// `bare` is what a bare number counts beside others that have a unit, if that is known.
pub fn scale<'a>(
    texts: impl IntoIterator<Item = &'a str>,
    bare: Option<Unit>,
) -> Option<(Vec<f64>, Option<Unit>)> {
    let all = texts.into_iter().map(|text| text.parse().ok());
    let all: Vec<Quantity> = all.collect::<Option<_>>()?;
    let larger = |a: Unit, b: Unit| if b.convert(1.0, a) > 1.0 { b } else { a };
    let Some(common) = all.iter().filter_map(|one| one.unit).reduce(larger) else {
        return Some((all.iter().map(|one| one.number).collect(), None));
    };
    let value = |one: &Quantity| {
        let unit = Some(one.unit.or(bare)?);
        Quantity { unit, ..*one }.to(Some(common)).ok()
    };
    Some((all.iter().map(value).collect::<Option<_>>()?, Some(common)))
}
