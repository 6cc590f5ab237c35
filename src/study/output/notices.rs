//! What a reader must know before trusting the numbers.

use std::collections::BTreeMap;

use super::chart::{Chart, within};
use crate::study::analysis::Analysis;
use crate::study::error::count;
use crate::study::runs::{Detail, Group, Run, Runs, SHARE, Status, WARNINGS};
use crate::study::store::Failure;
use crate::suggest::hint;

pub struct Notices<'a> {
    pub done: usize,
    pub pending: usize,
    /// Each with the run in words.
    pub failures: Vec<(String, &'a Failure)>,
    /// A line for each build that made results.
    pub builds: Vec<String>,
    pub warnings: Vec<String>,
    pub faulty: bool,
}

impl<'a> Notices<'a> {
    pub fn new(analysis: &Analysis<'a>) -> Self {
        let runs = analysis.runs;
        let (mut pending, mut failures, mut builds) = (0, Vec::new(), BTreeMap::new());
        for (group, run) in runs.distinct() {
            match &run.status {
                Status::Done => {
                    *builds
                        .entry((&run.build, &run.ns3, &run.module))
                        .or_insert(0) += 1
                }
                Status::Failed(failure) => failures.push((describe(runs, group, run), &**failure)),
                Status::Pending => pending += 1,
            }
        }
        let mut notices = Self {
            done: builds.values().sum(),
            pending,
            faulty: !failures.is_empty(),
            failures,
            builds: builds.into_iter().map(build).collect(),
            warnings: Vec::new(),
        };
        notices.check_completeness();
        notices.check_metrics(analysis);
        notices.check_details(analysis);
        notices.check_baselines(analysis);
        notices.check_plausibility(runs);
        notices.check_warnings(runs);
        notices.check_rounding(runs);
        notices
    }

    fn check_completeness(&mut self) {
        let failed = self.failures.len();
        let all = count(self.done + failed + self.pending, "run");
        let consequence =
            "Means leave them out, and tests use only the seeds that both sides have.";
        if failed > 0 {
            self.warnings
                .push(format!("{failed} of {all} failed. {consequence}"));
        }
        if self.pending > 0 {
            self.warnings.push(format!(
                "{} of {all} not yet done. {consequence}",
                self.pending
            ));
        }
        if self.builds.len() > 1 {
            self.warnings
                .push(format!("Builds are mixed: {}.", self.builds.join("; ")));
        }
    }

    fn check_metrics(&mut self, analysis: &Analysis) {
        let runs = analysis.runs;
        for metric in analysis.metrics.iter().filter(|_| self.done > 0) {
            let (key, column) = (&metric.key, runs.column(&metric.key));
            let lacks = |(_, run): &(_, &Run)| run.is_done() && run.value(column).is_none();
            let undefined = runs.distinct().filter(lacks).count();
            if column.is_none() {
                let hint = hint(key, runs.metrics.iter().map(String::as_str));
                self.warnings
                    .push(format!("No run has the metric {key}; {hint}"));
                self.faulty = true;
            } else if undefined > 0 {
                self.warnings.push(format!(
                    "{key} is undefined in {}, as a delay is when nothing arrives. Its means and \
                     tests leave those out, which can flatter the routing that has them.",
                    count(undefined, "run")
                ));
            }
        }
    }

    fn check_details(&mut self, analysis: &Analysis) {
        let done = || {
            analysis
                .runs
                .distinct()
                .map(|(_, run)| run)
                .filter(|run| run.is_done())
        };
        let series = Vec::from_iter(analysis.series.iter().map(|metric| &*metric.key));
        let shares = Vec::from_iter(analysis.delays.then_some(SHARE));
        for (detail, names) in [(Detail::SERIES, series), (Detail::DELAYS, shares)] {
            let Detail { key, x, file, .. } = detail;
            let lacking = done().filter(|run| detail.of(run).is_none()).count();
            if lacking > 0 && !names.is_empty() {
                self.faulty = true;
                self.warnings.push(format!(
                    "There is no {key} for {}. A runs.csv needs its {file} beside it, and a \
                     program must print lists of one length, with {x} rising.",
                    count(lacking, "run")
                ));
            }
            let known = analysis.runs.columns_of(detail);
            for name in names {
                if known.as_ref().is_some_and(|known| !known.contains(name)) {
                    self.faulty = true;
                    self.warnings
                        .push(format!("No run has {name} in its {key}."));
                }
            }
        }
    }

