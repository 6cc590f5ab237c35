//! The runs that a study asks for.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::{Result, refuse};
use super::file::{Point, Series, Setting, Study, Sweep};
use super::program::{Case, Cases, Program, shell_words};

/// The size above which a study is refused unless its author raises the limit.
pub const MAX_RUNS: u64 = 100_000;
/// No limit may be raised above this: planning and reporting take some 4 kB a run.
const MOST_RUNS: u64 = 10_000_000;

#[derive(Debug, Serialize, Deserialize)]
pub struct Plan {
    pub(super) program: Program,
    pub(super) seeds: Vec<u64>,
    pub(super) cells: Vec<Cell>,
    /// Other builds whose results the user has chosen to accept.
    pub(super) reused_builds: Vec<String>,
}

/// One routing at one point of one sweep.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Cell {
    pub sweep: String,
    pub series: String,
    pub baseline: Option<String>,
    /// The first lies along the x axis.
    pub coordinates: Vec<(String, String)>,
    pub case: Case,
}

/// One process to run.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub(super) program: &'a Program,
    pub(super) case: &'a Case,
    pub(super) seed: u64,
}

impl Plan {
    /// Checks every setting of every point, and warns on standard error of those that no run uses.
    /// `aodvgw` is the path of this command.
    pub fn new(study: &Study, aodvgw: &Path, max_runs: u64) -> Result<Self> {
        let sizes = study.sweeps.iter().map(Sweep::size);
        let runs = sizes
            .fold(0, u128::saturating_add)
            .saturating_mul(study.seeds.count());
        let limit = max_runs.min(MOST_RUNS);
        if runs > u128::from(limit) {
            return refuse(format!(
                "{} asks for {runs} runs, and the limit is {limit}; --max-runs raises it as far \
                 as {MOST_RUNS}",
                study.path.display()
            ));
        }
        let program = Program::find(study, aodvgw)?;
        let mut cases = Cases::new(study, &program);
        let mut cells = Vec::new();
        for sweep in &study.sweeps {
            cells.extend(cells_of(study, sweep, &mut cases)?);
        }
        for warning in cases.warnings() {
            // A warning that cannot be shown is no reason to stop.
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        Ok(Self {
            program,
            seeds: study.seeds.iter().collect(),
            cells,
            reused_builds: Vec::new(),
        })
    }

    /// Each run once, though sweeps may share it. Seed follows seed, so that a study that is cut
    /// short has whole pairs at every point.
    pub fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        let mut seen = HashSet::new();
        let distinct = self.cells.iter().filter(|cell| seen.insert(&cell.case.id));
        let distinct: Vec<_> = distinct.collect();
        let of_seed = move |&seed: &u64| {
            let cells = distinct.clone().into_iter();
            cells.map(move |cell| self.task(cell, seed))
        };
        self.seeds.iter().flat_map(of_seed)
    }

    pub(super) fn task<'a>(&'a self, cell: &'a Cell, seed: u64) -> Task<'a> {
        Task {
            program: &self.program,
            case: &cell.case,
            seed,
        }
    }
}

fn cells_of(study: &Study, sweep: &Sweep, cases: &mut Cases) -> Result<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut seen = HashMap::new();
    for point in sweep.points() {
        for series in &sweep.series {
            let case = cases.make(&settings(study, sweep, series, &point))?;
            if let Some(earlier) = seen.insert((case.id.clone(), &series.name), cells.len()) {
                let [first, second] = [&cells[earlier].coordinates, &point.coordinates];
                let [first, second] = [first, second].map(assignments);
                let message = format!("{first} and {second} are the same simulation");
                let blamed = point.settings.first().or(series.settings.first());
                return match blamed {
                    Some(setting) => Err(setting.mistake(message).within(&study.path)),
                    None => refuse(message),
                };
            }
            cells.push(Cell {
                sweep: sweep.name.clone(),
                series: series.name.clone(),
                baseline: sweep.baseline.clone(),
                coordinates: point.coordinates.clone(),
                case,
            });
        }
    }
    Ok(cells)
}

/// The narrower place wins.
fn settings<'a>(
    study: &'a Study,
    sweep: &'a Sweep,
    series: &'a Series,
    point: &'a Point,
) -> Vec<&'a Setting> {
    let layers = [
        &study.settings,
        &sweep.settings,
        &series.settings,
        &point.settings,
    ];
    let mut merged: Vec<&Setting> = Vec::new();
    for setting in layers.into_iter().flatten() {
        merged.retain(|earlier| !earlier.is(&setting.name));
        merged.push(setting);
    }
    merged
}

/// `name=value` for each pair, quoted as for a shell.
pub(super) fn assignments<'a>(pairs: impl IntoIterator<Item = &'a (String, String)>) -> String {
    let word = |(name, value): &(String, String)| format!("{name}={}", shell_words(&[value]));
    pairs.into_iter().map(word).collect::<Vec<_>>().join(" ")
}

impl Task<'_> {
    /// The name of its result in the store.
    pub fn id(&self) -> String {
        format!("{}-{}", self.case.id, self.seed)
    }

    /// A line for a shell that repeats it.
    pub fn command_line(&self) -> String {
        self.program.command_line(self.case, self.seed)
    }
}
