//! From stored results to the table.

use std::borrow::Cow;

use indexmap::IndexSet;
use serde_json::{Map, Value};

use super::{Detail, END, Group, Run, Runs, SHARE, Status, WARNINGS, metric_order};
use crate::study::error::Result;
use crate::study::file::{Study, one_line};
use crate::study::metric::{Metric, TALLIES};
use crate::study::plan::{Cell, Plan, Task, assignments};
use crate::study::store::Store;

/// Objects that describe the run and measure nothing.
const DESCRIPTIONS: [&str; 3] = ["parameters", "versions", "setup"];
/// Lists that may have thousands of members.
const BULKY: [&str; 4] = ["flows", "fetch_flows", "echo_flows", "batteries"];

impl Runs {
    /// Of the flows, which may be thousands, only those that `shown` names get columns.
    pub fn collect(plan: &Plan, store: &Store, study: &Study, shown: &[Metric]) -> Result<Self> {
        let names = plan.cells.iter().flat_map(|cell| &cell.coordinates);
        let parameters: IndexSet<_> = names.map(|(name, _)| name.clone()).collect();
        let mut series: Vec<_> = study.series.iter().map(|metric| &*metric.key).collect();
        if !series.is_empty() {
            series.insert(0, END);
        }
        let mut collector = Collector {
            plan,
            store,
            shown,
            details: [
                series,
                Vec::from_iter(study.delay_distribution.then_some(SHARE)),
            ],
            columns: IndexSet::new(),
        };
        let groups = plan
            .cells
            .iter()
            .map(|cell| collector.group(cell, &parameters));
        let mut runs = Self {
            program: plan.program.name.clone(),
            groups: groups.collect::<Result<_>>()?,
            parameters: parameters.into_iter().collect(),
            metrics: Vec::new(),
        };
        runs.arrange(&collector.columns);
        runs.count_absent(shown);
        Ok(runs)
    }

    /// Puts the columns in an order that does not depend on which run came first, and fills the
    /// tallies with zeros.
    fn arrange(&mut self, columns: &IndexSet<String>) {
        self.metrics = columns
            .iter()
            .filter(|key| !key.ends_with('.'))
            .cloned()
            .collect();
        self.metrics.sort_by_cached_key(|key| metric_order(key));
        let source = |key: &String| {
            let tally = key
                .find('.')
                .and_then(|dot| columns.get_index_of(&key[..=dot]));
            (columns.get_index_of(key), tally)
        };
        let sources: Vec<_> = self.metrics.iter().map(source).collect();
        for run in self.done_mut() {
            let value = |&(own, tally)| run.value(own).or(run.value(tally));
            let values = sources.iter().map(value);
            run.values = values
                .map(|value| value.filter(|value| !value.is_nan()))
                .collect();
        }
    }
}

struct Collector<'a> {
    plan: &'a Plan,
    store: &'a Store,
    shown: &'a [Metric],
    /// The columns to keep of each detail.
    details: [Vec<&'a str>; 2],
    /// A run that has a tally holds the zero for its absent keys in a column such as `drops.`.
    columns: IndexSet<String>,
}

