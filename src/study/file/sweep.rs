//! The points that a study goes through.

use std::collections::HashSet;

use super::item::{Item, Parsed};
use super::published::Published;
use super::range;
use super::setting::{Catalogue, Series, Setting, pick, same, value};
use crate::quantity;
use crate::suggest::{did_you_mean, hint};

/// Every other key of a sweep is a setting to vary.
const KEYS: [&str; 8] = [
    "name", "title", "x-label", "x-log", "set", "routings", "baseline", "points",
];
/// The coordinate of a point that goes by a name instead of by its settings.
pub const LABEL: &str = "label";

#[derive(Debug)]
pub struct Sweep {
    pub name: String,
    pub title: Option<String>,
    pub x_label: Option<String>,
    pub x_log: bool,
    pub settings: Vec<Setting>,
    pub series: Vec<Series>,
    pub baseline: Option<String>,
    /// The points are the product of these; the first lies along the x axis.
    pub factors: Vec<Vec<Point>>,
    pub published: Vec<Published>,
}

#[derive(Clone, Debug, Default)]
pub struct Point {
    /// What tables and figures show of it.
    pub coordinates: Vec<(String, String)>,
    pub settings: Vec<Setting>,
}

impl Sweep {
    /// Takes the routings and the baseline from `root` unless it has its own.
    pub(super) fn read(table: Item, root: Item, catalogue: &Catalogue) -> Parsed<Self> {
        let inherited = |key| table.get(key).or(root.get(key));
        let series = match inherited("routings") {
            Some(list) => catalogue.list(list)?,
            None if !root.is_built_in() => vec![Series {
                name: "program".to_owned(),
                settings: Vec::new(),
            }],
            None => return Err(root.mistake("needs the key routings, above the first [table]")),
        };
        let baseline = inherited("baseline").map(|item| pick(item, &series));
        let mut sweep = Self {
            name: String::new(),
            title: table.read("title", Item::label)?,
            x_label: table.read("x-label", Item::label)?,
            x_log: table.read("x-log", Item::flag)?.unwrap_or(false),
            settings: table.read("set", Setting::table)?.unwrap_or_default(),
            baseline: baseline.transpose()?,
            series,
            factors: factors(table, root.is_built_in())?,
            published: Vec::new(),
        };
        let axis = sweep.coordinates().next().unwrap_or("results").to_owned();
        sweep.name = table.read("name", Item::label)?.unwrap_or(axis);
        sweep.check_overlap()?;
        Ok(sweep)
    }

    /// A setting given twice would leave an axis or a legend saying what was not simulated.
    fn check_overlap(&self) -> Parsed<()> {
        let mut taken: Vec<&Setting> = Vec::new();
        for factor in &self.factors {
            let mut names = HashSet::new();
            let own = factor.iter().flat_map(|point| &point.settings);
            let own: Vec<_> = own.filter(|setting| names.insert(&setting.name)).collect();
            apart(own.iter().copied(), &taken)?;
            taken.extend(own);
        }
        let variants = self.series.iter().flat_map(|series| &series.settings);
        apart(variants.chain(&self.settings), &taken)
    }

    /// The names of the coordinates, which all its points share.
    pub fn coordinates(&self) -> impl Iterator<Item = &str> {
        let firsts = self.factors.iter().filter_map(|factor| factor.first());
        firsts.flat_map(|point| point.coordinates.iter().map(|(name, _)| name.as_str()))
    }

    /// Those of its points and its variants, and its own.
    pub fn all_settings(&self) -> impl Iterator<Item = &Setting> {
        let points = self.factors.iter().flatten().flat_map(|it| &it.settings);
        let variants = self.series.iter().flat_map(|it| &it.settings);
        points.chain(variants).chain(&self.settings)
    }

    /// Points times routings, without listing them.
    pub fn size(&self) -> u128 {
        let sizes = self.factors.iter().map(|factor| factor.len() as u128);
        sizes.fold(self.series.len() as u128, u128::saturating_mul)
    }

    /// Every point, the first factor changing fastest.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let count = self.factors.iter().map(Vec::len).product();
        (0..count).map(|mut index: usize| {
            let mut point = Point::default();
            for factor in &self.factors {
                let part = &factor[index % factor.len()];
                index /= factor.len();
                point.coordinates.extend_from_slice(&part.coordinates);
                point.settings.extend_from_slice(&part.settings);
            }
            point
        })
    }
}

