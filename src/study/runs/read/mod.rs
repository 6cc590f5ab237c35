//! Reads `runs.csv`, also after a spreadsheet, pandas or R has saved it again.

mod cell;
mod columns;
mod details;
mod labels;
mod names;
mod sheet;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use cell::{Decimal, is_missing};
use columns::{Column, Columns, Fixed, Sorter};
use indexmap::IndexMap;
use sheet::{Row, Sheet};

use super::csv::FORMAT;
use super::{Detail, Group, Run, Runs, Status, case_of};
use crate::quantity;
use crate::scenario::text::decode_lossy;
use crate::study::error::{Mistake, Result, cannot};
use crate::study::file::{Study, one_line};
use crate::study::metric;
use crate::study::store::Failure;

type Parsed<T> = std::result::Result<T, Mistake>;

impl Runs {
    /// `study` knows how the names and values of its settings were spelled.
    pub fn read_csv(path: &Path, study: Option<&Study>) -> Result<Self> {
        let bytes = fs::read(path).map_err(cannot("read", path))?;
        let read = || {
            let reader = Reader::new(Sheet::parse(&decode_lossy(&bytes))?, study)?;
            let mut runs = reader.runs(study)?;
            runs.restore_undefined();
            for remark in reader.remarks(&runs) {
                eprintln!("note: {}: {remark}", path.display());
            }
            Ok(runs)
        };
        let mut runs: Self = read().map_err(|mistake: Mistake| mistake.within(path))?;
        for detail in Detail::ALL {
            runs.read_detail(detail, &path.with_file_name(detail.file))?;
        }
        Ok(runs)
    }
}

struct Reader {
    sheet: Sheet,
    fixed: Fixed,
    trace: Option<usize>,
    columns: Columns,
    decimal: Decimal,
    program: Option<String>,
    /// Which of the metrics lie between 0 and 1.
    ratios: Vec<bool>,
}

impl Reader {
    fn new(sheet: Sheet, study: Option<&Study>) -> Parsed<Self> {
        let fixed = Fixed::find(&sheet.header)?;
        let program = sheet.rows.last().map(|row| fixed.optional(row, "program"));
        let program = program.map(one_line).filter(|name| !name.is_empty());
        let built_in = program.is_none();
        let sorter = Sorter {
            sheet: &sheet,
            fixed: &fixed,
            built_in,
        };
        let columns = sorter.sort(study)?;
        let metrics = columns.metrics.iter();
        let numbers = sheet
            .rows
            .iter()
            .flat_map(|row| metrics.clone().map(|column| row.cell(column.at)));
        Ok(Self {
            decimal: Decimal::of(numbers, sheet.delimiter),
            ratios: Vec::from_iter(metrics.map(|one| built_in && metric::is_ratio(&one.name))),
            trace: fixed.trace(&sheet),
            sheet,
            fixed,
            columns,
            program,
        })
    }

    fn runs(&self, study: Option<&Study>) -> Parsed<Runs> {
        let parameters = &self.columns.parameters;
        let written: Vec<_> = parameters.iter().map(|one| self.coordinates(one)).collect();
        let unified = parameters.iter().zip(&written);
        let unified = unified.map(|(one, cells)| labels::unify(cells, &studied(study, &one.name)));
        // To the user's own program, 1.1 and 1.10 may well be two things.
        let groups = self.groups(&Vec::from_iter(unified));
        let groups = groups.or_else(|mistake| self.groups(&written).map_err(|_| mistake))?;
        let names = |columns: &[Column]| columns.iter().map(|one| one.name.clone()).collect();
        Ok(Runs {
            program: self.program.clone(),
            parameters: names(parameters),
            metrics: names(&self.columns.metrics),
            groups,
        })
    }

    /// A setting's value in each row. `NA` is a value in a sweep where the setting has others.
    fn coordinates(&self, column: &Column) -> Vec<String> {
        let rows = self.sheet.rows.iter();
        let sweep = |row| self.fixed.text(row, "sweep");
        let is_given = |row: &&Row| {
            !is_missing(row.cell(column.at)) || self.fixed.text(row, "axis") == column.name
        };
        let sweeps: HashSet<_> = rows.clone().filter(is_given).map(sweep).collect();
        let cells = rows.map(|row| (sweep(row), row.cell(column.at)));
        let is_place = self.program.is_none() && column.name.ends_with("positions");
        let label = |(sweep, cell)| match sweeps.contains(sweep) {
            false => String::new(),
            true if is_place => one_line(cell),
            true => one_line(&self.decimal.with_point(cell)),
        };
        cells.map(label).collect()
    }

