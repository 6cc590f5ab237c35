//! A run's series over time and its distribution of delays, and the files that keep them.

use std::io::{self, Write};

use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value};

use super::{CsvWriter, Run, Runs, number};

/// Where an interval of a series ends. A program of the user's may leave it out.
pub const END: &str = "end_s";
pub const SHARE: &str = "share";
/// The columns of the files that say whose row it is.
pub(super) const OWNER: [&str; 4] = ["run", "build", "routing", "seed"];

#[derive(Clone, Copy)]
pub struct Detail {
    /// Its object in a run's results.
    pub key: &'static str,
    /// The column that rises from row to row.
    pub x: &'static str,
    pub file: &'static str,
    /// Its place in [`Run::details`].
    pub(super) at: usize,
}

/// One detail of one run.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub x: Vec<f64>,
    /// Each as long as `x`.
    pub values: IndexMap<String, Vec<Option<f64>>>,
}

impl Detail {
    pub const SERIES: Self = Self {
        key: "series",
        x: "time_s",
        file: "runs-series.csv",
        at: 0,
    };
    pub const DELAYS: Self = Self {
        key: "delay_distribution",
        x: "delay_ms",
        file: "runs-delays.csv",
        at: 1,
    };
    pub const ALL: [Self; 2] = [Self::SERIES, Self::DELAYS];

    pub fn of(self, run: &Run) -> Option<&Columns> {
        run.details[self.at].as_ref()
    }

    /// Whether this member of a run's results is the detail, and so no metric.
    pub(super) fn is(self, key: &str, value: &Value) -> bool {
        key == self.key && value[self.x].is_array()
    }

    /// Those of the `wanted` columns that the results have; nothing if they are misshapen.
    pub(super) fn take(self, results: &Map<String, Value>, wanted: &[&str]) -> Option<Columns> {
        let object = results.get(self.key).filter(|_| !wanted.is_empty())?;
        let column = |name: &str| Some(object[name].as_array()?.iter().map(Value::as_f64));
        let x: Vec<_> = column(self.x)?.collect::<Option<_>>()?;
        let named = |name: &&str| Some(((*name).to_owned(), Vec::from_iter(column(name)?)));
        let values: IndexMap<_, _> = wanted.iter().filter_map(named).collect();
        let sound = x.is_sorted_by(|a, b| a < b) && values.values().all(|one| one.len() == x.len());
        sound.then_some(Columns { x, values })
    }
}

impl Runs {
    /// The names of a detail's columns; `None` if no run has it.
    pub fn columns_of(&self, detail: Detail) -> Option<IndexSet<&str>> {
        let mut all = self
            .distinct()
            .filter_map(|(_, run)| detail.of(run))
            .peekable();
        all.peek()?;
        Some(
            all.flat_map(|one| one.values.keys().map(String::as_str))
                .collect(),
        )
    }

    /// A run whose columns are empty, as when nothing arrived, has one row without numbers.
    pub fn write_detail(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        let names = self.columns_of(detail).unwrap_or_default();
        let mut csv = CsvWriter::new(out);
        csv.cells(OWNER.iter().chain([&detail.x]).chain(&names))?;
        csv.end_row()?;
        for (group, run) in self.distinct() {
            let Some(columns) = detail.of(run) else {
                continue;
            };
            for row in 0..columns.x.len().max(1) {
                let value = |name: &&str| *columns.values.get(*name)?.get(row)?;
                csv.cells([&run.id, &run.build, &group.series, &run.seed.to_string()])?;
                csv.cells([number(columns.x.get(row).copied())])?;
                csv.cells(names.iter().map(value).map(number))?;
                csv.end_row()?;
            }
        }
        csv.finish()
    }
}
