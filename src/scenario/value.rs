//! The kinds of value that parameters take, and their canonical spelling.

use super::syntax::{MAX_SECONDS, MAX_SPEED, Syntax, number};
use crate::quantity::{self, Fault, Unit};
use crate::suggest::did_you_mean;

/// Turns text into its canonical spelling, or returns the part that is wrong and why.
pub(super) type Reader = fn(&str) -> Result<String, (String, Fault)>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// A whole number between two bounds.
    Count(u64, u64),
    /// The same, of bytes.
    Bytes(u64, u64),
    /// A number between two bounds, and its unit.
    Number(f64, f64, Unit),
    Flag,
    Choice(&'static [&'static str]),
    /// One of the names in a registry.
    Registered(fn() -> Vec<String>),
    /// The path of an input file, or `none`.
    File,
    /// One of `words`, or what `read` accepts and `form` describes.
    Structured {
        words: &'static [&'static str],
        form: &'static str,
        read: Reader,
    },
}

pub(super) const SECONDS: Kind = Kind::Number(0.0, MAX_SECONDS, Unit::SECOND);
pub(super) const SPEED: Kind = Kind::Number(0.0, MAX_SPEED, Unit::METRE_PER_SECOND);

pub(super) const fn structured(
    words: &'static [&'static str],
    form: &'static str,
    read: Reader,
) -> Kind {
    Kind::Structured { words, form, read }
}

impl Kind {
    /// The canonical spelling of `text`, or a message that says what is allowed.
    pub fn canonical(self, text: &str) -> Result<String, String> {
        let found = match self {
            Self::Count(min, max) | Self::Bytes(min, max) => whole(text, self.unit(), min, max),
            Self::Number(min, max, unit) => number(text, unit, min, max).map(|n| n.to_string()),
            // ns-3's CommandLine gives a bare `--rts-cts` as an empty value.
            Self::Flag if text.trim().is_empty() => Ok(true.to_string()),
            Self::Flag => quantity::flag(text)
                .map(|flag| flag.to_string())
                .ok_or(Fault::PLAIN),
            Self::Choice(names) => choose(text, names),
            Self::Registered(names) => choose(text, &names()),
            Self::File if text.is_empty() => Err(Fault::PLAIN),
            Self::File => Ok(choose(text, &["none"]).unwrap_or_else(|_| text.to_owned())),
            Self::Structured { words, read, .. } => match choose(text, words) {
                Ok(word) => Ok(word),
                Err(misspelt) => {
                    return read(text.trim()).map_err(|(part, fault)| {
                        misspelt.or(fault).refusal(&part, &self.allowed())
                    });
                }
            },
        };
        found.map_err(|fault| fault.refusal(text, &self.allowed()))
    }

    /// What a bare number counts.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Bytes(..) => Some(Unit::BYTE),
            Self::Number(.., unit) => Some(unit),
            _ => None,
        }
    }

    pub fn allowed(self) -> String {
        match self {
            Self::Count(min, u64::MAX) => format!("a whole number from {min}"),
            Self::Count(min, max) => format!("a whole number from {min} to {max}"),
            Self::Bytes(min, max) => Self::Count(min, max).allowed(),
            Self::Number(min, max, unit) => format!("{min} to {max} {unit}"),
            Self::Flag => "true, false".to_owned(),
            Self::Choice(names) => names.join(", "),
            Self::Registered(names) => names().join(", "),
            Self::File => "none, or a path".to_owned(),
            Self::Structured {
                words: [], form, ..
            } => form.to_owned(),
            Self::Structured { words, form, .. } => format!("{}, or {form}", words.join(", ")),
        }
    }
}

/// The one of `names` that `text` spells in any letter case.
fn choose(text: &str, names: &[impl AsRef<str>]) -> Result<String, Fault> {
    let lower = text.trim().to_lowercase();
    let names = || names.iter().map(AsRef::as_ref);
    if names().any(|name| name == lower) {
        return Ok(lower);
    }
    Err(did_you_mean(text, names()).map_or(Fault::PLAIN, Fault::new))
}

fn whole(text: &str, unit: Option<Unit>, min: u64, max: u64) -> Result<String, Fault> {
    let count = quantity::whole(text, unit)?;
    let within = (min..=max).contains(&count);
    within.then(|| count.to_string()).ok_or(Fault::PLAIN)
}

pub(super) fn count(text: &str) -> Result<String, (String, Fault)> {
    whole(text, None, 0, u32::MAX.into()).map_err(|fault| (text.to_owned(), fault))
}

pub(super) fn one<T: Syntax>(text: &str) -> Result<String, (String, Fault)> {
    let value = T::read(text).map_err(|fault| (text.to_owned(), fault))?;
    Ok(value.to_string())
}

pub(super) fn list<T: Syntax>(text: &str) -> Result<String, (String, Fault)> {
    let items = super::list::read::<T>(text)?;
    Ok(Vec::from_iter(items.iter().map(T::to_string)).join(" "))
}
