//! The study file.

mod item;
mod look;
mod metrics;
mod published;
mod range;
mod seeds;
mod setting;
mod sweep;
mod traces;
mod unused;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use item::one_line;
use item::{Document, Item, Parsed};
pub use look::{Kind, Limits, Look};
pub use published::Published;
pub use range::split_suffix;
pub use seeds::{Seeds, parse_duration};
use setting::{Catalogue, same, same_value};
pub use setting::{Series, Setting};
pub use sweep::{LABEL, Point, Sweep};
pub use unused::Idle;

use super::error::{Result, cannot, refuse};
use super::metric::Metric;
use crate::scenario;
use crate::scenario::text::decode_lossy;
use crate::suggest::hint;

#[rustfmt::skip]
const KEYS: [&str; 20] = [
    "title", "description", "preset", "program", "inputs", "routings", "baseline", "seeds",
    "traces", "metrics", "timeout", "set", "variant", "sweep", "metric", "published",
    "series", "delay-distribution", "figure", "table-width",
];
const TIMEOUT: Duration = Duration::from_secs(24 * 3600);

/// A study file, read and checked as far as can be done without the files that it names.
#[derive(Debug)]
pub struct Study {
    pub seeds: Seeds,
    /// The longest that one run may take.
    pub timeout: Duration,
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) title: String,
    pub(super) description: String,
    /// The words of the user's command; none for the built-in scenario.
    pub(super) program: Vec<Setting>,
    pub(super) inputs: Vec<Setting>,
    /// Each a value of `mobility`; none unless they are the replicates.
    pub(super) traces: Vec<Setting>,
    pub(super) settings: Vec<Setting>,
    pub(super) metrics: Vec<Metric>,
    /// What is drawn over time.
    pub(super) series: Vec<Metric>,
    pub(super) delay_distribution: bool,
    pub(super) sweeps: Vec<Sweep>,
    /// The `[[figure]]` tables.
    pub(super) looks: Vec<look::Rule>,
    /// In points.
    pub(super) table_width: Option<f64>,
}

impl Study {
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(cannot("read", path))?;
        Self::parse(path, &decode_lossy(&bytes))
    }

    /// `path` names the file in errors, and relative paths start from its folder.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self::read(path, &text).map_err(|mistake| mistake.within(path))
    }

    fn read(path: &Path, text: &str) -> Parsed<Self> {
        let document = Document::parse(text)?;
        let root = document.root();
        check_keys(root)?;
        let (metrics, series) = metrics::read(root)?;
        let delays = root.read("delay-distribution", Item::flag)? == Some(true);
        let mut sweeps = sweeps(root)?;
        root.each("published", |table| {
            published::read(table, &mut sweeps, &metrics)
        })?;
        let mut settings = Vec::from_iter(root.read("preset", Setting::new)?);
        settings.extend(details(root, delays));
        settings.extend(root.read("set", Setting::table)?.unwrap_or_default());
        let drawn = look::drawn(&metrics, &series, delays);
        let timeout = |item: Item| parse_duration(&item.text()?).map_err(|e| item.mistake(e));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let traces = traces::read(root, &settings, &sweeps)?;
        Ok(Self {
            seeds: traces::seeds(root, traces.len())?,
            traces,
            timeout: root.read("timeout", timeout)?.unwrap_or(TIMEOUT),
            title: root.read("title", Item::label)?.unwrap_or(one_line(&stem)),
            description: root.read("description", Item::text)?.unwrap_or_default(),
            program: root.each("program", Setting::new)?,
            inputs: root.each("inputs", Setting::new)?,
            looks: root.each("figure", |table| look::Rule::read(table, &sweeps, &drawn))?,
            table_width: root.read("table-width", look::length)?,
            delay_distribution: delays,
            path: path.to_owned(),
            text: text.to_owned(),
            settings,
            metrics,
            series,
            sweeps,
        })
    }

    /// Narrows the study to some `values` of `name`: `sweep`, `routing` or something swept.
    pub fn keep_only(&mut self, name: &str, values: &[String]) -> Result<()> {
        let mut present = Vec::new();
        let mut keep = |value: &String| {
            present.push(value.clone());
            values.iter().any(|wanted| same_value(wanted, value))
        };
        let mut names = vec!["sweep".to_owned(), "routing".to_owned()];
        self.sweeps.retain_mut(|sweep| {
            names.extend(sweep.coordinates().map(str::to_owned));
            if name == "routing" {
                sweep.series.retain(|series| keep(&series.name));
            }
            for factor in &mut sweep.factors {
                factor.retain(|point| point.coordinates.iter().all(|c| c.0 != name || keep(&c.1)));
            }
            (name != "sweep" || keep(&sweep.name)) && sweep.size() > 0
        });
        if present.is_empty() {
            let hint = hint(name, names.iter().map(String::as_str));
            return refuse(format!("--only: nothing called {name} is varied; {hint}"));
        }
        present.dedup();
        match values
            .iter()
            .find(|v| !present.iter().any(|p| same_value(p, v)))
        {
            Some(value) => {
                let hint = hint(value, present.iter().map(String::as_str));
                refuse(format!("--only: the study has no {name} {value:?}; {hint}"))
            }
            None => Ok(()),
        }
    }
}

