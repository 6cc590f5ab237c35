//! The runs that a study asks for.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::case::{Case, Cases};
use super::error::{Mistake, Result, refuse};
use super::file::{Point, Series, Setting, Study, Sweep};
use super::program::{Program, shell_words};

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
    /// Where the replicates are traces, that of the first seed.
    pub case: Case,
    /// A case for each seed if the replicates are traces, and otherwise none.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub traces: BTreeMap<u64, Case>,
}

impl Cell {
    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        [&self.case].into_iter().chain(self.traces.values().skip(1))
    }

    /// Those that all its runs have.
    pub fn settings(&self) -> &[(String, String)] {
        let all = &self.case.settings;
        &all[..all.len() - usize::from(self.case.family.is_some())]
    }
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
        let traces = traces_by_seed(study, &mut cases)?;
        let mut cells = Vec::new();
        for sweep in &study.sweeps {
            cells.extend(cells_of(study, sweep, &traces, &mut cases)?);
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
        let distinct = self.cells.iter();
        let distinct = distinct.filter(|cell| seen.insert((&cell.case.family, &cell.case.id)));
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
            case: cell.traces.get(&seed).unwrap_or(&cell.case),
            seed,
        }
    }
}

type Traces<'a> = BTreeMap<u64, &'a Setting>;

/// Seed 1 has the first trace, and the list repeats, so that a seed keeps its trace whichever
/// others are run. No trace may count twice, which would make the intervals too narrow.
fn traces_by_seed<'a>(study: &'a Study, cases: &mut Cases) -> Result<Traces<'a>> {
    let (mut traces, mut contents) = (Traces::new(), HashMap::new());
    let count = study.traces.len() as u64;
    for seed in study.seeds.iter().take_while(|_| count > 0) {
        let trace = &study.traces[((seed % count + count - 1) % count) as usize];
        if let Some(earlier) = contents.insert(cases.watch(trace)?.sha256, seed) {
            let (first, second) = (&traces[&earlier].value, &trace.value);
            let message = match std::ptr::eq(traces[&earlier], trace) {
                true => format!("seeds {earlier} and {seed} would both run {first}"),
                false => format!("{first} and {second} have the same contents"),
            };
            let mistake = Mistake::new(trace.line, "traces", message + "; a trace counts once");
            return Err(mistake.within(&study.path));
        }
        traces.insert(seed, trace);
    }
    Ok(traces)
}

fn cells_of(study: &Study, sweep: &Sweep, traces: &Traces, cases: &mut Cases) -> Result<Vec<Cell>> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut seen = HashMap::new();
    for point in sweep.points() {
        for series in &sweep.series {
            let settings = settings(study, sweep, series, &point);
            let traced = |(&seed, &trace)| Ok((seed, cases.make(&settings, Some(trace))?));
            let traces: BTreeMap<_, _> = traces.iter().map(traced).collect::<Result<_>>()?;
            let case = match traces.values().next() {
                Some(first) => first.clone(),
                None => cases.make(&settings, None)?,
            };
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
                traces,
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
        match &self.case.family {
            Some(family) => format!("{family}-{}.{}", self.seed, self.case.id),
            None => format!("{}-{}", self.case.id, self.seed),
        }
    }

    /// As the study file names it, if the replicates are traces.
    pub(super) fn trace(&self) -> Option<&str> {
        let (_, path) = self.case.family.as_ref().and(self.case.settings.last())?;
        Some(path)
    }

    /// A line for a shell that repeats it.
    pub fn command_line(&self) -> String {
        self.program.command_line(self.case, self.seed)
    }
}
