//! The metrics that a study shows, and how it labels them.

use std::collections::HashSet;

use super::item::{Item, Parsed};
use crate::study::metric::{self, Metric};
use crate::suggest::hint;

/// Those of the means, which are none if the user's own program is to have all of its metrics
/// shown, and those that are drawn over time.
pub(super) fn read(root: Item) -> Parsed<(Vec<Metric>, Vec<Metric>)> {
    let built_in = root.is_built_in();
    let mut metrics = list(root, "metrics", metric::check_built_in, Metric::new)?;
    let mut series = list(root, "series", metric::check_series, Metric::of_series)?;
    if metrics.is_empty() && built_in {
        metrics.extend(metric::USUAL.map(|key| Metric::new(key, true)));
    }
    for table in root.read("metric", Item::entries)?.unwrap_or_default() {
        let keys = metrics.iter().chain(&series).map(|metric| &*metric.key);
        if keys.clone().all(|key| key != table.key) {
            let hint = hint(table.key, keys);
            return Err(table.mistake(format!("is not listed in metrics; {hint}")));
        }
        let all = metrics.iter_mut().chain(&mut series);
        all.filter(|metric| metric.key == table.key)
            .try_for_each(|metric| describe(metric, table, built_in))?;
    }
    Ok((metrics, series))
}

fn list(
    root: Item,
    name: &str,
    check: fn(&str) -> Result<(), String>,
    make: fn(&str, bool) -> Metric,
) -> Parsed<Vec<Metric>> {
    let mut seen = HashSet::new();
    root.each(name, |item| {
        let key = item.label()?;
        if root.is_built_in() {
            check(&key).map_err(|message| item.mistake(message))?;
        }
        if !seen.insert(key.clone()) {
            return Err(item.mistake(format!("{key} is listed twice")));
        }
        Ok(Metric {
            line: Some(item.line),
            ..make(&key, root.is_built_in())
        })
    })
}

fn describe(metric: &mut Metric, table: Item, built_in: bool) -> Parsed<()> {
    table.only(&["label", "unit", "percent", "better"])?;
    if let Some(label) = table.read("label", Item::label)? {
        metric.label = label;
    }
    if let Some(unit) = table.get("unit") {
        if built_in && unit.label()? != metric.unit {
            return Err(unit.mistake("the scenario decides the units of its metrics"));
        }
        metric.unit = unit.label()?;
    }
    if let Some(percent) = table.read("percent", Item::flag)? {
        metric.percent = percent;
    }
    if let Some(better) = table.get("better") {
        let choices = [
            ("higher", Some(true)),
            ("lower", Some(false)),
            ("neither", None),
        ];
        metric.higher_is_better = better.choice(&choices)?;
    }
    Ok(())
}
