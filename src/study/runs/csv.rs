//! `runs.csv`, written and read.
//!
//! The swept parameters stand between `routing` and `seed`, and the metrics between `status` and
//! `baseline`, so the file describes itself.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use csv::StringRecord;
use indexmap::IndexMap;

use super::{Group, Run, Runs, Status};
use crate::study::error::{Mistake, Result, cannot};
use crate::study::file::one_line;
use crate::study::store::Failure;
use crate::text::decode_lossy;

const FORMAT: &str = "1";
#[rustfmt::skip]
const FIXED: [&str; 14] = [
    "sweep", "routing", "seed", "status", "baseline", "axis", "settings", "program", "run", "build",
    "ns3", "module", "error", "format",
];
/// Put before a parameter's or a metric's name that another column has.
const PARAMETER: &str = "set:";
const METRIC: &str = "result:";

type Parsed<T> = std::result::Result<T, Mistake>;

/// Writes cells that a spreadsheet will not take for formulas.
pub struct CsvWriter<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> CsvWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub fn cells(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        for cell in cells {
            let cell = cell.as_ref();
            let active = cell.starts_with(['=', '+', '-', '@', '\'', '\t', '\r']);
            let cell = match active && cell.parse::<f64>().is_err() {
                true => Cow::Owned(format!("'{cell}")),
                false => Cow::Borrowed(cell),
            };
            self.0.write_field(cell.as_bytes())?;
        }
        Ok(())
    }

    /// The headers of the swept parameters, none of them one of `taken`.
    pub fn parameters(&mut self, names: &[String], taken: &[&str]) -> io::Result<()> {
        let clashes = |name: &str| taken.contains(&name);
        self.cells(
            names
                .iter()
                .map(|name| prefixed(name, PARAMETER, clashes(name))),
        )
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        Ok(self.0.write_record(None::<&[u8]>)?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn prefixed(name: &str, prefix: &str, clashes: bool) -> String {
    let needed = clashes || name.starts_with(prefix);
    format!("{}{name}", if needed { prefix } else { "" })
}

/// The shortest text that reads back as the same number; empty for none.
pub fn number(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value) if value == 0.0 || (1e-5..1e16).contains(&value.abs()) => value.to_string(),
        Some(value) => format!("{value:e}"),
    }
}

impl Runs {
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out);
        let taken = |key: &String| FIXED.contains(&key.as_str()) || self.parameters.contains(key);
        csv.cells(&FIXED[..2])?;
        csv.parameters(&self.parameters, &FIXED)?;
        csv.cells(&FIXED[2..4])?;
        csv.cells(
            self.metrics
                .iter()
                .map(|key| prefixed(key, METRIC, taken(key))),
        )?;
        csv.cells(&FIXED[4..])?;
        csv.end_row()?;
        let program = self.program.as_deref().unwrap_or_default();
        for group in &self.groups {
            for run in &group.runs {
                let (status, error) = match &run.status {
                    Status::Done => ("done", ""),
                    Status::Failed(failure) => ("failed", failure.reason.as_str()),
                    Status::Pending => ("pending", ""),
                };
                csv.cells(
                    [&group.sweep, &group.series]
                        .into_iter()
                        .chain(&group.point),
                )?;
                csv.cells([&run.seed.to_string(), status])?;
                csv.cells((0..self.metrics.len()).map(|at| number(run.value(Some(at)))))?;
                csv.cells([
                    &*group.baseline,
                    &group.axis,
                    &group.settings,
                    program,
                    &run.id,
                ])?;
                csv.cells([&*run.build, &run.ns3, &run.module, error, FORMAT])?;
                csv.end_row()?;
            }
        }
        csv.finish()
    }

    pub fn read_csv(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(cannot("read", path))?;
        parse(&decode_lossy(&bytes)).map_err(|mistake| mistake.within(path))
    }
}

fn parse(text: &str) -> Parsed<Runs> {
    let delimiter = text.bytes().find(|byte| b",;\t".contains(byte));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .trim(csv::Trim::All)
        .flexible(true)
        .from_reader(text.as_bytes());
    let unreadable = |error: csv::Error| Mistake::new(1, "the table", error.to_string());
    let columns = Columns::new(reader.headers().map_err(unreadable)?.clone())?;
    let mut runs = Runs {
        parameters: columns.names("routing", "seed", PARAMETER),
        metrics: columns.names("status", "baseline", METRIC),
        ..Runs::default()
    };
    let mut groups = IndexMap::new();
    for record in reader.records() {
        let record = record.map_err(unreadable)?;
        if record.iter().any(|cell| !cell.is_empty()) {
            let row = Row::new(&columns, &record)?;
            runs.program = Some(row.label("program")).filter(|name| !name.is_empty());
            row.add_to(&mut groups)?;
        }
    }
    if groups.is_empty() {
        return Err(Mistake::new(1, "the table", "holds no runs"));
    }
    runs.groups = groups.into_values().collect();
    Ok(runs)
}

struct Columns {
    header: StringRecord,
    /// Where each of [`FIXED`] is.
    places: Vec<usize>,
}

