//! `summary.csv`: a row for each sweep, metric, point and routing.

use std::io::{self, Write};

use crate::study::analysis::{Analysis, Measure};
use crate::study::metric::Metric;
use crate::study::runs::{CsvWriter, number};
use crate::study::stats::Estimate;

#[rustfmt::skip]
const COLUMNS: [&str; 22] = [
    "sweep", "routing", "metric", "unit", "n", "missing", "undefined", "mean", "sd", "ci_low",
    "ci_high", "baseline", "pairs", "difference", "difference_low", "difference_high", "change",
    "t", "p", "p_holm", "published", "note",
];

pub fn write(analysis: &Analysis, out: &mut dyn Write) -> io::Result<()> {
    let runs = analysis.runs;
    let mut csv = CsvWriter::new(out);
    csv.cells(&COLUMNS[..2])?;
    csv.parameters(&runs.parameters, &COLUMNS)?;
    csv.cells(&COLUMNS[2..])?;
    csv.end_row()?;
    let is_shown = |key: &&String| analysis.metrics.iter().any(|metric| metric.key == **key);
    let others = runs.metrics.iter().filter(|key| !is_shown(key));
    let mut metrics = analysis.metrics.clone();
    metrics.extend(others.map(|key| Metric::new(key, runs.program.is_none())));
    for sweep in &analysis.sweeps {
        for metric in &metrics {
            for (group, measure) in sweep.cells.values().zip(sweep.measure(&metric.key)) {
                csv.cells(
                    [&group.sweep, &group.series]
                        .into_iter()
                        .chain(&group.point),
                )?;
                csv.cells([&metric.key, &metric.unit])?;
                write_measure(&mut csv, &measure, &group.baseline)?;
                csv.end_row()?;
            }
        }
    }
    csv.finish()
}

fn write_measure(csv: &mut CsvWriter, measure: &Measure, baseline: &str) -> io::Result<()> {
    let (estimate, paired) = (measure.estimate, measure.paired);
    csv.cells([estimate.n(), measure.missing, measure.undefined].map(|n| n.to_string()))?;
    let (low, high) = estimate.interval().unzip();
    csv.cells([estimate.mean(), estimate.sd(), low, high].map(number))?;
    csv.cells([if paired.is_some() { baseline } else { "" }])?;
    let (low, high) = paired
        .and_then(|paired| paired.difference.interval())
        .unzip();
    let numbers = [
        paired.map(|paired| paired.difference.n() as f64),
        paired.and_then(|paired| paired.difference.mean()),
        low,
        high,
        paired.and_then(|paired| paired.relative),
        paired.and_then(|paired| paired.t()),
        paired.and_then(|paired| paired.p()),
        measure.p_holm,
        measure
            .published
            .and_then(|published| published.value.mean()),
    ];
    csv.cells(numbers.map(number))?;
    csv.cells([note(measure)])
}

/// Why cells of the row are empty.
fn note(measure: &Measure) -> String {
    let own = match measure.estimate {
        estimate if estimate.overflows() => Some("too large"),
        Estimate::Empty if measure.undefined > 0 => Some("undefined"),
        Estimate::Empty => Some("no result"),
        Estimate::Single(_) => Some("one seed"),
        Estimate::Constant { .. } => Some("no variance"),
        Estimate::Varied { .. } => None,
    };
    let test = measure.paired.and_then(|paired| match paired.difference {
        difference if difference.overflows() => Some("differences too large"),
        Estimate::Empty => Some("no pairs"),
        Estimate::Single(_) => Some("one pair"),
        Estimate::Constant { .. } => Some("no variance in the differences"),
        Estimate::Varied { .. } => None,
    });
    Vec::from_iter(own.into_iter().chain(test)).join("; ")
}
