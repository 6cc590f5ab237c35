//! TOML lists as the values of settings that hold several items, such as `flows`.

use super::item::{Item, Parsed, Value};
use crate::scenario;

/// Turns each such list into the text that the scenario reads.
pub(super) fn join(root: &mut Item) -> Parsed<()> {
    for entry in inside(root) {
        match entry.key.as_str() {
            "set" => settings(entry)?,
            "variant" => inside(entry).iter_mut().try_for_each(settings)?,
            "sweep" => members(entry).iter_mut().try_for_each(sweep)?,
            _ => {}
        }
    }
    Ok(())
}

fn sweep(table: &mut Item) -> Parsed<()> {
    for entry in inside(table) {
        match entry.key.as_str() {
            "set" => settings(entry)?,
            "points" => members(entry).iter_mut().try_for_each(settings)?,
            // The outer list is the axis.
            _ => members(entry).iter_mut().try_for_each(setting)?,
        }
    }
    Ok(())
}

fn settings(table: &mut Item) -> Parsed<()> {
    inside(table).iter_mut().try_for_each(setting)
}

fn setting(item: &mut Item) -> Parsed<()> {
    let (Value::List(list), Some(separator)) = (&item.value, scenario::list_separator(&item.key))
    else {
        return Ok(());
    };
    // An item that is a list itself is a place: `[100, 0]`.
    let text = |item: &Item| {
        let parts: Parsed<Vec<_>> = item.members()?.iter().map(Item::text).collect();
        Ok(parts?.join(","))
    };
    let items = list.iter().map(text).collect::<Parsed<Vec<_>>>()?;
    item.value = Value::Text(match items.is_empty() {
        true => "none".to_owned(),
        false => items.join(separator),
    });
    Ok(())
}

fn inside(table: &mut Item) -> &mut [Item] {
    match &mut table.value {
        Value::Table(entries) => entries,
        _ => &mut [],
    }
}

/// The members of a list; anything else is a list of one.
fn members(item: &mut Item) -> &mut [Item] {
    match item.value {
        Value::List(ref mut members) => members,
        _ => std::slice::from_mut(item),
    }
}
