//! The table of runs, arranged by sweep and reduced to estimates.

use indexmap::{IndexMap, IndexSet};

use super::file::{LABEL, Published, Study, Sweep};
use super::metric::{self, Metric};
use super::runs::{Detail, END, Group, Runs};
use super::stats::{ALPHA, Estimate, Paired, holm};

pub struct Analysis<'a> {
    pub title: &'a str,
    pub description: &'a str,
    pub runs: &'a Runs,
    /// Those that get figures and tables.
    pub metrics: Vec<Metric>,
    /// What is drawn over time, and whether the distribution of delays is.
    pub series: Vec<Metric>,
    pub delays: bool,
    pub study: Option<&'a Study>,
    /// Of all the sweeps.
    pub routings: IndexSet<&'a str>,
    pub sweeps: Vec<SweepView<'a>>,
}

pub struct SweepView<'a> {
    pub name: &'a str,
    /// What the study file says of it, if there is one.
    pub spec: Option<&'a Sweep>,
    /// The names of its coordinates, the x axis first.
    pub coordinates: Vec<&'a str>,
    pub points: Vec<Vec<&'a str>>,
    pub series: Vec<&'a str>,
    pub baseline: Option<usize>,
    /// By the index of the point and that of the series.
    pub cells: IndexMap<(usize, usize), &'a Group>,
    runs: &'a Runs,
}

/// One metric in one cell.
pub struct Measure<'a> {
    pub estimate: Estimate,
    /// Runs that failed or have not run.
    pub missing: usize,
    /// Runs that finished without a value for the metric.
    pub undefined: usize,
    /// Against the baseline, on the seeds for which both have a value.
    pub paired: Option<Paired>,
    pub p_holm: Option<f64>,
    pub published: Option<&'a Published>,
}

impl Measure<'_> {
    pub fn is_significant(&self) -> bool {
        self.p_holm.is_some_and(|p| p < ALPHA)
    }
}

impl<'a> Analysis<'a> {
    /// The numbers and their arrangement come from `runs` alone; `study` adds words and published
    /// values. An empty `metrics` stands for the usual ones.
    pub fn new(runs: &'a Runs, study: Option<&'a Study>, mut metrics: Vec<Metric>) -> Self {
        let built_in = runs.program.is_none();
        if metrics.is_empty() && built_in {
            metrics.extend(metric::USUAL.map(|key| Metric::new(key, true)));
        } else if metrics.is_empty() {
            let nested = runs.metrics.iter().all(|key| key.contains('.'));
            let keys = runs
                .metrics
                .iter()
                .filter(|key| nested || !key.contains('.'));
            metrics.extend(keys.map(|key| Metric::new(key, false)));
        }
        let mut sweeps: IndexMap<&str, Vec<&Group>> = IndexMap::new();
        for group in &runs.groups {
            sweeps.entry(&group.sweep).or_default().push(group);
        }
        let view = |groups: &Vec<&'a Group>| SweepView::new(runs, groups, study);
        let sweeps: Vec<_> = sweeps.values().map(view).collect();
        let kept = runs
            .columns_of(Detail::SERIES)
            .into_iter()
            .flatten()
            .filter(|key| *key != END);
        let kept = kept.map(|key| Metric::of_series(key, built_in));
        Self {
            series: study.map_or_else(|| kept.collect(), |study| study.series.clone()),
            delays: study.map_or(runs.columns_of(Detail::DELAYS).is_some(), |study| {
                study.delay_distribution
            }),
            routings: sweeps
                .iter()
                .flat_map(|sweep| sweep.series.clone())
                .collect(),
            study,
            title: study.map_or("Study", |study| &study.title),
            description: study.map_or("", |study| &study.description),
            runs,
            metrics,
            sweeps,
        }
    }
}

