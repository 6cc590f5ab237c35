//! Columns that the built-in scenario's table may lack, and whose cells follow from the others.

use super::{Run, Runs, metric_order};
use crate::study::metric::{Metric, TALLIES};

/// The metrics that have no value in a run that delivered nothing.
const NEED_DELIVERY: [&str; 5] = [
    "delay_ms",
    "nco",
    "delay_median_ms",
    "delay_p95_ms",
    "fairness",
];

impl Runs {
    /// Puts back the columns that were dropped for being empty, where the counts show that they were.
    pub(super) fn restore_undefined(&mut self) {
        let is_zero = |key: &str| {
            let (column, runs) = (self.column(key), self.distinct());
            let mut done = runs.filter(|(_, run)| run.is_done());
            column.is_some() && done.all(|(_, run)| run.value(column) == Some(0.0))
        };
        let mut keys = Vec::new();
        if is_zero("delivered") {
            keys.extend(NEED_DELIVERY.map(str::to_owned));
        }
        let counts = self
            .metrics
            .iter()
            .filter(|key| key.starts_with("gateways."));
        let (idle, busy): (Vec<_>, Vec<_>) = counts
            .filter(|key| key.ends_with(".outbound"))
            .partition(|key| is_zero(key));
        keys.extend(idle.iter().map(|key| key.replace("outbound", "delay_ms")));
        if busy.is_empty() && !idle.is_empty() {
            keys.push("gateway_delay_ms".to_owned());
        }
        if self.program.is_none() {
            keys.iter().for_each(|key| self.add_column(key));
        }
    }

    /// Gives a column to each cause of drops or kind of message that is `shown` but never occurred.
    ///
    /// A count that is absent becomes 0 only where the others add up to their total, so a column
    /// that was deleted from `runs.csv` does not come back as zeros.
    pub fn count_absent(&mut self, shown: &[Metric]) {
        if self.program.is_some() {
            return;
        }
        for tally in TALLIES {
            for metric in shown.iter().filter(|metric| tally.has(&metric.key)) {
                self.add_column(&metric.key);
            }
            let total = self.column(tally.total);
            let is_part = |at: &usize| tally.part(&self.metrics[*at]).is_some();
            let parts: Vec<_> = (0..self.metrics.len()).filter(is_part).collect();
            for run in self.done_mut() {
                let sum = parts.iter().filter_map(|&at| run.values[at]).sum();
                if run.value(total) == Some(sum) {
                    for &at in &parts {
                        run.values[at].get_or_insert(0.0);
                    }
                }
            }
        }
    }

    fn add_column(&mut self, key: &str) {
        let order = metric_order(key);
        if let Err(at) = self
            .metrics
            .binary_search_by_key(&order, |own| metric_order(own))
        {
            self.metrics.insert(at, key.to_owned());
            self.done_mut().for_each(|run| run.values.insert(at, None));
        }
    }

    pub(super) fn done_mut(&mut self) -> impl Iterator<Item = &mut Run> {
        let runs = self.groups.iter_mut().flat_map(|group| &mut group.runs);
        runs.filter(|run| run.is_done())
    }
}