/// Has the scenario put in its results what the figures need.
fn details(root: Item, delays: bool) -> Option<Setting> {
    let (value, item) = match (root.get("series"), delays) {
        (Some(item), true) => ("all", item),
        (Some(item), false) => ("series", item),
        (None, _) => ("delays", root.get("delay-distribution").filter(|_| delays)?),
    };
    root.is_built_in().then(|| Setting {
        name: "details".to_owned(),
        value: value.to_owned(),
        line: item.line,
    })
}

fn check_keys(root: Item) -> Parsed<()> {
    let built_in = root.is_built_in();
    let is_parameter = |key: &str| scenario::parameters().iter().any(|p| p.name == key);
    for entry in root.entries()? {
        let key = entry.key;
        if !KEYS.contains(&key) && !["seed", "routing"].contains(&key) && is_parameter(key) {
            return Err(entry.mistake("a setting belongs in [set], or in [sweep] as a list"));
        }
    }
    root.only(&KEYS)?;
    if let Some(preset) = root.get("preset").filter(|_| !built_in) {
        return Err(preset.mistake("a study has either a preset or a program of its own"));
    }
    // TOML puts a key that follows a [table] into that table, where it would become a setting.
    let tables = ["set", "sweep"].map(|key| root.read(key, Item::members));
    for table in tables.into_iter().flatten().flatten().flatten() {
        let strays = ["metrics", "timeout", "program", "inputs", "description"];
        let fixed = ["baseline", "title"]
            .into_iter()
            .filter(|_| table.key == "set")
            .chain(
                ["traces", "series", "delay-distribution", "table-width"]
                    .into_iter()
                    .filter(|_| built_in),
            );
        if let Some(stray) = strays
            .into_iter()
            .chain(fixed)
            .find_map(|key| table.get(key))
        {
            return Err(stray.mistake("this key belongs above the first [table]"));
        }
    }
    Ok(())
}

fn sweeps(root: Item) -> Parsed<Vec<Sweep>> {
    let catalogue = Catalogue::read(root)?;
    let empty = Document::parse("")?;
    let mut sweeps: Vec<Sweep> = Vec::new();
    for table in root.get("sweep").unwrap_or(empty.root()).members()? {
        let sweep = Sweep::read(table, root, &catalogue)?;
        if sweeps.iter().any(|other| same(&other.name, &sweep.name)) {
            let message = format!("two sweeps are called {}; give one a name", sweep.name);
            return Err(table.mistake(message));
        }
        sweeps.push(sweep);
    }
    let used: Vec<_> = sweeps.iter().flat_map(|sweep| &sweep.series).collect();
    catalogue.check_all_used(&used)?;
    Ok(sweeps)
}
