//! Tables of text, which the terminal, the report and LaTeX each set in their own way.

use indexmap::IndexSet;

use super::format::{self, Digits};
use crate::study::analysis::{Measure, SweepView};
use crate::study::file::LABEL;
use crate::study::metric::Metric;
use crate::study::stats::Estimate;

const NOTHING: &str = "–";

#[derive(Default)]
pub struct Table {
    pub header: Vec<String>,
    /// How many columns on the left hold words; the rest hold numbers.
    pub labels: usize,
    pub rows: Vec<Row>,
    pub notes: Vec<String>,
}

pub struct Row {
    /// A rule sets the rows of one point off from the next.
    pub point: usize,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// Set where a test found a difference.
    pub tone: Option<Tone>,
    /// A share from 0 to 1, to be drawn behind the text.
    pub bar: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Tone {
    Better,
    Worse,
    Different,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }
}

impl Table {
    /// A table whose rows begin with a point and a routing.
    pub fn of(sweep: &SweepView, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names = sweep.coordinates.iter().chain(&["routing"]);
        let names = names.map(|name| if *name == LABEL { "case" } else { name });
        let mut header: Vec<_> = names.map(str::to_owned).collect();
        let labels = header.len();
        header.extend(columns.into_iter().map(Into::into));
        Self {
            header,
            labels,
            ..Self::default()
        }
    }

    pub fn push(
        &mut self,
        sweep: &SweepView,
        point: usize,
        series: &str,
        values: impl IntoIterator<Item = Cell>,
    ) {
        let repeats = self.rows.last().is_some_and(|row| row.point == point);
        let labels = sweep.points[point]
            .iter()
            .map(|value| if repeats { "" } else { value });
        let cells = labels
            .chain([series])
            .map(Cell::from)
            .chain(values)
            .collect();
        self.rows.push(Row { point, cells });
    }

    /// Whether a rule belongs above row `at`.
    pub fn is_ruled(&self, at: usize) -> bool {
        let grouped = || {
            self.rows
                .first()
                .zip(self.rows.get(1))
                .is_some_and(|(a, b)| a.point == b.point)
        };
        at > 0 && self.rows[at].point != self.rows[at - 1].point && grouped()
    }

    fn note_if(&mut self, wanted: bool, note: impl Into<String>) {
        self.notes.extend(wanted.then(|| note.into()));
    }
}

pub fn or_nothing(text: Option<String>) -> Cell {
    text.unwrap_or_else(|| NOTHING.to_owned()).into()
}

fn tone(metric: &Metric, measure: &Measure) -> Option<Tone> {
    let higher = measure
        .paired
        .filter(|_| measure.is_significant())?
        .difference
        .mean()?
        > 0.0;
    Some(match metric.higher_is_better {
        Some(wanted) if wanted == higher => Tone::Better,
        Some(_) => Tone::Worse,
        None => Tone::Different,
    })
}

fn digits(metric: &Metric, measures: &[Measure]) -> Digits {
    Digits::new(metric, measures.iter().map(|measure| measure.estimate))
}

/// Every shown metric, for each point and routing. `measures` has a list for each of `metrics`.
pub fn means(sweep: &SweepView, metrics: &[Metric], measures: &[Vec<Measure>]) -> Table {
    let headings = metrics.iter().map(Metric::heading);
    let mut table = Table::of(sweep, ["n".to_owned()].into_iter().chain(headings));
    let columns = metrics.iter().zip(measures);
    let columns: Vec<_> = columns
        .map(|(metric, all)| (metric, all, digits(metric, all)))
        .collect();
    for (at, (&(point, series), group)) in sweep.cells.iter().enumerate() {
        let done = group.runs.iter().filter(|run| run.is_done()).count();
        let n = match group.runs.len() {
            planned if planned == done => done.to_string(),
            planned => format!("{done} of {planned}"),
        };
        let values = columns
            .iter()
            .map(|(metric, all, digits)| mean(metric, &all[at], *digits));
        table.push(
            sweep,
            point,
            sweep.series[series],
            [n.into()].into_iter().chain(values),
        );
    }
    let any = |test: fn(&Measure) -> bool| measures.iter().flatten().any(test);
    table.note_if(
        any(|m| m.estimate.margin().is_some()),
        "Mean ± half the 95% interval (Student's t) over n seeds.",
    );
    table.note_if(
        any(|m| m.estimate.n() == 1),
        "One seed gives no interval and no test.",
    );
    if let Some(baseline) = sweep.baseline.map(|at| sweep.series[at]) {
        let test = "(paired t test, Holm-corrected p < 0.05).";
        let note = match any(|m| m.is_significant()) {
            true => format!("* Differs from {baseline} {test}"),
            false => format!("No difference from {baseline} is significant {test}"),
        };
        table.note_if(any(|m| m.p_holm.is_some()), note);
    }
    table.note_if(
        any(|m| m.undefined > 0),
        "Runs in which a metric is undefined are left out of its mean.",
    );
    table.note_if(
        any(|m| m.missing > 0),
        "Incomplete: some runs failed or have not run.",
    );
    table
}

