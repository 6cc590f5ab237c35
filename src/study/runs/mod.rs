//! The table of runs, from which every output is made.

mod absent;
mod collect;
mod csv;
mod details;
mod read;

use std::collections::BTreeMap;

pub use self::csv::{CsvWriter, number};
pub use self::details::{Columns, Detail, END, SHARE};
use super::store::Failure;
use crate::scenario;

/// The scenario's list of what went wrong in a run, and the column that counts it.
pub const WARNINGS: &str = "warnings";

#[derive(Debug, Default)]
pub struct Runs {
    /// The user's command; `None` for the built-in scenario.
    pub program: Option<String>,
    /// Whatever any sweep varies.
    pub parameters: Vec<String>,
    /// In the order of [`metric_order`].
    pub metrics: Vec<String>,
    pub groups: Vec<Group>,
}

/// The runs of one routing at one point of one sweep.
#[derive(Debug)]
pub struct Group {
    pub sweep: String,
    pub series: String,
    /// The next two are empty if the sweep has none.
    pub baseline: String,
    pub axis: String,
    /// A value for each of [`Runs::parameters`], empty for one that this sweep does not vary.
    pub point: Vec<String>,
    /// The other settings that the study gave.
    pub settings: String,
    /// In the order of their seeds.
    pub runs: Vec<Run>,
}

#[derive(Debug, Default)]
pub struct Run {
    pub id: String,
    pub seed: u64,
    /// Empty unless the replicates are traces.
    pub trace: String,
    pub status: Status,
    pub build: String,
    pub ns3: String,
    pub module: String,
    /// In the order of [`Runs::metrics`]; empty unless the run is done.
    pub values: Vec<Option<f64>>,
    /// Its series and its delays, if the study draws them.
    details: [Option<Columns>; 2],
}

#[derive(Debug, Default)]
pub enum Status {
    Done,
    Failed(Box<Failure>),
    #[default]
    Pending,
}

impl Runs {
    pub fn column(&self, metric: &str) -> Option<usize> {
        self.metrics.iter().position(|key| key == metric)
    }

    /// Each seed's trace; none unless the replicates are traces.
    pub fn traces(&self) -> BTreeMap<u64, &str> {
        let runs = self.groups.iter().flat_map(|group| &group.runs);
        let traced = runs.filter(|run| !run.trace.is_empty());
        traced.map(|run| (run.seed, &*run.trace)).collect()
    }

    /// Each run once, though sweeps may share it.
    pub fn distinct(&self) -> impl Iterator<Item = (&Group, &Run)> {
        let mut seen = std::collections::HashSet::new();
        let all = self.groups.iter();
        let all = all.flat_map(|group| group.runs.iter().map(move |run| (group, run)));
        all.filter(move |(_, run)| run.id.is_empty() || seen.insert(&run.id))
    }
}

impl Run {
    pub fn is_done(&self) -> bool {
        matches!(self.status, Status::Done)
    }

    pub fn value(&self, column: Option<usize>) -> Option<f64> {
        *self.values.get(column?)?
    }
}

/// The scenario's own as it lists them, then the other plain keys, then the nested ones.
fn metric_order(key: &str) -> (usize, bool, String) {
    let rank = scenario::metrics().iter().position(|one| one.key == key);
    (
        rank.unwrap_or(usize::MAX),
        key.contains('.'),
        key.to_owned(),
    )
}

/// Whether a run's id goes on after the seed, with a part that stands for its trace.
fn is_traced(id: &str) -> bool {
    id.contains('.')
}

/// The part of a run's id before the seed, which stands for all other settings and input files.
fn case_of(id: &str) -> Option<&str> {
    id.rsplit_once('-').map(|(case, _)| case)
}
