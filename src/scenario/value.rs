//! The kinds of value that parameters take, and their canonical spelling.

use super::syntax::{Syntax, number};

/// Turns lower-case text into its canonical spelling, or returns the part that is wrong.
pub(super) type Reader = fn(&str) -> Result<String, String>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// A whole number between two bounds.
    Count(u64, u64),
    /// A number between two bounds, and its unit.
    Number(f64, f64, &'static str),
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

impl Kind {
    /// The canonical spelling of `text`, or a message that says what is allowed.
    pub fn canonical(self, text: &str) -> Result<String, String> {
        let lower = text.trim().to_lowercase();
        let found = match self {
            Self::Count(min, max) => whole(&lower)
                .filter(|count| (min..=max).contains(count))
                .map(|count| count.to_string()),
            Self::Number(min, max, unit) => {
                let digits = lower.strip_suffix(unit).unwrap_or(&lower);
                number(digits, min, max).map(|value| value.to_string())
            }
            Self::Flag => match lower.as_str() {
                // ns-3's CommandLine gives a bare `--rts-cts` as an empty value.
                "" | "true" | "1" | "on" | "yes" => Some("true".to_owned()),
                "false" | "0" | "off" | "no" => Some("false".to_owned()),
                _ => None,
            },
            Self::Choice(names) => names.contains(&lower.as_str()).then_some(lower),
            Self::Registered(names) => names().contains(&lower).then_some(lower),
            Self::File => (!text.is_empty()).then(|| text.to_owned()),
            Self::Structured { words, .. } if words.contains(&lower.as_str()) => Some(lower),
            Self::Structured { read, .. } => {
                return read(&lower).map_err(|part| self.refusal(&part));
            }
        };
        found.ok_or_else(|| self.refusal(text))
    }

    fn refusal(self, text: &str) -> String {
        format!("cannot be {text:?}; allowed: {}", self.allowed())
    }

    pub fn allowed(self) -> String {
        match self {
            Self::Count(min, u64::MAX) => format!("a whole number from {min}"),
            Self::Count(min, max) => format!("a whole number from {min} to {max}"),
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

/// Sweeps made with floating point spell 30 as `30.0`.
fn whole(text: &str) -> Option<u64> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

pub(super) fn count(text: &str) -> Result<String, String> {
    let count = whole(text).and_then(|count| u32::try_from(count).ok());
    count.map(|count| count.to_string()).ok_or(text.to_owned())
}

pub(super) fn one<T: Syntax>(text: &str) -> Result<String, String> {
    T::read(text)
        .map(|value| value.to_string())
        .ok_or(text.to_owned())
}

/// One or more items, apart by spaces or semicolons, or by commas if an item holds none.
pub(super) fn list<T: Syntax>(text: &str) -> Result<String, String> {
    let mut items = Vec::new();
    for word in text
        .split([' ', ';', '\t', '\r', '\n'])
        .filter(|word| !word.is_empty())
    {
        let parts = || {
            word.split_terminator(',')
                .map(one::<T>)
                .collect::<Result<Vec<_>, _>>()
        };
        match one::<T>(word) {
            Ok(item) => items.push(item),
            Err(wrong) => items.extend(parts().map_err(|_| wrong)?),
        }
    }
    if items.is_empty() {
        return Err(text.to_owned());
    }
    Ok(items.join(" "))
}
