//! What a run's JSON can hold beneath its totals: the series, and the distribution of delays.

use std::collections::BTreeMap;

use super::Resolved;
use super::concern::{Checked, Concern, refuse};
use super::report::defined;
use super::syntax::MAX_SECONDS;
use super::table::{choice, parameters};
use super::value::Kind::Number;
use crate::quantity::Unit;
use crate::scenario::bridge::ffi::Recording;
use crate::scenario::bridge::outcome::ffi::Outcome;

/// A table as its columns, by name. They are equally long; `None` is a figure without a value.
pub type Columns = BTreeMap<String, Vec<Option<f64>>>;

const DELAY_BINS_IN_DECADE: u32 = 20;
/// Keeps the JSON to some tens of megabytes.
const MOST_NUMBERS: f64 = 1e6;
const COMMON_COLUMNS: u32 = 15;
const COLUMNS_OF_A_GATEWAY: u32 = 3;

choice! {
    enum Kept {
        None = "none",
        Series = "series",
        Delays = "delays",
        All = "all",
    }
}

parameters! {
    struct Details {
        kept: Kept = "details", "none", Kept::KIND,
            "Adds the series, the distribution of delays or both to the JSON";
        interval: f64 = "series-interval", "1", Number(0.001, MAX_SECONDS, Unit::SECOND),
            "The time that a row of the series covers";
    }
}

impl Details {
    pub(super) fn keeps_series(&self) -> bool {
        matches!(self.kept, Kept::Series | Kept::All)
    }

    fn keeps_delays(&self) -> bool {
        matches!(self.kept, Kept::Delays | Kept::All)
    }

    pub(super) fn plan(&self) -> Recording {
        Recording {
            series_interval_ns: (self.interval * 1e9).round() as u64,
            keeps_series: self.keeps_series(),
            delay_bins_in_decade: if self.keeps_delays() {
                DELAY_BINS_IN_DECADE
            } else {
                0
            },
            ..Recording::default()
        }
    }

    pub(super) fn series(&self, outcome: &Outcome) -> Option<Columns> {
        let columns = outcome.series.iter().map(|column| {
            let values = column.values.iter().copied().map(defined);
            (column.name.clone(), values.collect())
        });
        self.keeps_series().then(|| columns.collect())
    }

    pub(super) fn delay_distribution(&self, outcome: &Outcome) -> Option<Columns> {
        let bins = &outcome.delay_bins;
        let counts: BTreeMap<_, _> = bins.iter().map(|bin| (bin.index, bin.packets)).collect();
        let span = bins.first().zip(bins.last());
        let (mut edges, mut packets, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        let mut so_far = 0;
        for index in span
            .into_iter()
            .flat_map(|(first, last)| first.index..=last.index)
        {
            let count = counts.get(&index).copied().unwrap_or(0);
            so_far += count;
            edges.push(Some(edge(index)));
            packets.push(Some(count as f64));
            shares.push(Some(so_far as f64 / outcome.totals.delivered as f64));
        }
        let columns = [("delay_ms", edges), ("packets", packets), ("share", shares)];
        self.keeps_delays().then(|| {
            columns
                .map(|(name, values)| (name.to_owned(), values))
                .into()
        })
    }
}

/// Rounded, so that the machines of a cluster agree on it whatever their `pow` does.
fn edge(index: i32) -> f64 {
    let exact = 10_f64.powf(f64::from(index) / f64::from(DELAY_BINS_IN_DECADE));
    format!("{exact:.11e}").parse().unwrap_or(exact)
}

impl Concern for Details {
    fn check(&self, settings: &Resolved) -> Checked {
        let general = settings.general();
        let rows = ((general.duration - general.warm_up) / self.interval).ceil();
        let columns = COMMON_COLUMNS + COLUMNS_OF_A_GATEWAY * settings.movement().gateways;
        let most_rows = (MOST_NUMBERS / f64::from(columns)).floor();
        if !self.keeps_series() || rows <= most_rows {
            return Ok(());
        }
        refuse(
            "series-interval",
            format!(
                "{} s makes {rows} rows of {columns} columns, too many for the JSON; allowed: \
                 {most_rows} rows, or any number with --series FILE.csv in place of details",
                self.interval
            ),
        )
    }
}