/// The place of the sweep that `item` names.
pub(super) fn find(item: Item, sweeps: &[Sweep]) -> Parsed<usize> {
    let typed = item.label()?;
    let names = sweeps.iter().map(|sweep| sweep.name.as_str());
    let found = names.clone().position(|name| same(name, &typed));
    found.ok_or_else(|| {
        let hint = hint(&typed, names);
        item.mistake(format!("there is no sweep {typed:?}; {hint}"))
    })
}

fn apart<'a>(settings: impl Iterator<Item = &'a Setting>, swept: &[&Setting]) -> Parsed<()> {
    for setting in settings {
        if let Some(other) = swept.iter().find(|other| other.is(&setting.name)) {
            return Err(setting.mistake(format!("line {} already sweeps this", other.line)));
        }
    }
    Ok(())
}

fn factors(table: Item, built_in: bool) -> Parsed<Vec<Vec<Point>>> {
    // To a program of the user's, 1.1 and 1.10 may be two versions.
    let spell = |value: &String| match built_in {
        true => quantity::canonical(value),
        false => value.clone(),
    };
    let mut factors = Vec::new();
    for entry in table.entries()? {
        let factor = match entry.key {
            "points" => listed(entry)?,
            key if KEYS.contains(&key) => continue,
            _ => axis(entry)?,
        };
        let mut seen = HashSet::new();
        let place = |point: &Point| {
            let values = point.coordinates.iter();
            Vec::from_iter(values.map(|(_, value)| spell(value)))
        };
        if let Some(twice) = factor.iter().find(|point| !seen.insert(place(point))) {
            let values: Vec<_> = twice
                .coordinates
                .iter()
                .map(|(_, value)| &**value)
                .collect();
            return Err(entry.mistake(format!("{} is listed twice", values.join(", "))));
        }
        factors.push(factor);
    }
    Ok(factors)
}

fn axis(list: Item) -> Parsed<Vec<Point>> {
    let is_value = |item: &Item| range::is_range(*item) || !item.value.is_table();
    let members = list.members()?;
    if !(list.value.is_array() || list.value.is_table()) || !members.iter().all(is_value) {
        let hint = did_you_mean(list.key, KEYS);
        let hint = hint.as_deref().unwrap_or("a fixed value belongs in [set]");
        return Err(list.mistake(format!(
            "expected a list of values to go through, or a range such as {}; {hint}",
            range::EXAMPLE
        )));
    }
    if list.key == LABEL {
        return Err(list.mistake("labels belong in a list of points"));
    }
    let mut points = Vec::new();
    for item in members {
        if item.value.is_array() && value(item).is_err() {
            return Err(item.mistake("expected a list of values to go through, not of lists"));
        }
        for value in range::values_or(item, value)? {
            points.push(Point {
                coordinates: vec![(item.key.to_owned(), item.as_label(&value)?)],
                settings: vec![Setting::free_with(item, value)?],
            });
        }
    }
    Ok(points)
}

fn listed(list: Item) -> Parsed<Vec<Point>> {
    let mut points: Vec<Point> = Vec::new();
    for table in list.members()? {
        let (label, settings): (Vec<_>, Vec<_>) = table
            .entries()?
            .into_iter()
            .partition(|entry| entry.key == LABEL);
        let mut shown = if label.is_empty() { &settings } else { &label }.clone();
        if let Some(first) = points.first() {
            let place = |entry: &Item| first.coordinates.iter().position(|c| c.0 == entry.key);
            if shown.len() != first.coordinates.len() || shown.iter().any(|e| place(e).is_none()) {
                return Err(table.mistake("give every point the same keys, or every point a label"));
            }
            shown.sort_by_key(|entry| place(entry));
        } else if shown.is_empty() {
            return Err(table.mistake("a point needs a setting or a label"));
        }
        let coordinate = |entry: Item| Ok((entry.key.to_owned(), entry.as_label(&value(entry)?)?));
        points.push(Point {
            settings: settings
                .into_iter()
                .map(Setting::free)
                .collect::<Parsed<_>>()?,
            coordinates: shown.into_iter().map(coordinate).collect::<Parsed<_>>()?,
        });
    }
    Ok(points)
}
