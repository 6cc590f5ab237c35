//! `[[figure]]`: what figures show, and at what size.

use super::item::{Item, Parsed};
use super::setting::pick;
use super::sweep::{self, Sweep};
use crate::study::metric::Metric;
use crate::suggest::hint;

#[rustfmt::skip]
const KEYS: [&str; 9] = [
    "sweep", "metric", "kind", "routings", "published", "width", "height", "x-range", "y-range",
];
/// With their sizes in points.
const LENGTHS: [(&str, f64); 4] = [
    ("cm", 72.0 / 2.54),
    ("mm", 7.2 / 2.54),
    ("in", 72.0),
    ("pt", 1.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Means,
    Series,
    Delays,
}

/// The ends of an axis, in the unit that it shows. One that is `None` follows the data.
pub type Limits = [Option<f64>; 2];

#[derive(Clone, Debug, Default)]
pub struct Look {
    pub routings: Option<Vec<String>>,
    pub published: Option<bool>,
    /// These two are in points.
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub x_range: Option<Limits>,
    pub y_range: Option<Limits>,
}

/// One table: a look, for the figures that have all that it names.
#[derive(Debug)]
pub struct Rule {
    sweep: Option<String>,
    metric: Option<String>,
    kind: Option<Kind>,
    look: Look,
}

/// The figures that a study asks for in each sweep.
pub(super) fn drawn(metrics: &[Metric], series: &[Metric], delays: bool) -> Vec<(Kind, String)> {
    let means = metrics.iter().map(|one| (Kind::Means, one.key.clone()));
    let series = series.iter().map(|one| (Kind::Series, one.key.clone()));
    let delays = delays.then(|| (Kind::Delays, "delay_ms".to_owned()));
    means.chain(series).chain(delays).collect()
}

impl Rule {
    pub(super) fn read(table: Item, sweeps: &[Sweep], drawn: &[(Kind, String)]) -> Parsed<Self> {
        if let Some(item) = table.get("series") {
            return Err(item.mistake(
                "a figure's lines are chosen by routings, and figures over time by kind = \"series\"",
            ));
        }
        table.only(&KEYS)?;
        let sweep = table.read("sweep", |item| sweep::find(item, sweeps))?;
        let sweeps = sweep.map_or(sweeps, |at| &sweeps[at..=at]);
        let kind = table.read("kind", |item| kind(item, drawn))?;
        Ok(Self {
            sweep: sweep.map(|_| sweeps[0].name.clone()),
            metric: table.read("metric", |item| metric(item, kind, drawn))?,
            kind,
            look: Look {
                routings: table.read("routings", |list| routings(list, sweeps))?,
                published: table.read("published", Item::flag)?,
                width: table.read("width", length)?,
                height: table.read("height", length)?,
                x_range: table.read("x-range", limits)?,
                y_range: table.read("y-range", limits)?,
            },
        })
    }
}

impl Look {
    /// Of one figure. A later rule wins over an earlier one.
    pub fn of(rules: &[Rule], sweep: &str, kind: Kind, metric: &str) -> Self {
        let rules = rules.iter().filter(|rule| {
            // A range for the mean delay would make no sense of a distribution's shares.
            let by_metric = kind != Kind::Delays || rule.kind.is_some();
            rule.sweep.as_ref().is_none_or(|name| name == sweep)
                && rule.kind.is_none_or(|own| own == kind)
                && rule
                    .metric
                    .as_ref()
                    .is_none_or(|key| by_metric && key == metric)
        });
        rules.fold(Self::default(), |earlier, Rule { look, .. }| Self {
            routings: look.routings.clone().or(earlier.routings),
            published: look.published.or(earlier.published),
            width: look.width.or(earlier.width),
            height: look.height.or(earlier.height),
            x_range: look.x_range.or(earlier.x_range),
            y_range: look.y_range.or(earlier.y_range),
        })
    }
}

fn kind(item: Item, drawn: &[(Kind, String)]) -> Parsed<Kind> {
    let kind = item.choice(&[
        ("means", Kind::Means),
        ("series", Kind::Series),
        ("delay-distribution", Kind::Delays),
    ])?;
    if kind != Kind::Means && drawn.iter().all(|figure| figure.0 != kind) {
        let key = item.label()?;
        return Err(item.mistake(format!(
            "no such figure is drawn without the key {key}, above the first [table]"
        )));
    }
    Ok(kind)
}

fn metric(item: Item, kind: Option<Kind>, drawn: &[(Kind, String)]) -> Parsed<String> {
    let typed = item.label()?;
    let of_kind = drawn
        .iter()
        .filter(|one| kind.map_or(one.0 != Kind::Delays, |kind| kind == one.0));
    let keys = of_kind.map(|one| one.1.as_str());
    if keys.clone().all(|key| key != typed) {
        let hint = hint(&typed, keys);
        return Err(item.mistake(format!(
            "metrics and series list no figure of {typed:?}; {hint}"
        )));
    }
    Ok(typed)
}

fn routings(list: Item, sweeps: &[Sweep]) -> Parsed<Vec<String>> {
    let mut names = Vec::new();
    for item in list.members()? {
        let name = pick(item, sweeps.iter().flat_map(|sweep| &sweep.series))?;
        if names.contains(&name) {
            return Err(item.mistake(format!("{name} is listed twice")));
        }
        names.push(name);
    }
    let has_none = |sweep: &&Sweep| sweep.series.iter().all(|one| !names.contains(&one.name));
    match sweeps.iter().find(has_none) {
        Some(Sweep { name, .. }) => Err(list.mistake(format!(
            "the sweep {name} has none of these; say which sweep is meant"
        ))),
        None => Ok(names),
    }
}

/// In points.
pub(super) fn length(item: Item) -> Parsed<f64> {
    let text = item.text()?.trim().to_lowercase();
    let points = LENGTHS.iter().find_map(|(unit, size)| {
        let number: f64 = text.strip_suffix(unit)?.trim().parse().ok()?;
        Some(number * size)
    });
    let allowed = 3.999 * LENGTHS[0].1..100.001 * LENGTHS[0].1;
    points
        .filter(|points| allowed.contains(points))
        .ok_or_else(|| {
            item.mistake(format!(
            "cannot be {text:?}; allowed: a length from 4 to 100 cm, such as \"8.5cm\", \"85mm\", \
             \"3.5in\" or \"252pt\""
        ))
        })
}

fn limits(list: Item) -> Parsed<Limits> {
    let wrong = || {
        list.mistake(
            "expected a lower and a higher number in the unit that the axis shows, such as \
             [0, 100] or [0, \"auto\"]",
        )
    };
    let end = |item: Item| match item.value.as_str() {
        Some(word) if word.trim().eq_ignore_ascii_case("auto") => Ok(None),
        _ => match item.number() {
            Ok(number) if number.abs() < 1e290 => Ok(Some(number)),
            _ => Err(wrong()),
        },
    };
    let [low, high] = list.members()?[..] else {
        return Err(wrong());
    };
    match [end(low)?, end(high)?] {
        [Some(low), Some(high)] if high - low <= 1e-9 * high.abs() + 1e-290 => Err(wrong()),
        ends => Ok(ends),
    }
}
