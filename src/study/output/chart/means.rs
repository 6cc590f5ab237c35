//! A metric's means over the points of a sweep.

use indexmap::{IndexMap, IndexSet};

use super::{Along, Chart, Curve, Dot, LARGEST, Subject, warning, within};
use crate::quantity::{self, Unit};
use crate::scenario;
use crate::study::analysis::{Analysis, Measure, SweepView};
use crate::study::file::{Kind, LABEL, split_suffix};
use crate::study::metric::Metric;
use crate::study::stats::Estimate;

/// Axis labels of the scenario's parameters, with the unit of a bare number.
const AXES: [(&str, &str, &str); 15] = [
    ("nodes", "Mobile nodes", ""),
    ("gateways", "Gateways", ""),
    ("sources", "Sources", ""),
    ("speed", "Maximum speed", "m/s"),
    ("gateway-speed", "Maximum speed of gateways", "m/s"),
    ("pause", "Pause time", "s"),
    ("duration", "Duration", "s"),
    ("range", "Radio range", "m"),
    ("data-rate", "Data rate", "Mb/s"),
    ("packet-size", "Packet size", "bytes"),
    ("source-rate", "Load of a source", "packets/s"),
    ("uplink-rate", "Uplink rate", ""),
    ("uplink-delay", "Uplink delay", "ms"),
    ("AdvertisementInterval", "Advertisement interval", "s"),
    ("AdvertisementZone", "Advertisement zone", "hops"),
];

/// The points of one figure, in the order of its ticks.
struct Panel {
    caption: String,
    points: Vec<usize>,
    labels: Vec<String>,
}

pub fn means(
    analysis: &Analysis,
    sweep: &SweepView,
    metric: &Metric,
    measures: &[Measure],
) -> Vec<Chart> {
    let source = Source {
        subject: Subject::new(analysis, sweep, Kind::Means, &metric.key),
        built_in: analysis.runs.program.is_none(),
        sweep,
        metric,
        measures,
    };
    panels(sweep)
        .into_iter()
        .map(|panel| source.chart(panel))
        .collect()
}

/// A grid takes a figure for each combination of its other coordinates. Any other set of points
/// takes one, along the first coordinate if that tells them apart.
fn panels(sweep: &SweepView) -> Vec<Panel> {
    let all: Vec<_> = (0..sweep.points.len()).collect();
    let x = |point: usize| sweep.points[point].first().copied().unwrap_or_default();
    let panel = |caption, points: Vec<usize>, label: &dyn Fn(usize) -> String| Panel {
        labels: points.iter().map(|&point| label(point)).collect(),
        caption,
        points,
    };
    let places = all
        .iter()
        .map(|&point| x(point))
        .collect::<IndexSet<_>>()
        .len();
    if places == all.len() {
        return vec![panel(String::new(), all, &|point| x(point).to_owned())];
    }
    let mut groups: IndexMap<String, Vec<usize>> = IndexMap::new();
    for &point in &all {
        groups
            .entry(sweep.describe(point, 1))
            .or_default()
            .push(point);
    }
    if groups.len() * places != all.len() {
        return vec![panel(String::new(), all, &|point| {
            sweep.points[point].join(", ")
        })];
    }
    let groups = groups.into_iter();
    groups
        .map(|(caption, points)| panel(caption, points, &|point| x(point).to_owned()))
        .collect()
}

/// The numbers in `500ms`, `2s` and their unit, if all measure one thing. `bare` is the unit of a
/// number without one.
fn quantities(labels: &[String], bare: Option<Unit>) -> Option<(Vec<f64>, String)> {
    let (numbers, unit) = with_one_suffix(labels).or_else(|| {
        let (numbers, unit) = quantity::scale(labels.iter().map(String::as_str), bare)?;
        Some((
            numbers,
            unit.map(|unit| unit.to_string()).unwrap_or_default(),
        ))
    })?;
    let drawable = numbers.iter().all(|number| number.abs() < LARGEST);
    drawable.then_some((numbers, unit))
}

/// This serves also for units that only the user's program knows, such as `dBm` or `%`.
fn with_one_suffix(labels: &[String]) -> Option<(Vec<f64>, String)> {
    let mut units = IndexSet::new();
    let mut numbers = Vec::new();
    for label in labels {
        let (digits, unit) = split_suffix(label);
        numbers.push(digits.parse().ok()?);
        units.insert(unit);
    }
    (units.len() == 1).then(|| (numbers, units[0].to_owned()))
}

