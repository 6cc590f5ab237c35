//! Where packets were lost, which gateways carried them, and what the overhead is made of.

use super::format;
use super::table::{Cell, Table, or_nothing};
use crate::study::analysis::SweepView;
use crate::study::runs::{Group, Runs};

/// More columns than this cannot be read; `summary.csv` has them all.
const MAX_COLUMNS: usize = 16;

struct Kind {
    title: &'static str,
    prefix: &'static str,
    suffix: &'static str,
    /// The column that the parts are shares of; without it they are shares of their sum.
    whole: Option<&'static str>,
    /// What the sum of the parts is called.
    sum: &'static str,
}

const KINDS: [Kind; 3] = [
    Kind {
        title: "Drop causes",
        prefix: "drops.",
        suffix: "",
        whole: Some("generated"),
        sum: "dropped",
    },
    Kind {
        title: "Gateway loads",
        prefix: "gateways.",
        suffix: ".packets",
        whole: None,
        sum: "packets",
    },
    Kind {
        title: "Control traffic",
        prefix: "control.",
        suffix: "",
        whole: None,
        sum: "transmissions",
    },
];

/// A title and a table for each kind that the runs have counts of.
pub fn tables(runs: &Runs, sweep: &SweepView) -> Vec<(&'static str, Table)> {
    let table = |kind: &Kind| Some((kind.title, kind.table(runs, sweep)?));
    KINDS.iter().filter_map(table).collect()
}

fn total(group: &Group, column: usize) -> Option<f64> {
    let values = group.runs.iter().filter_map(|run| run.value(Some(column)));
    values.reduce(|sum, value| sum + value)
}

impl Kind {
    /// The names and columns of the parts that occur in the sweep.
    fn parts<'a>(&self, runs: &'a Runs, sweep: &SweepView) -> Vec<(&'a str, usize)> {
        let part = |(column, key): (usize, &'a String)| {
            let name = key.strip_prefix(self.prefix)?.strip_suffix(self.suffix)?;
            let mut totals = sweep
                .cells
                .values()
                .filter_map(|group| total(group, column));
            // An idle gateway is worth seeing; a cause that never occurred is not.
            totals
                .any(|total| total > 0.0 || !self.suffix.is_empty())
                .then_some((name, column))
        };
        let mut parts: Vec<_> = runs.metrics.iter().enumerate().filter_map(part).collect();
        if !self.suffix.is_empty() {
            parts.sort_by_key(|(name, _)| name.len());
        }
        parts
    }

    fn table(&self, runs: &Runs, sweep: &SweepView) -> Option<Table> {
        let parts = self.parts(runs, sweep);
        let shown = parts
            .get(..parts.len().min(MAX_COLUMNS))
            .filter(|shown| !shown.is_empty())?;
        let whole = self.whole.and_then(|key| runs.column(key));
        let names = shown.iter().map(|(name, _)| name.replace('_', " "));
        let mut table = Table::of(
            sweep,
            [format!("{} a run", self.sum)].into_iter().chain(names),
        );
        for (&(point, series), group) in &sweep.cells {
            let sum = parts
                .iter()
                .filter_map(|part| total(group, part.1))
                .reduce(|a, b| a + b);
            let done = group.runs.iter().filter(|run| run.is_done()).count();
            let mean = or_nothing(sum.map(|sum| format::fixed(sum / done as f64, 0)));
            let whole = whole.map_or(sum, |column| total(group, column));
            let shares = shown.iter().map(|part| share(total(group, part.1), whole));
            table.push(
                sweep,
                point,
                sweep.series[series],
                [mean].into_iter().chain(shares),
            );
        }
        let of = if whole.is_some() {
            "the packets generated"
        } else {
            "the row's total"
        };
        table
            .notes
            .push(format!("Per cent of {of}, over all seeds."));
        if shown.len() < parts.len() {
            table.notes.push(format!(
                "The first {MAX_COLUMNS} of {}; summary.csv has all.",
                parts.len()
            ));
        }
        Some(table)
    }
}

fn share(part: Option<f64>, whole: Option<f64>) -> Cell {
    let whole = whole.filter(|whole| whole.is_finite());
    let share = part.zip(whole).map(|(part, whole)| part / whole);
    let share = share.filter(|share| (share * 100.0).is_finite());
    let text = share.map(|share| match share * 100.0 {
        0.0 => "0".to_owned(),
        ..0.05 => "< 0.1".to_owned(),
        percent => format!("{percent:.1}"),
    });
    Cell {
        bar: share,
        ..or_nothing(text)
    }
}
