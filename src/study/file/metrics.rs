//! The metrics that a study shows, and how it labels them.

use super::item::{Item, Parsed};
use crate::study::metric::{self, Metric};
use crate::suggest::hint;

/// Empty if the user's own program is to have all of its metrics shown.
pub(super) fn read(root: &Item, built_in: bool) -> Parsed<Vec<Metric>> {
    let mut metrics: Vec<Metric> = Vec::new();
    for item in root.read("metrics", Item::members)?.unwrap_or_default() {
        let key = item.label()?;
        if built_in {
            metric::check_built_in(&key).map_err(|message| item.mistake(message))?;
        }
        if metrics.iter().any(|metric| metric.key == key) {
            return Err(item.mistake(format!("{key} is listed twice")));
        }
        metrics.push(Metric {
            line: Some(item.line),
            ..Metric::new(&key, built_in)
        });
    }
    if metrics.is_empty() && built_in {
        metrics.extend(metric::USUAL.map(|key| Metric::new(key, true)));
    }
    for table in root.read("metric", Item::entries)?.unwrap_or_default() {
        let Some(metric) = metrics.iter_mut().find(|metric| metric.key == table.key) else {
            let hint = hint(&table.key, metrics.iter().map(|metric| metric.key.as_str()));
            return Err(table.mistake(format!("is not listed in metrics; {hint}")));
        };
        describe(metric, table, built_in)?;
    }
    Ok(metrics)
}

fn describe(metric: &mut Metric, table: &Item, built_in: bool) -> Parsed<()> {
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
        metric.higher_is_better = match better.label()?.to_lowercase().as_str() {
            "higher" => Some(true),
            "lower" => Some(false),
            "neither" => None,
            other => {
                let hint = hint(other, ["higher", "lower", "neither"]);
                return Err(better.mistake(format!("cannot be {other:?}; {hint}")));
            }
        };
    }
    Ok(())
}
