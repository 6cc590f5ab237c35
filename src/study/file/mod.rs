//! The study file.

mod item;
mod lists;
mod metrics;
mod published;
mod seeds;
mod setting;
mod sweep;
mod traces;
mod unused;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use item::one_line;
use item::{Item, Parsed, Value};
pub use published::Published;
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
const KEYS: [&str; 16] = [
    "title", "description", "preset", "program", "inputs", "routings", "baseline", "seeds",
    "traces", "metrics", "timeout", "set", "variant", "sweep", "metric", "published",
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
    pub(super) sweeps: Vec<Sweep>,
}

impl Study {
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(cannot("read", path))?;
        Self::parse(path, &decode_lossy(&bytes))
    }

    /// `path` names the file in errors, and relative paths start from its folder.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self::read(path, text).map_err(|mistake| mistake.within(path))
    }

    fn read(path: &Path, text: String) -> Parsed<Self> {
        let mut root = item::parse(&text)?;
        let built_in = root.get("program").is_none();
        check_keys(&root, built_in)?;
        if built_in {
            lists::join(&mut root)?;
        }
        let metrics = metrics::read(&root, built_in)?;
        let mut sweeps = sweeps(&root, built_in)?;
        for table in root.read("published", Item::members)?.unwrap_or_default() {
            published::read(table, &mut sweeps, &metrics)?;
        }
        let mut settings = Vec::from_iter(root.read("preset", Setting::new)?);
        settings.extend(root.read("set", Setting::table)?.unwrap_or_default());
        let words = |list: &Item| list.members()?.iter().map(Setting::new).collect();
        let timeout = |item: &Item| parse_duration(&item.text()?).map_err(|e| item.mistake(e));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let traces = traces::read(&root, &settings, &sweeps)?;
        Ok(Self {
            seeds: traces::seeds(&root, traces.len())?,
            traces,
            timeout: root.read("timeout", timeout)?.unwrap_or(TIMEOUT),
            title: root.read("title", Item::label)?.unwrap_or(one_line(&stem)),
            description: root.read("description", Item::text)?.unwrap_or_default(),
            program: root.read("program", words)?.unwrap_or_default(),
            inputs: root.read("inputs", words)?.unwrap_or_default(),
            path: path.to_owned(),
            text,
            settings,
            metrics,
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

fn check_keys(root: &Item, built_in: bool) -> Parsed<()> {
    let is_parameter = |key: &str| scenario::parameters().iter().any(|p| p.name == key);
    for entry in root.entries()? {
        let key = entry.key.as_str();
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
            .chain(built_in.then_some("traces"));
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

fn sweeps(root: &Item, built_in: bool) -> Parsed<Vec<Sweep>> {
    let catalogue = Catalogue::read(root, built_in)?;
    let one_point = Item {
        key: "sweep".to_owned(),
        line: 1,
        value: Value::Table(Vec::new()),
    };
    let mut sweeps: Vec<Sweep> = Vec::new();
    for table in root.get("sweep").unwrap_or(&one_point).members()? {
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
