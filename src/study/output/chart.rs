//! What goes into a figure, apart from how it is drawn.

use indexmap::{IndexMap, IndexSet};

use crate::quantity::{self, Unit};
use crate::scenario;
use crate::study::analysis::{Analysis, Measure, SweepView};
use crate::study::file::LABEL;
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

/// An axis that goes further cannot be laid out without overflow.
const LARGEST: f64 = 1e290;

pub struct Chart {
    /// The coordinates that are fixed in it, where its sweep takes several.
    pub caption: String,
    pub x_label: String,
    pub y_label: String,
    /// Each place along x, with its label.
    pub ticks: Vec<(f64, String)>,
    /// Whether x is a quantity, so that points may be joined.
    pub continuous: bool,
    pub curves: Vec<Curve>,
    /// Drawn in the figure itself, so that it cannot be copied without it.
    pub warning: Option<&'static str>,
}

pub struct Curve {
    /// Empty where the ticks name the routings.
    pub label: String,
    /// The same for a routing throughout the study; `None` for no routing in particular.
    pub style: Option<usize>,
    pub published: bool,
    /// One for each tick, in the unit shown.
    pub dots: Vec<Option<Dot>>,
}

#[derive(Clone, Copy)]
pub struct Dot {
    pub y: f64,
    pub margin: Option<f64>,
}

/// The points of one figure, in the order of its ticks.
struct Panel {
    caption: String,
    points: Vec<usize>,
    labels: Vec<String>,
}

pub fn charts(
    analysis: &Analysis,
    sweep: &SweepView,
    metric: &Metric,
    measures: &[Measure],
) -> Vec<Chart> {
    let all = analysis.sweeps.iter().flat_map(|sweep| &sweep.series);
    let source = Source {
        styles: all.copied().collect(),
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
        let digits = label.trim_end_matches(|c: char| c.is_alphabetic() || " /%".contains(c));
        numbers.push(digits.parse().ok()?);
        units.insert(label[digits.len()..].trim());
    }
    (units.len() == 1).then(|| (numbers, units[0].to_owned()))
}

/// A long fraction is cut to six digits, as a change of unit may give 0.16666666666666666.
fn tick_label(x: f64) -> String {
    let exact = x.to_string();
    match format!("{x:.5e}").parse::<f64>() {
        Ok(rounded) if exact.len() > 12 && x.abs() < 1e6 => rounded.to_string(),
        _ => exact,
    }
}

fn fits(estimate: Estimate) -> bool {
    let sizes = [estimate.mean(), estimate.margin()];
    !estimate.overflows() && sizes.into_iter().flatten().all(|size| size.abs() < LARGEST)
}

struct Source<'a> {
    styles: IndexSet<&'a str>,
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
        let mut places: Vec<_> = (0..)
            .map(f64::from)
            .zip(panel.labels.clone())
            .zip(&panel.points)
            .collect();
        if let Some((numbers, _)) = &numbers {
            let log =
                self.sweep.spec.is_some_and(|spec| spec.x_log) && numbers.iter().all(|x| *x > 0.0);
            for ((tick, _), x) in places.iter_mut().zip(numbers) {
                *tick = (if log { x.ln() } else { *x }, tick_label(*x));
            }
            places.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        }
        let (ticks, points): (Vec<_>, Vec<usize>) = places.into_iter().unzip();
        let mut chart = Chart {
            x_label: self.x_label(&panel, numbers.as_ref().map(|(_, unit)| &**unit)),
            y_label: self.metric.heading(),
            continuous: numbers.is_some() && points.len() > 1,
            curves: self.curves(&points),
            warning: self.warning(&points),
            caption: panel.caption.clone(),
            ticks,
        };
        if points.len() == 1 {
            chart.x_label = self.sweep.describe(points[0], 0);
            chart.spread_routings();
        }
        chart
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

    fn curves(&self, points: &[usize]) -> Vec<Curve> {
        let scale = self.metric.scale();
        let dot = |estimate: Estimate| {
            Some(Dot {
                y: estimate.mean().filter(|_| fits(estimate))? * scale,
                margin: estimate.margin().map(|margin| margin * scale),
            })
        };
        let style = |name: Option<&str>| self.styles.get_index_of(name?);
        let published = |name: Option<&str>| {
            let value =
                |&point: &usize| dot(self.sweep.published(&self.metric.key, point, name)?.value);
            let dots: Vec<_> = points.iter().map(value).collect();
            dots.iter().any(Option::is_some).then(|| Curve {
                label: name.map_or("published".to_owned(), |name| format!("{name}, published")),
                style: style(name),
                published: true,
                dots,
            })
        };
        let mut curves = Vec::new();
        for (series, &name) in self.sweep.series.iter().enumerate() {
            curves.push(Curve {
                label: name.to_owned(),
                style: style(Some(name)),
                published: false,
                dots: points
                    .iter()
                    .map(|&point| dot(self.measure(point, series)?.estimate))
                    .collect(),
            });
            curves.extend(published(Some(name)));
        }
        curves.extend(published(None));
        curves
    }

    fn warning(&self, points: &[usize]) -> Option<&'static str> {
        let series = 0..self.sweep.series.len();
        let cells = points
            .iter()
            .flat_map(|&point| series.clone().map(move |at| (point, at)));
        let measures: Vec<_> = cells
            .filter_map(|(point, at)| self.measure(point, at))
            .collect();
        if measures.iter().any(|measure| measure.missing > 0) {
            Some("Incomplete: some runs failed or have not run")
        } else if measures.iter().any(|measure| !fits(measure.estimate)) {
            Some("Values too large to draw are left out")
        } else if measures.iter().any(|measure| measure.undefined > 0) {
            Some("Runs in which this is undefined are left out")
        } else if measures.iter().all(|measure| measure.estimate.n() == 1) {
            Some("One seed: no intervals")
        } else {
            None
        }
    }
}

impl Chart {
    /// With one point, the routings themselves go along the x axis and need no legend.
    fn spread_routings(&mut self) {
        let labels = self
            .curves
            .iter_mut()
            .map(|curve| std::mem::take(&mut curve.label));
        self.ticks = (0..).map(f64::from).zip(labels).collect();
        for (place, curve) in self.curves.iter_mut().enumerate() {
            let dot = curve.dots[0];
            curve.dots = (0..self.ticks.len())
                .map(|at| dot.filter(|_| at == place))
                .collect();
        }
    }
}