    /// Of what a `[[figure]]` hides, or asks for in vain. `height` is in points.
    pub fn check_figure(&mut self, name: &str, chart: &Chart, height: f64) {
        let Chart {
            look,
            x_label,
            y_label,
            ..
        } = chart;
        let mut warn = |text: &str| self.warnings.push(format!("{name} {text}."));
        let mut means = chart.dots().filter_map(|dot| dot.y);
        if means.any(|mean| !within(look.y_range, mean)) {
            warn(&format!(
                "has means outside its y-range, which counts in {y_label}"
            ));
        }
        if look.x_range.is_some() && chart.dots().next().is_none() {
            warn(&format!(
                "has nothing within its x-range, which counts in {x_label}"
            ));
        }
        if look.x_range.is_some() && chart.names().is_some() {
            warn("has names along x, so its x-range has no effect");
        }
        if look.height.is_some_and(|wanted| height > wanted + 0.1) {
            warn(&format!(
                "is {:.1} cm high, as its labels need that",
                height * 2.54 / 72.0
            ));
        }
    }

    fn check_baselines(&mut self, analysis: &Analysis) {
        for sweep in &analysis.sweeps {
            let (name, wanted) = (sweep.name, &sweep.cells[0].baseline);
            let lacking = (0..sweep.points.len()).filter(|&point| {
                sweep
                    .baseline
                    .is_some_and(|series| !sweep.cells.contains_key(&(point, series)))
            });
            if sweep.baseline.is_none() && !wanted.is_empty() {
                self.warnings.push(format!(
                    "The baseline {wanted} is absent from the sweep {name}, so nothing is tested \
                     there. The routings are {}; if one was renamed in runs.csv, rename it in the \
                     column baseline too.",
                    sweep.series.join(", ")
                ));
            } else if let points @ 1.. = lacking.count() {
                self.warnings.push(format!(
                    "The baseline {wanted} is absent at {} of the sweep {name}, so nothing is \
                     tested there.",
                    count(points, "point")
                ));
            }
        }
    }

    /// A spreadsheet saves the digits that it shows, which the delivery ratio gives away.
    fn check_rounding(&mut self, runs: &Runs) {
        let columns = ["ipdr", "delivered", "generated"].map(|key| runs.column(key));
        let differs = |(_, run): &(_, &Run)| match columns.map(|column| run.value(column)) {
            [Some(ipdr), Some(delivered), Some(all)] => (ipdr - delivered / all).abs() > 1e-6,
            _ => false,
        };
        let own = runs.distinct().filter(|_| runs.program.is_none());
        if let differing @ 1.. = own.filter(differs).count() {
            self.warnings.push(format!(
                "In {} ipdr is not delivered over generated: runs.csv was rounded or edited, and \
                 the figures are only as exact as it is.",
                count(differing, "run")
            ));
        }
    }

    fn check_warnings(&mut self, runs: &Runs) {
        let column = runs.column(WARNINGS).filter(|_| runs.program.is_none());
        let mut warned = (runs.distinct()).filter(|(_, run)| run.value(column) > Some(0.0));
        if let Some((group, run)) = warned.next() {
            self.warnings.push(format!(
                "{} ended with a warning, as when no node comes near a gateway or a peer cannot \
                 carry the traffic. The column warnings marks them, and their results in the \
                 store have the text. The first is {}.",
                count(1 + warned.count(), "run"),
                describe(runs, group, run)
            ));
        }
    }

    fn check_plausibility(&mut self, runs: &Runs) {
        let column = runs
            .column("unaccounted")
            .filter(|_| runs.program.is_none());
        let leaks = |(_, run): &(_, &Run)| run.value(column).is_some_and(|lost| lost != 0.0);
        if let leaking @ 1.. = runs.distinct().filter(leaks).count() {
            self.warnings.push(format!(
                "In {} the packets delivered, dropped and under way do not add up to those \
                 generated, so the drop causes are incomplete; see the column unaccounted.",
                count(leaking, "run")
            ));
        }
        let mut verdicts = runs.groups.iter().filter_map(|group| {
            let mut done = group.runs.iter().filter(|run| run.is_done()).peekable();
            let first = done.next()?;
            done.peek()?;
            Some(done.all(|run| run.values == first.values))
        });
        if verdicts.next() == Some(true) && verdicts.all(|same| same) {
            let advice = if runs.program.is_some() {
                " Does the program use --RngRun?"
            } else {
                ""
            };
            self.warnings
                .push(format!("Every seed gave the same results.{advice}"));
        }
    }
}

fn describe(runs: &Runs, group: &Group, run: &Run) -> String {
    let point = runs
        .parameters
        .iter()
        .zip(&group.point)
        .filter(|(_, value)| !value.is_empty());
    let point: String = point
        .map(|(name, value)| format!(", {name} = {value}"))
        .collect();
    format!("{}{point}, seed {}", group.series, run.seed)
}

fn build(((id, ns3, module), runs): ((&String, &String, &String), usize)) -> String {
    let known = [("ns-", ns3), ("aodv-gateway ", module)].into_iter();
    let known = known.filter(|(_, version)| !version.is_empty());
    let versions: String = known
        .map(|(name, version)| format!(", {name}{version}"))
        .collect();
    format!("{} by build {id}{versions}", count(runs, "run"))
}