impl Columns {
    fn new(header: StringRecord) -> Parsed<Self> {
        let mut places: Vec<usize> = Vec::new();
        for name in FIXED {
            let place = header.iter().position(|cell| cell == name);
            let place = place.filter(|place| places.last().is_none_or(|last| last < place));
            let message = "the column is missing or has moved; is this a study's runs.csv?";
            places.push(place.ok_or_else(|| Mistake::new(1, name, message))?);
        }
        Ok(Self { header, places })
    }

    fn place(&self, name: &str) -> usize {
        let fixed = FIXED.iter().position(|fixed| *fixed == name);
        self.places[fixed.expect("the name is that of a fixed column")]
    }

    fn between(&self, first: &str, last: &str) -> std::ops::Range<usize> {
        self.place(first) + 1..self.place(last)
    }

    fn names(&self, first: &str, last: &str, prefix: &str) -> Vec<String> {
        let names = self.between(first, last).map(|at| plain(&self.header[at]));
        names
            .map(|name| one_line(name.strip_prefix(prefix).unwrap_or(name)))
            .collect()
    }
}

fn plain(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}

struct Row<'a> {
    columns: &'a Columns,
    record: &'a StringRecord,
}

impl<'a> Row<'a> {
    fn new(columns: &'a Columns, record: &'a StringRecord) -> Parsed<Self> {
        let row = Self { columns, record };
        let (found, wanted) = (record.len(), columns.header.len());
        if found != wanted {
            return Err(row.mistake("the row", format!("has {found} cells, not {wanted}")));
        }
        if record
            .iter()
            .any(|cell| cell.contains(char::REPLACEMENT_CHARACTER))
        {
            return Err(row.mistake("the row", "holds bytes that are not text; save it as UTF-8"));
        }
        if row.text("format").parse() != Ok(1.0) {
            let found = row.text("format");
            return Err(row.mistake(
                "format",
                format!("is {found:?}; this aodvgw reads {FORMAT}"),
            ));
        }
        Ok(row)
    }

    fn mistake(&self, column: &str, message: impl Into<String>) -> Mistake {
        let line = self.record.position().map_or(1, |at| at.line() as usize);
        Mistake::new(line, column, message)
    }

    fn text(&self, column: &str) -> &str {
        plain(&self.record[self.columns.place(column)])
    }

    fn label(&self, column: &str) -> String {
        one_line(self.text(column))
    }

    fn add_to(&self, groups: &mut IndexMap<(String, String, Vec<String>), Group>) -> Parsed<()> {
        let point = self.columns.between("routing", "seed");
        let point: Vec<_> = point.map(|at| one_line(plain(&self.record[at]))).collect();
        let key = (self.label("sweep"), self.label("routing"), point);
        let group = groups.entry(key).or_insert_with_key(|key| Group {
            sweep: key.0.clone(),
            series: key.1.clone(),
            point: key.2.clone(),
            baseline: self.label("baseline"),
            axis: self.label("axis"),
            settings: self.text("settings").to_owned(),
            runs: Vec::new(),
        });
        let run = self.run()?;
        // The part before the seed stands for all settings and input files.
        let case = |run: &Run| run.id.rsplit_once('-').map(|(case, _)| case.to_owned());
        if group
            .runs
            .first()
            .is_some_and(|first| case(first) != case(&run))
        {
            let message = "has other settings or inputs than earlier rows of its point and routing";
            return Err(self.mistake("run", message));
        }
        match group
            .runs
            .binary_search_by_key(&run.seed, |other| other.seed)
        {
            Ok(_) => return Err(self.mistake("seed", "this run is in the table twice")),
            Err(place) => group.runs.insert(place, run),
        }
        Ok(())
    }

    fn run(&self) -> Parsed<Run> {
        let wrong = |column, allowed| {
            self.mistake(
                column,
                format!("cannot be {:?}; allowed: {allowed}", self.text(column)),
            )
        };
        let status = match self.text("status") {
            "done" => Status::Done,
            "pending" => Status::Pending,
            "failed" => Status::Failed(Box::new(Failure {
                reason: self.label("error"),
                ..Failure::default()
            })),
            _ => return Err(wrong("status", "done, failed, pending")),
        };
        let metrics = self.columns.between("status", "baseline");
        let metrics = metrics.filter(|_| matches!(status, Status::Done));
        Ok(Run {
            values: metrics.map(|at| self.value(at)).collect::<Parsed<_>>()?,
            id: self.label("run"),
            seed: self
                .text("seed")
                .parse()
                .map_err(|_| wrong("seed", "a whole number"))?,
            build: self.label("build"),
            ns3: self.label("ns3"),
            module: self.label("module"),
            status,
        })
    }

    fn value(&self, at: usize) -> Parsed<Option<f64>> {
        match (&self.record[at], self.record[at].parse::<f64>()) {
            ("" | "NA", _) => Ok(None),
            (_, Ok(value)) if value.is_finite() => Ok(Some(value)),
            (cell, _) => Err(self.mistake(
                &self.columns.header[at],
                format!("cannot be {cell:?}; allowed: a number with a decimal point, or nothing"),
            )),
        }
    }
}