fn mean(metric: &Metric, measure: &Measure, digits: Digits) -> Cell {
    let mut text = match digits.estimate(measure.estimate) {
        Some(text) => text,
        None if measure.undefined > 0 => return "undefined".into(),
        None => return "no result".into(),
    };
    if matches!(measure.estimate, Estimate::Constant { .. }) {
        text += " (no variance)";
    }
    if measure.undefined > 0 {
        text += &format!(" (n = {})", measure.estimate.n());
    }
    Cell {
        text,
        tone: tone(metric, measure),
        bar: None,
    }
}

/// The paired tests of one metric, if the sweep has any.
pub fn tests(sweep: &SweepView, metric: &Metric, measures: &[Measure]) -> Option<Table> {
    let columns = [
        "pairs",
        "difference",
        "95% interval",
        "change",
        "t",
        "p",
        "Holm p",
        "verdict",
    ];
    let mut table = Table::of(sweep, columns);
    let differences = measures
        .iter()
        .filter_map(|one| Some(one.paired?.difference));
    let digits = digits(metric, measures).refined(Digits::new(metric, differences));
    for (&(point, series), measure) in sweep.cells.keys().zip(measures) {
        let Some(paired) = measure.paired else {
            continue;
        };
        let difference = paired.difference;
        let span = |(low, high)| format!("{} to {}", digits.signed(low), digits.signed(high));
        let numbers = [
            Some(difference.n().to_string()),
            difference.mean().map(|mean| digits.signed(mean)),
            difference.interval().map(span),
            paired.relative.map(format::change),
            paired.t().map(|t| format::fixed(t, 2)),
            paired.p().map(format::p_value),
            measure.p_holm.map(format::p_value),
        ];
        let tone = tone(metric, measure);
        let verdict = Cell {
            tone,
            ..verdict(difference, tone).into()
        };
        let cells = numbers.into_iter().map(or_nothing).chain([verdict]);
        table.push(sweep, point, sweep.series[series], cells);
    }
    let unit = if metric.percent {
        ", in percentage points"
    } else {
        ""
    };
    table.notes.push(format!(
        "{}: each routing minus {} on the same seeds{unit}. Paired two-tailed t test; * marks a \
         Holm-corrected p below 0.05, over this table's {}.",
        metric.heading(),
        sweep.series[sweep.baseline?],
        crate::study::error::count(table.rows.len(), "comparison"),
    ));
    (!table.rows.is_empty()).then_some(table)
}

fn verdict(difference: Estimate, tone: Option<Tone>) -> &'static str {
    match (difference, tone) {
        (Estimate::Empty, _) => "no pairs",
        (Estimate::Single(_), _) => "one pair: no test",
        (Estimate::Constant { mean: 0.0, .. }, _) => "identical",
        (Estimate::Constant { .. }, _) => "no variance: no test",
        (_, None) if difference.overflows() => format::TOO_LARGE,
        (_, None) => "not significant",
        (_, Some(Tone::Better)) => "better",
        (_, Some(Tone::Worse)) => "worse",
        (Estimate::Varied { mean, .. }, _) if mean > 0.0 => "higher",
        _ => "lower",
    }
}

/// Our values of one metric beside the published ones, if there are any.
pub fn published(sweep: &SweepView, metric: &Metric, measures: &[Measure]) -> Option<Table> {
    let mut table = Table::of(sweep, ["n", "this study", "published", "change"]);
    let mut sources = IndexSet::new();
    let digits = digits(metric, measures);
    for (&(point, series), measure) in sweep.cells.keys().zip(measures) {
        let for_all = || sweep.published(&metric.key, point, None);
        let Some(published) = measure.published.or_else(for_all) else {
            continue;
        };
        sources.insert(published.source.as_str());
        let means = measure.estimate.mean().zip(published.value.mean());
        let change = means.map(|(ours, theirs)| (ours - theirs) / theirs.abs());
        let cells = [
            Some(measure.estimate.n().to_string()),
            digits.estimate(measure.estimate),
            digits.estimate(published.value),
            change
                .filter(|change| change.is_finite())
                .map(format::change),
        ];
        table.push(sweep, point, sweep.series[series], cells.map(or_nothing));
    }
    let sources = Vec::from_iter(sources).join("; ");
    table.notes.push(format!(
        "{}, with 95% intervals. Published: {sources}.",
        metric.heading()
    ));
    (!table.rows.is_empty()).then_some(table)
}
