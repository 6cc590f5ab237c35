//! Values from a paper, to be drawn beside ours.

use super::item::{Item, Parsed};
use super::setting::{pick, same_value};
use super::sweep::{Sweep, find};
use crate::study::metric::Metric;
use crate::study::stats::Estimate;
use crate::suggest::hint;

#[derive(Debug)]
pub struct Published {
    pub source: String,
    /// `None` where the paper gives one value for all its schemes.
    pub series: Option<String>,
    pub coordinates: Vec<(String, String)>,
    pub metric: String,
    pub value: Estimate,
}

/// Adds one `[[published]]` table to its sweep.
pub(super) fn read(table: Item, sweeps: &mut [Sweep], metrics: &[Metric]) -> Parsed<()> {
    table.only(&["source", "sweep", "routing", "n", "values"])?;
    let sweep = &mut sweeps[which_sweep(table, sweeps)?];
    let source = table.need("source")?.label()?;
    let series = table.read("routing", |item| pick(item, &sweep.series))?;
    for row in table.need("values")?.members()? {
        let is_coordinate = |entry: &Item| sweep.coordinates().any(|name| name == entry.key);
        let mut entries = row.entries()?;
        entries.retain(|entry| !is_coordinate(entry));
        let values = entries.iter().map(|&entry| {
            let metric = which_metric(entry, sweep, metrics)?;
            value(entry, table, metric)
        });
        let values = values.collect::<Parsed<Vec<_>>>()?;
        let coordinates = coordinates(row, sweep)?;
        for (entry, value) in entries.into_iter().zip(values) {
            let repeats = |other: &Published| {
                (&other.series, &other.coordinates, &*other.metric)
                    == (&series, &coordinates, entry.key)
            };
            if sweep.published.iter().any(repeats) {
                return Err(entry.mistake("this point already has a published value"));
            }
            sweep.published.push(Published {
                source: source.clone(),
                series: series.clone(),
                coordinates: coordinates.clone(),
                metric: entry.key.to_owned(),
                value,
            });
        }
    }
    Ok(())
}

fn which_sweep(table: Item, sweeps: &[Sweep]) -> Parsed<usize> {
    if sweeps.len() == 1 && table.get("sweep").is_none() {
        return Ok(0);
    }
    find(table.need("sweep")?, sweeps)
}

fn which_metric<'a>(entry: Item, sweep: &Sweep, metrics: &'a [Metric]) -> Parsed<&'a Metric> {
    metrics.iter().find(|m| m.key == entry.key).ok_or_else(|| {
        let keys = metrics.iter().map(|metric| metric.key.as_str());
        let hint = hint(entry.key, keys.chain(sweep.coordinates()));
        entry.mistake(format!("is neither swept nor listed in metrics; {hint}"))
    })
}

/// The point that `row` stands at, spelled as the sweep spells it.
fn coordinates(row: Item, sweep: &Sweep) -> Parsed<Vec<(String, String)>> {
    let mut found = Vec::new();
    for factor in &sweep.factors {
        let names = factor[0].coordinates.iter().map(|(name, _)| name);
        let given = names.map(|name| row.need(name)?.label());
        let given = given.collect::<Parsed<Vec<_>>>()?;
        let point = factor.iter().find(|point| {
            let mut pairs = point.coordinates.iter().zip(&given);
            pairs.all(|((_, value), given)| same_value(value, given))
        });
        let Some(point) = point else {
            let item = row.need(&factor[0].coordinates[0].0)?;
            return Err(item.mistake(format!("the sweep has no point at {}", given.join(", "))));
        };
        found.extend_from_slice(&point.coordinates);
    }
    Ok(found)
}

fn value(entry: Item, table: Item, metric: &Metric) -> Parsed<Estimate> {
    let value = if entry.value.is_table() {
        entry.only(&["mean", "variance"])?;
        let (n, variance) = (table.need("n")?, entry.need("variance")?);
        if n.number()? < 2.0 || n.number()?.fract() != 0.0 {
            return Err(n.mistake("expected the number of runs behind a variance, at least 2"));
        }
        if variance.number()? < 0.0 {
            return Err(variance.mistake("cannot be negative"));
        }
        let mean = entry.need("mean")?.number()?;
        Estimate::from_moments(mean, variance.number()?.sqrt(), n.number()? as usize)
    } else {
        Estimate::Single(entry.number()?)
    };
    if metric.percent && value.mean().is_some_and(|mean| mean > 1.0) {
        return Err(entry.mistake("give this as a ratio from 0 to 1, not in per cent"));
    }
    Ok(value)
}