impl<'a> SweepView<'a> {
    fn new(runs: &'a Runs, groups: &[&'a Group], study: Option<&'a Study>) -> Self {
        let first = groups[0];
        let varied = |at: &usize| groups.iter().any(|group| !group.point[*at].is_empty());
        let mut columns: Vec<_> = (0..runs.parameters.len()).filter(varied).collect();
        columns.sort_by_key(|&at| runs.parameters[at] != first.axis);
        let (mut points, mut series) = (IndexSet::new(), IndexSet::new());
        let mut cells = IndexMap::new();
        for &group in groups {
            let point: Vec<_> = columns.iter().map(|&at| group.point[at].as_str()).collect();
            let place = (
                points.insert_full(point).0,
                series.insert_full(&*group.series).0,
            );
            cells.insert(place, group);
        }
        cells.sort_keys();
        let mut specs = study.into_iter().flat_map(|study| &study.sweeps);
        Self {
            name: &first.sweep,
            spec: specs.find(|sweep| sweep.name == first.sweep),
            coordinates: columns
                .iter()
                .map(|&at| runs.parameters[at].as_str())
                .collect(),
            points: points.into_iter().collect(),
            baseline: series.get_index_of(&*first.baseline),
            series: series.into_iter().collect(),
            cells,
            runs,
        }
    }

    pub fn title(&self) -> String {
        match self.spec.and_then(|spec| spec.title.clone()) {
            Some(title) => title,
            None if self.coordinates.is_empty() && self.name == "results" => "Results".to_owned(),
            None if self.coordinates.first() == Some(&LABEL) && self.name == LABEL => {
                "Results".to_owned()
            }
            None => format!("Sweep: {}", self.name),
        }
    }

    /// A point in words, leaving out its first `skip` coordinates.
    pub fn describe(&self, point: usize, skip: usize) -> String {
        let pairs = self.coordinates.iter().zip(&self.points[point]).skip(skip);
        let word = |(name, value): (&&str, &&str)| match *name {
            LABEL => (*value).to_owned(),
            _ => format!("{name} = {value}"),
        };
        pairs.map(word).collect::<Vec<_>>().join(", ")
    }

    /// A measure for each of [`Self::cells`]. Its comparisons are one family for Holm's correction.
    pub fn measure(&self, metric: &str) -> Vec<Measure<'a>> {
        let column = self.runs.column(metric);
        let one = |(&(point, series), group): (&(usize, usize), &&Group)| {
            let values: Vec<_> = group
                .runs
                .iter()
                .filter_map(|run| run.value(column))
                .collect();
            let done = group.runs.iter().filter(|run| run.is_done()).count();
            let baseline = self.baseline.filter(|baseline| *baseline != series);
            let baseline = baseline.and_then(|baseline| self.cells.get(&(point, baseline)));
            Measure {
                estimate: Estimate::of(&values),
                missing: group.runs.len() - done,
                undefined: done - values.len(),
                paired: baseline.map(|baseline| Paired::of(&pairs(baseline, group, column))),
                p_holm: None,
                published: self.published(metric, point, Some(self.series[series])),
            }
        };
        let mut measures: Vec<_> = self.cells.iter().map(one).collect();
        let family: Vec<_> = measures
            .iter()
            .filter_map(|m| m.paired)
            .map(|p| p.p())
            .collect();
        let compared = measures
            .iter_mut()
            .filter(|measure| measure.paired.is_some());
        for (measure, adjusted) in compared.zip(holm(&family)) {
            measure.p_holm = adjusted;
        }
        measures
    }

    pub fn published(
        &self,
        metric: &str,
        point: usize,
        series: Option<&str>,
    ) -> Option<&'a Published> {
        let here = |(name, value): &(String, String)| {
            let mut own = self.coordinates.iter().zip(&self.points[point]);
            own.any(|own| (*own.0, *own.1) == (name, value))
        };
        self.spec?.published.iter().find(|published| {
            published.metric == metric
                && published.series.as_deref() == series
                && published.coordinates.len() == self.coordinates.len()
                && published.coordinates.iter().all(here)
        })
    }
}

/// Matched by seed, never by position.
fn pairs(baseline: &Group, other: &Group, column: Option<usize>) -> Vec<(f64, f64)> {
    let pair = |run: &super::runs::Run| {
        let at = baseline
            .runs
            .binary_search_by_key(&run.seed, |run| run.seed)
            .ok()?;
        baseline.runs[at].value(column).zip(run.value(column))
    };
    other.runs.iter().filter_map(pair).collect()
}
