//! The seeds of a study, and spans of time.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use super::item::{Item, Parsed, Value};

/// Kept as ranges, so that an absurd number of them is refused without being listed.
#[derive(Clone, Debug)]
pub struct Seeds(Vec<RangeInclusive<u64>>);

impl Seeds {
    pub(super) fn read(item: &Item) -> Parsed<Self> {
        let seeds = match &item.value {
            Value::List(_) => {
                let parts: Parsed<Vec<_>> = item.members()?.iter().map(Item::text).collect();
                Self::list(&parts?.join(","))
            }
            _ => item.text()?.parse(),
        };
        seeds.map_err(|message| item.mistake(message))
    }

    fn list(text: &str) -> Result<Self, String> {
        let range = |part: &str| {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            match (first.trim().parse::<u64>(), last.trim().parse()) {
                (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
                _ => Err(format!(
                    "cannot be {:?}; allowed: a count, or a list of seeds and ranges such as \"101-105\"",
                    part.trim()
                )),
            }
        };
        let mut ranges = text.split(',').map(range).collect::<Result<Vec<_>, _>>()?;
        ranges.sort_by_key(|range| *range.start());
        match ranges.windows(2).find(|two| two[1].start() <= two[0].end()) {
            Some(two) => Err(format!("seed {} would count twice", two[1].start())),
            None => Ok(Self(ranges)),
        }
    }

    pub fn count(&self) -> u128 {
        let size = |range: &RangeInclusive<u64>| u128::from(range.end() - range.start()) + 1;
        self.0.iter().map(size).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = u64> {
        self.0.iter().cloned().flatten()
    }
}

/// A lone number is a count, from seed 1.
impl FromStr for Seeds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse::<u64>() {
            Ok(0) => Err("a study needs at least one seed".to_owned()),
            Ok(count) => Ok(Self(vec![1..=count])),
            Err(_) => Self::list(text),
        }
    }
}

/// Seconds, or a number with the unit `s`, `min`, `h` or `d`.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let units = [
        ("min", 60.0),
        ("s", 1.0),
        ("h", 3600.0),
        ("d", 86_400.0),
        ("", 1.0),
    ];
    let seconds = units.iter().find_map(|(unit, seconds)| {
        let number: f64 = text.trim().strip_suffix(unit)?.trim().parse().ok()?;
        Some(number * seconds)
    });
    seconds
        .filter(|seconds| *seconds > 0.0)
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| format!("cannot be {text:?}; allowed: a time such as 90s, 10min or 2h"))
}