impl Collector<'_> {
    fn group(&mut self, cell: &Cell, parameters: &IndexSet<String>) -> Result<Group> {
        let coordinate = |name: &String| cell.coordinates.iter().find(|(own, _)| own == name);
        let value = |name| coordinate(name).map(|(_, value)| value.clone());
        let fixed = cell.settings().iter();
        let plan = self.plan;
        let runs = plan
            .seeds
            .iter()
            .map(|&seed| self.run(plan.task(cell, seed)));
        Ok(Group {
            sweep: cell.sweep.clone(),
            series: cell.series.clone(),
            baseline: cell.baseline.clone().unwrap_or_default(),
            axis: cell
                .coordinates
                .first()
                .map(|c| c.0.clone())
                .unwrap_or_default(),
            point: parameters
                .iter()
                .map(|name| value(name).unwrap_or_default())
                .collect(),
            settings: assignments(fixed.filter(|(name, _)| coordinate(name).is_none())),
            runs: runs.collect::<Result<_>>()?,
        })
    }

    fn run(&mut self, task: Task) -> Result<Run> {
        let mut run = Run {
            id: task.id(),
            seed: task.seed,
            trace: task.trace().map(one_line).unwrap_or_default(),
            ..Run::default()
        };
        let builds = [&task.program.build.id]
            .into_iter()
            .chain(&self.plan.reused_builds);
        let mut records = builds.filter_map(|build| self.store.load(build, &run.id).transpose());
        if let Some(record) = records.next().transpose()? {
            run.status = Status::Done;
            self.object(&record.result, &mut String::new(), &mut run.values);
            run.details = Detail::ALL.map(|one| one.take(&record.result, &self.details[one.at]));
            let warnings = record.result.get(WARNINGS).and_then(Value::as_array);
            if let Some(warnings) = warnings.filter(|_| task.program.name.is_none()) {
                self.put(WARNINGS, warnings.len() as f64, &mut run.values);
            }
            (run.build, run.ns3, run.module) =
                (record.build.id, record.build.ns3, record.build.module);
        } else if let Some(failure) = self.store.load_failure(task)? {
            run.status = Status::Failed(Box::new(failure));
        }
        Ok(run)
    }

    fn object(
        &mut self,
        object: &Map<String, Value>,
        path: &mut String,
        row: &mut Vec<Option<f64>>,
    ) {
        for (key, value) in object {
            if path.is_empty() && value.is_object() {
                let is_detail = Detail::ALL.iter().any(|one| one.is(key, value));
                let is_shown = || self.shown.iter().any(|metric| metric.key.starts_with(key));
                if DESCRIPTIONS.contains(&key.as_str()) || is_detail && !is_shown() {
                    continue;
                }
                if TALLIES.iter().any(|tally| tally.object == key) {
                    self.put(&format!("{key}."), 0.0, row);
                }
            }
            self.member(&printable(key, object.keys()), value, path, row);
        }
    }

    fn member(&mut self, key: &str, value: &Value, path: &mut String, row: &mut Vec<Option<f64>>) {
        let length = path.len();
        path.push_str(key);
        let bulky = BULKY.iter().any(|list| match path.strip_prefix(list) {
            Some("") => value.is_array(),
            rest => rest.is_some_and(|rest| rest.starts_with('.')),
        });
        if !bulky
            || self
                .shown
                .iter()
                .any(|metric| metric.key.starts_with(&**path))
        {
            match value {
                // Until the columns are arranged, NaN tells a null from an absent key.
                Value::Number(_) | Value::Null => {
                    self.put(path, value.as_f64().unwrap_or(f64::NAN), row)
                }
                Value::Object(object) => {
                    path.push('.');
                    self.object(object, path, row);
                }
                Value::Array(members) => {
                    path.push('.');
                    self.list(members, path, row);
                }
                Value::Bool(_) | Value::String(_) => {}
            }
        }
        path.truncate(length);
    }

    /// Members go by their `name` if each has one of its own, or else by their place.
    fn list(&mut self, members: &[Value], path: &mut String, row: &mut Vec<Option<f64>>) {
        let names: IndexSet<_> = members
            .iter()
            .filter_map(|one| one["name"].as_str())
            .collect();
        for (place, member) in members.iter().enumerate() {
            if names.len() == members.len() {
                self.member(&printable(names[place], &names), member, path, row);
            } else {
                self.member(&place.to_string(), member, path, row);
            }
        }
    }

    fn put(&mut self, key: &str, value: f64, row: &mut Vec<Option<f64>>) {
        let known = self.columns.get_index_of(key);
        let column = known.unwrap_or_else(|| self.columns.insert_full(key.to_owned()).0);
        if row.len() <= column {
            row.resize(column + 1, None);
        }
        row[column] = Some(value);
    }
}

/// `key` on one line, as a study file names it; escaped instead if it would become one of the `others`.
fn printable(key: &str, others: impl IntoIterator<Item = impl AsRef<str>>) -> Cow<'_, str> {
    if key.bytes().all(|byte| byte.is_ascii_graphic()) {
        return key.into();
    }
    let line = one_line(key);
    let clashes = |other: &str| other != key && one_line(other) == line;
    match line != key && others.into_iter().any(|other| clashes(other.as_ref())) {
        true => format!("{key:?}").into(),
        false => line.into(),
    }
}
