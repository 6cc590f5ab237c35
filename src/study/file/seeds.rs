//! The seeds of a study, and spans of time.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use super::item::{Item, Parsed};
use super::range;
use crate::quantity::{self, Fault, Unit};

/// Kept as ranges, so that an absurd number of them is refused without being listed.
#[derive(Clone, Debug)]
pub struct Seeds(Vec<RangeInclusive<u64>>);

impl Seeds {
    pub(super) fn read(item: Item) -> Parsed<Self> {
        let seeds = if item.value.is_array() || range::is_range(item) {
            let parts = item.members()?.into_iter();
            let parts: Parsed<Vec<_>> =
                parts.map(|one| range::values_or(one, Item::text)).collect();
            Self::list(&parts?.concat().join(","))
        } else {
            item.text()?.parse()
        };
        seeds.map_err(|message| item.mistake(message))
    }

    fn list(text: &str) -> Result<Self, String> {
        let range = |part: &str| {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            match (quantity::whole(first, None), quantity::whole(last, None)) {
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

    pub(super) fn first(count: u64) -> Self {
        Self(vec![1..=count])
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
        match quantity::whole(text, None) {
            Ok(0) => Err("a study needs at least one seed".to_owned()),
            Ok(count) => Ok(Self::first(count)),
            Err(_) => Self::list(text),
        }
    }
}

/// A time above zero; a bare number counts seconds.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let refuse = |fault: Fault| fault.refusal(text, "a time such as 90s, 10min or 2h");
    let seconds = quantity::read(text, Some(Unit::SECOND)).map_err(|error| refuse(error.into()))?;
    let span = Duration::try_from_secs_f64(seconds).ok();
    span.filter(|_| seconds > 0.0)
        .ok_or_else(|| refuse(Fault::PLAIN))
}
