//! Writes `runs.csv`.
//!
//! The swept parameters stand between `routing` and `seed`, and the metrics between `status` and
//! `baseline`, so the file describes itself.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Runs, Status};

pub(super) const FORMAT: u64 = 1;
#[rustfmt::skip]
pub(super) const FIXED: [&str; 14] = [
    "sweep", "routing", "seed", "status", "baseline", "axis", "settings", "program", "run", "build",
    "ns3", "module", "error", "format",
];
/// The last column, where the replicates are traces.
pub(super) const TRACE: &str = "trace";
/// Put before a parameter's or a metric's name that another column has.
pub(super) const PARAMETER: &str = "set:";
pub(super) const METRIC: &str = "result:";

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
    let needed =
        clashes || name.is_empty() || name.starts_with(PARAMETER) || name.starts_with(METRIC);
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
        let trace = (!self.traces().is_empty()).then_some(TRACE);
        let fixed = [&FIXED, trace.as_slice()].concat();
        let taken = |key: &String| fixed.contains(&key.as_str()) || self.parameters.contains(key);
        csv.cells(&FIXED[..2])?;
        csv.parameters(&self.parameters, &fixed)?;
        csv.cells(&FIXED[2..4])?;
        csv.cells(
            self.metrics
                .iter()
                .map(|key| prefixed(key, METRIC, taken(key))),
        )?;
        csv.cells(&fixed[4..])?;
        csv.end_row()?;
        let program = self.program.as_deref().unwrap_or_default();
        let format = FORMAT.to_string();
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
                csv.cells([&*run.build, &run.ns3, &run.module, error, &format])?;
                csv.cells(trace.map(|_| &run.trace))?;
                csv.end_row()?;
            }
        }
        csv.finish()
    }
}
