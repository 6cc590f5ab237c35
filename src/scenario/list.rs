//! Where one item of a list ends and the next begins.

use super::syntax::Syntax;
use crate::quantity::{Error, Fault};

/// A word that begins or ends with one of these is only part of an item.
const JOINTS: [char; 8] = [',', '@', ':', '-', 'x', 'X', '×', '*'];

/// The items of `text`, or the first that is wrong and why.
///
/// They stand apart by spaces or semicolons, or by commas if an item holds none.
pub(super) fn read<T: Syntax>(text: &str) -> Result<Vec<T>, (String, Fault)> {
    let apart = |c: char| matches!(c, ';' | '\r' | '\n') || (c == ',' && !T::HOLDS_COMMAS);
    let mut items = Vec::new();
    for item in text.split(apart).flat_map(spaced::<T>) {
        match T::read(&item) {
            Ok(item) => items.push(item),
            Err(_) if !T::HOLDS_COMMAS && cuts_a_number(text, &item) => {
                return Err((text.to_owned(), Error::Comma.into()));
            }
            Err(fault) => return Err((item, fault)),
        }
    }
    if items.is_empty() {
        return Err((text.to_owned(), Fault::PLAIN));
    }
    Ok(items)
}

/// `10 Mbps 5 Mbps` is two items, and `1 km x 1 km` one.
fn spaced<T: Syntax>(text: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match items.last_mut() {
            Some(item) if item.ends_with(JOINTS) || !T::begins_with(word) => {
                item.extend([" ", word]);
            }
            _ => items.push(word.to_owned()),
        }
    }
    items
}

/// Whether `item` meets a comma that has a digit on each side.
fn cuts_a_number(text: &str, item: &str) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    text.match_indices(',').any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let within = before.ends_with(digit) && after.starts_with(digit);
        within && (before.ends_with(item) || after.starts_with(item))
    })
}