    /// `coordinates` has a list for each setting, with a value for each row.
    fn groups(&self, coordinates: &[Vec<String>]) -> Parsed<Vec<Group>> {
        let (mut groups, mut cases) = (IndexMap::new(), HashMap::new());
        let mut traces = HashMap::new();
        for (at, row) in self.sheet.rows.iter().enumerate() {
            let run = self.run(row)?;
            let paired = traces.entry(run.seed).or_insert_with(|| run.trace.clone());
            if *paired != run.trace {
                let message = format!("an earlier row runs seed {} with {paired:?}", run.seed);
                return Err(row.mistake("trace", message));
            }
            let point = Vec::from_iter(coordinates.iter().map(|values| values[at].clone()));
            let key = (self.name(row, "sweep")?, self.name(row, "routing")?, point);
            if let Some(case) = case_of(self.fixed.text(row, "run")) {
                let first = cases
                    .entry((key.0.clone(), key.1.clone(), case))
                    .or_insert(at);
                self.check_same_point(coordinates, *first, at)?;
            }
            let group = groups.entry(key).or_insert_with_key(|key| Group {
                sweep: key.0.clone(),
                series: key.1.clone(),
                point: key.2.clone(),
                baseline: one_line(self.fixed.text(row, "baseline")),
                axis: self.label(row, "axis"),
                settings: self.fixed.optional(row, "settings").to_owned(),
                runs: Vec::new(),
            });
            add(run, group, row)?;
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        self.match_baselines(&mut groups);
        Ok(groups)
    }

    /// Two rows of one case at different points would split its seeds between them.
    fn check_same_point(&self, coordinates: &[Vec<String>], first: usize, at: usize) -> Parsed<()> {
        let mut settings = self.columns.parameters.iter().zip(coordinates);
        let Some((column, values)) = settings.find(|(_, values)| values[first] != values[at])
        else {
            return Ok(());
        };
        let message = format!(
            "is {:?} here, but {:?} in an earlier row that was run with the same settings",
            values[at], values[first]
        );
        Err(self.sheet.rows[at].mistake(&column.name, message))
    }

    /// A baseline such as `NA` or `1.0` is the routing of that name if there is one.
    fn match_baselines(&self, groups: &mut [Group]) {
        let series: HashSet<_> = groups.iter().map(|group| group.series.clone()).collect();
        let plain = |name: &str| labels::plain(&self.decimal.with_point(name));
        for group in groups.iter_mut().filter(|g| !series.contains(&g.baseline)) {
            let same = series
                .iter()
                .filter(|name| plain(name) == plain(&group.baseline));
            match same.min() {
                Some(name) => group.baseline = name.clone(),
                None if is_missing(&group.baseline) => group.baseline.clear(),
                None => {}
            }
        }
    }

    fn label(&self, row: &Row, column: &str) -> String {
        one_line(self.fixed.optional(row, column))
    }

    fn name(&self, row: &Row, column: &str) -> Parsed<String> {
        match one_line(self.fixed.text(row, column)) {
            name if name.is_empty() => Err(row.mistake(column, "is empty")),
            name => Ok(name),
        }
    }

    fn run(&self, row: &Row) -> Parsed<Run> {
        let text = |column| self.fixed.text(row, column);
        let whole = |column| quantity::whole(&self.decimal.with_point(text(column)), None).ok();
        let wrong = |column, allowed: &str| {
            row.mistake(column, format!("cannot be {:?}; {allowed}", text(column)))
        };
        let status = match &*text("status").to_lowercase() {
            "done" => Status::Done,
            "pending" => Status::Pending,
            "failed" => Status::Failed(Box::new(Failure {
                reason: self.label(row, "error"),
                ..Failure::default()
            })),
            _ => {
                return Err(wrong(
                    "status",
                    "allowed: done, failed, pending. Remove any row of totals or notes",
                ));
            }
        };
        if whole("format") != Some(FORMAT) {
            return Err(wrong("format", &format!("this aodvgw reads {FORMAT}")));
        }
        if whole("error") == Some(0) {
            let why = "empty cells were filled with 0, so an undefined metric would count as 0";
            return Err(wrong("error", why));
        }
        let metrics = (0..self.ratios.len()).filter(|_| matches!(status, Status::Done));
        Ok(Run {
            details: Default::default(),
            values: metrics
                .map(|at| self.value(row, at))
                .collect::<Parsed<_>>()?,
            id: self.label(row, "run"),
            seed: whole("seed").ok_or_else(|| wrong("seed", "allowed: a whole number"))?,
            trace: one_line(self.trace.map_or("", |at| row.cell(at))),
            build: self.label(row, "build"),
            ns3: ns3_release(&self.label(row, "ns3")),
            module: self.label(row, "module"),
            status,
        })
    }

    fn value(&self, row: &Row, metric: usize) -> Parsed<Option<f64>> {
        let column = &self.columns.metrics[metric];
        let cell = row.cell(column.at);
        let wrong = |why: &str| row.mistake(&column.name, format!("cannot be {cell:?}; {why}"));
        match self.decimal.value(cell).map_err(|why| wrong(&why))? {
            Some(value) if self.ratios[metric] && !(0.0..=1.0).contains(&value) => Err(wrong(
                "it is a ratio from 0 to 1. If the column was turned into per cent, divide it by 100",
            )),
            value => Ok(value),
        }
    }

    /// What was passed over. The report itself is that of the file as it was written.
    fn remarks(&self, runs: &Runs) -> Vec<String> {
        let ignored = self.columns.ignored.iter();
        let ignored =
            ignored.map(|one| format!("the column {} holds no numbers and is left out", one.name));
        let mut remarks: Vec<_> = ignored.collect();
        for (at, name) in runs.parameters.iter().enumerate() {
            let sweeps = |empty: bool| -> HashSet<_> {
                let groups = runs
                    .groups
                    .iter()
                    .filter(|one| one.point[at].is_empty() == empty);
                groups.map(|group| &group.sweep).collect()
            };
            if !sweeps(true).is_disjoint(&sweeps(false)) {
                remarks.push(format!(
                    "{name} is empty at some points of a sweep; pandas empties a cell that says None or NA"
                ));
            }
        }
        let compares = runs
            .groups
            .iter()
            .any(|group| group.series != runs.groups[0].series);
        if compares && !self.fixed.has("baseline") {
            remarks.push("there is no column baseline, so nothing is tested".to_owned());
        }
        remarks
    }
}

fn add(run: Run, group: &mut Group, row: &Row) -> Parsed<()> {
    let differs = |first: &Run| case_of(&first.id) != case_of(&run.id);
    if group.runs.first().is_some_and(differs) {
        let message = "has other settings or inputs than earlier rows of its point and routing. \
                       If the column of a swept setting was moved or removed, put it between \
                       routing and seed, or give the study with --study";
        return Err(row.mistake("run", message));
    }
    match group
        .runs
        .binary_search_by_key(&run.seed, |other| other.seed)
    {
        Ok(_) => return Err(row.mistake("seed", "this run is in the table twice")),
        Err(place) => group.runs.insert(place, run),
    }
    Ok(())
}

/// The values that `study` gives to the setting `name`.
fn studied<'a>(study: Option<&'a Study>, name: &str) -> Vec<&'a str> {
    let sweeps = study.into_iter().flat_map(|study| &study.sweeps);
    let points = sweeps.flat_map(|sweep| sweep.factors.iter().flatten());
    let coordinates = points.flat_map(|point| &point.coordinates);
    let own = coordinates.filter(|(own, _)| own == name);
    own.map(|(_, value)| value.as_str()).collect()
}

/// Taken for a number, 3.40 comes back as `3.4` or `3,4`.
fn ns3_release(cell: &str) -> String {
    match cell.replace(',', ".").parse::<f64>() {
        Ok(release) if (3.0..4.0).contains(&release) => format!("{release:.2}"),
        _ => cell.to_owned(),
    }
}
