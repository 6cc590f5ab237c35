//! Series over time and distributions of delay: a figure for each point of a sweep.

use super::{Along, Chart, Dot, LARGEST, Subject, warning, within};
use crate::study::analysis::{Analysis, SweepView};
use crate::study::file::Kind;
use crate::study::metric::Metric;
use crate::study::runs::{Columns, Detail, END, SHARE};
use crate::study::stats::Estimate;

/// A value stands at the middle of its interval.
pub fn series(analysis: &Analysis, sweep: &SweepView, metric: &Metric) -> Vec<Chart> {
    let sample = |runs: &[&Columns], start: f64| {
        let at_start = |name: &str| {
            let value = |run: &&Columns| {
                let row = run.x.binary_search_by(|x| x.total_cmp(&start)).ok()?;
                run.values.get(name)?[row]
            };
            Vec::from_iter(runs.iter().filter_map(value))
        };
        let end = at_start(END).into_iter().fold(start, f64::max);
        (start.midpoint(end), at_start(&metric.key))
    };
    let subject = Subject::new(analysis, sweep, Kind::Series, &metric.key);
    charts(&subject, Detail::SERIES, "Time (s)", metric, sample)
}

/// Each run counts alike, however many packets it delivered.
pub fn delays(analysis: &Analysis, sweep: &SweepView) -> Vec<Chart> {
    let sample = |runs: &[&Columns], delay: f64| {
        let share = |run: &&Columns| {
            let shares = run.values.get(SHARE).filter(|shares| !shares.is_empty())?;
            let row = run.x.partition_point(|x| *x <= delay).checked_sub(1);
            row.map_or(Some(0.0), |row| shares[row])
        };
        (delay, runs.iter().filter_map(share).collect())
    };
    let share = Metric {
        label: "Share of delivered packets".to_owned(),
        percent: true,
        ..Metric::new(SHARE, false)
    };
    let mut subject = Subject::new(analysis, sweep, Kind::Delays, Detail::DELAYS.x);
    subject.look.y_range.get_or_insert([Some(0.0), Some(100.0)]);
    let mut charts = charts(
        &subject,
        Detail::DELAYS,
        "Delay at most (ms)",
        &share,
        sample,
    );
    for chart in &mut charts {
        let log = chart.dots().all(|dot| dot.x > 0.0);
        chart.log = log;
    }
    charts
}

/// `sample` gives the place of a row's dot, and the values of the runs that have one there.
fn charts(
    subject: &Subject,
    detail: Detail,
    x_label: &str,
    metric: &Metric,
    sample: impl Fn(&[&Columns], f64) -> (f64, Vec<f64>),
) -> Vec<Chart> {
    let sweep = subject.sweep;
    let chart = |point: usize| {
        let (mut curves, mut all) = (Vec::new(), Vec::new());
        for series in subject.shown() {
            let Some(group) = sweep.cells.get(&(point, series)) else {
                continue;
            };
            let runs: Vec<_> = group.runs.iter().filter_map(|run| detail.of(run)).collect();
            let mut places: Vec<_> = runs.iter().flat_map(|run| run.x.clone()).collect();
            places.sort_by(f64::total_cmp);
            places.dedup();
            let mut samples: Vec<_> = places.into_iter().map(|x| sample(&runs, x)).collect();
            samples.retain(|(x, _)| x.abs() < LARGEST && within(subject.look.x_range, *x));

            let silent = runs.iter().filter(|run| run.x.is_empty()).count();
            all.push((Estimate::Empty, group.runs.len() - runs.len(), silent));
            let dot = |(x, values): (f64, Vec<f64>)| {
                let estimate = Estimate::of(&values);
                // Where no run has a value, the gap in the line says so.
                let undefined = if values.is_empty() {
                    0
                } else {
                    runs.len() - values.len()
                };
                all.push((estimate, 0, undefined));
                Dot::new(x, estimate, metric.scale())
            };
            let dots = samples.into_iter().map(dot).collect();
            curves.push(subject.curve(sweep.series[series], false, dots));
        }
        Chart {
            caption: sweep.describe(point, 0),
            x_label: x_label.to_owned(),
            y_label: metric.heading(),
            along: Along::Line,
            log: false,
            curves,
            warning: warning(&all),
            look: subject.look.clone(),
        }
    };
    let any = subject.analysis.runs.columns_of(detail).is_some();
    (0..sweep.points.len()).filter(|_| any).map(chart).collect()
}
