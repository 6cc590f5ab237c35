//! One spelling for each value of a swept setting, so that `10` and `10.0` are one point.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::quantity;

/// For each of `cells`, the study's spelling of its value if `studied` has that, or else a plain one.
pub fn unify(cells: &[String], studied: &[&str]) -> Vec<String> {
    let own = cells.iter().map(String::as_str);
    let spellings: IndexSet<_> = studied.iter().copied().chain(own).collect();
    let spellings: IndexSet<_> = spellings.into_iter().filter(|s| !s.is_empty()).collect();
    let amounts = quantity::scale(spellings.iter().copied(), None);
    let amounts = amounts.filter(|(_, unit)| unit.is_some());
    let mut by_value = HashMap::new();
    let mut chosen = HashMap::new();
    for (at, &spelling) in spellings.iter().enumerate() {
        let value = match &amounts {
            Some((amounts, _)) => amounts[at].to_string(),
            None => plain(spelling),
        };
        let label = by_value
            .entry(value)
            .or_insert_with(|| match studied.contains(&spelling) {
                true => spelling.to_owned(),
                false => plain(spelling),
            });
        chosen.insert(spelling, label.clone());
    }
    let label = |cell: &String| chosen.get(&**cell).cloned().unwrap_or_default();
    cells.iter().map(label).collect()
}

/// A number or a flag as a study file's is written, and any other text as it is.
pub fn plain(text: &str) -> String {
    if let Ok(flag) = text.to_lowercase().parse::<bool>() {
        return flag.to_string();
    }
    // A code such as 007, or one with more digits than a double, is no amount.
    let is_code = text.bytes().all(|byte| byte.is_ascii_digit());
    let is_code = is_code && (text.starts_with('0') || text.len() > f64::DIGITS as usize);
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() && !is_code => number.to_string(),
        _ => text.to_owned(),
    }
}