struct Source<'a> {
    subject: Subject<'a>,
    built_in: bool,
    sweep: &'a SweepView<'a>,
    metric: &'a Metric,
    measures: &'a [Measure<'a>],
}

impl<'a> Source<'a> {
    fn chart(&self, panel: Panel) -> Chart {
        let axis = self
            .sweep
            .coordinates
            .first()
            .filter(|name| **name != LABEL);
        let bare = |name| scenario::unit_of(name).filter(|_| self.built_in);
        let numbers = axis.and_then(|name| quantities(&panel.labels, bare(name)));
        let look = self.subject.look.clone();
        let mut places: Vec<_> = (0..).map(f64::from).zip(panel.points.clone()).collect();
        let mut x_label = self.x_label(&panel, numbers.as_ref().map(|(_, unit)| &**unit));
        let along = match numbers {
            _ if places.len() == 1 => {
                x_label = self.sweep.describe(panel.points[0], 0);
                Along::Curves
            }
            Some((numbers, _)) => {
                places = numbers.into_iter().zip(panel.points).collect();
                places.retain(|(x, _)| within(look.x_range, *x));
                places.sort_by(|a, b| a.0.total_cmp(&b.0));
                Along::Points
            }
            None => Along::Names(panel.labels),
        };
        let mut curves = self.curves(&places);
        if along == Along::Curves {
            (0..)
                .zip(&mut curves)
                .for_each(|(at, curve)| curve.dots[0].x = f64::from(at));
        }
        let shown = self.subject.shown();
        let cells = places
            .iter()
            .flat_map(|place| shown.iter().map(|&at| (place.1, at)));
        let measures = cells.filter_map(|(point, at)| self.measure(point, at));
        let all = Vec::from_iter(measures.map(|one| (one.estimate, one.missing, one.undefined)));
        Chart {
            caption: panel.caption,
            x_label,
            y_label: self.metric.heading(),
            along,
            log: self.sweep.spec.is_some_and(|spec| spec.x_log)
                && places.iter().all(|place| place.0 > 0.0),
            curves,
            warning: warning(&all),
            look,
        }
    }

    fn x_label(&self, panel: &Panel, unit: Option<&str>) -> String {
        let Some(&name) = self.sweep.coordinates.first() else {
            return String::new();
        };
        if panel.labels[0] != self.sweep.points[panel.points[0]][0] {
            return self.sweep.coordinates.join(", ");
        }
        if let Some(label) = self.sweep.spec.and_then(|spec| spec.x_label.clone()) {
            return label;
        }
        let known = AXES.iter().find(|axis| self.built_in && axis.0 == name);
        let (label, usual) = known.map_or((name, ""), |axis| (axis.1, axis.2));
        match unit.map(|unit| if unit.is_empty() { usual } else { unit }) {
            _ if name == LABEL => String::new(),
            None | Some("") => label.to_owned(),
            Some(unit) => format!("{label} ({})", unit.replace("bps", "b/s")),
        }
    }

    fn measure(&self, point: usize, series: usize) -> Option<&'a Measure<'a>> {
        self.measures
            .get(self.sweep.cells.get_index_of(&(point, series))?)
    }

    /// `places` are each an x and its point.
    fn curves(&self, places: &[(f64, usize)]) -> Vec<Curve> {
        let dots = |estimate: &dyn Fn(usize) -> Option<Estimate>| {
            let dot = |&(x, point): &(f64, usize)| {
                Dot::new(
                    x,
                    estimate(point).unwrap_or(Estimate::Empty),
                    self.metric.scale(),
                )
            };
            Vec::from_iter(places.iter().map(dot))
        };
        let published = |name: Option<&str>| {
            let dots =
                dots(&|point| Some(self.sweep.published(&self.metric.key, point, name)?.value));
            let wanted = self.subject.look.published != Some(false)
                && dots.iter().any(|dot| dot.y.is_some());
            wanted.then(|| self.subject.curve(name.unwrap_or_default(), true, dots))
        };
        let mut curves = Vec::new();
        for series in self.subject.shown() {
            let name = self.sweep.series[series];
            let dots = dots(&|point| Some(self.measure(point, series)?.estimate));
            curves.push(self.subject.curve(name, false, dots));
            curves.extend(published(Some(name)));
        }
        curves.extend(published(None));
        curves
    }
}
