//! Ranges of values, which come out as they would be typed in a list.

use super::item::{Item, Parsed};
use crate::quantity::{self, Quantity};

pub const EXAMPLE: &str = "{ from = 10, to = 30, step = 5 }";
const KEYS: [&str; 4] = ["from", "to", "step", "times"];
const MAX_VALUES: usize = 10_000;
/// Up to this many significant digits, rounding undoes the errors of a double's arithmetic.
const DIGITS: usize = 14;

pub fn is_range(item: Item) -> bool {
    KEYS.iter().any(|key| item.get(key).is_some())
}

/// The values of a range, or else the one that `read` finds.
pub fn values_or<'a>(item: Item<'a>, read: fn(Item<'a>) -> Parsed<String>) -> Parsed<Vec<String>> {
    if !is_range(item) {
        return Ok(vec![read(item)?]);
    }
    item.only(&KEYS)?;
    let mut texts = vec![item.need("from")?.text()?, item.need("to")?.text()?];
    texts.extend(item.read("step", Item::text)?);
    let times = item.read("times", Item::number)?;
    values(&texts, times).map_err(|message| item.mistake(format!("the range {message}")))
}

/// `texts` are its two ends, and its step if it has one.
fn values(texts: &[String], times: Option<f64>) -> Result<Vec<String>, String> {
    let (numbers, unit) = in_one_unit(texts)?;
    let (from, to) = (numbers[0], numbers[1]);
    let next: Box<dyn Fn(f64) -> f64> = match (numbers.get(2), times) {
        (Some(_), Some(_)) => return Err("takes step or times, not both".to_owned()),
        (None, Some(times)) if times <= 0.0 => return Err("needs times above 0".to_owned()),
        (None, Some(times)) => Box::new(move |x| exact(format!("{:.*e}", DIGITS, x * times))),
        (None, None) if from.fract() != 0.0 || to.fract() != 0.0 || !unit.is_empty() => {
            return Err(format!("needs a step, as in {EXAMPLE}"));
        }
        (step, None) => {
            let step = step.copied().unwrap_or(1.0);
            let places = |x: &f64| x.to_string().split('.').nth(1).map_or(0, str::len);
            let places = numbers.iter().map(places).max().unwrap_or(0);
            if from.abs().max(to.abs()) >= 10_f64.powi(DIGITS as i32 - places as i32) {
                return Err(format!("needs more than {DIGITS} digits; list its values"));
            }
            Box::new(move |x| exact(format!("{:.places$}", x + step)))
        }
    };
    let mut values = vec![from];
    let mut last = from;
    while last != to {
        let value = next(last);
        if value == last || (value > last) != (to > last) {
            return Err(format!(
                "goes from {last}{unit} to {value}{unit}, and never comes to {to}{unit}"
            ));
        } else if value != to && (value > to) != (last > to) {
            return Err(format!(
                "passes over {to}{unit}; end it at {last}{unit} or {value}{unit}"
            ));
        } else if values.len() == MAX_VALUES {
            return Err(format!("has more than {MAX_VALUES} values"));
        }
        values.push(value);
        last = value;
    }
    Ok(values.iter().map(|x| format!("{x}{unit}")).collect())
}

/// Adding zero turns -0 into 0.
fn exact(digits: String) -> f64 {
    digits.parse().unwrap_or(f64::INFINITY) + 0.0
}

/// `3` and `dBm` of `3 dBm`, whether or not the unit is a known one.
pub fn split_suffix(text: &str) -> (&str, &str) {
    let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || " /%".contains(c));
    (digits, text[digits.len()..].trim())
}

/// With the unit as it was typed: the smallest of theirs, or any one that all have, such as `dBm`.
fn in_one_unit(texts: &[String]) -> Result<(Vec<f64>, &str), String> {
    let mut parts = Vec::new();
    for text in texts.iter().map(|text| text.trim()) {
        let (digits, unit) = split_suffix(text);
        let number = quantity::read(digits, None);
        let number = number.map_err(|error| format!("cannot have {text:?}: {error}"))?;
        parts.push((number, unit));
    }
    if parts.iter().all(|part| part.1 == parts[0].1) {
        return Ok((parts.iter().map(|part| part.0).collect(), parts[0].1));
    }
    if parts.iter().any(|part| part.1.is_empty()) {
        return Err("needs a unit on all of from, to and step, or on none".to_owned());
    }
    let mut converted = Vec::new();
    for (text, (_, typed)) in texts.iter().zip(parts) {
        let refusal = |text, error| format!("cannot have {text:?}: {error}");
        let unit = text.parse::<Quantity>().map_err(|e| refusal(text, e))?.unit;
        let read = |text| quantity::read(String::as_str(text), unit).map_err(|e| refusal(text, e));
        let numbers: Vec<_> = texts.iter().map(read).collect::<Result<_, _>>()?;
        converted.push((numbers, typed));
    }
    let size = |numbers: &[f64]| numbers.iter().map(|x| x.abs()).sum::<f64>();
    converted.sort_by(|a, b| size(&b.0).total_cmp(&size(&a.0)));
    Ok(converted.swap_remove(0))
}
