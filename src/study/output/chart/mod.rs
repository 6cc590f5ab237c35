//! What goes into a figure, apart from how it is drawn.

mod details;
mod means;

use std::io::{self, Write};

pub use details::{delays, series};
pub use means::means;

use crate::study::analysis::{Analysis, SweepView};
use crate::study::file::{Kind, Limits, Look};
use crate::study::runs::{CsvWriter, number};
use crate::study::stats::Estimate;

/// An axis that goes further cannot be laid out without overflow.
const LARGEST: f64 = 1e290;

pub struct Chart {
    /// The coordinates that are fixed in it, where its sweep takes several.
    pub caption: String,
    pub x_label: String,
    pub y_label: String,
    pub along: Along,
    pub log: bool,
    pub curves: Vec<Curve>,
    /// Drawn in the figure itself, so that it cannot be copied without it.
    pub warning: Option<&'static str>,
    pub look: Look,
}

/// What lies along x.
#[derive(PartialEq)]
pub enum Along {
    /// Cases that stand at 0, 1, 2 and so on, and are not joined.
    Names(Vec<String>),
    /// The curves, of one dot each, which then need no legend.
    Curves,
    /// The swept values of a quantity.
    Points,
    /// So many values that the intervals make a band.
    Line,
}

pub struct Curve {
    /// Empty for published values that hold for all.
    pub routing: String,
    /// The same for a routing throughout the study.
    pub style: Option<usize>,
    pub published: bool,
    /// In the order of x.
    pub dots: Vec<Dot>,
}

/// In the units shown.
#[derive(Clone, Copy)]
pub struct Dot {
    pub x: f64,
    pub y: Option<f64>,
    pub margin: Option<f64>,
    n: usize,
}

impl Dot {
    fn new(x: f64, estimate: Estimate, scale: f64) -> Self {
        let shown = |value: Option<f64>| Some(value.filter(|_| fits(estimate))? * scale);
        Self {
            x,
            y: shown(estimate.mean()),
            margin: shown(estimate.margin()),
            n: estimate.n(),
        }
    }

    /// The ends of its interval; both are the mean if it has none.
    pub fn ends(self) -> Option<[f64; 2]> {
        let (y, margin) = (self.y?, self.margin.unwrap_or(0.0));
        Some([y - margin, y + margin])
    }
}

fn fits(estimate: Estimate) -> bool {
    let sizes = [estimate.mean(), estimate.margin()];
    !estimate.overflows() && sizes.into_iter().flatten().all(|size| size.abs() < LARGEST)
}

pub fn within(limits: Option<Limits>, value: f64) -> bool {
    let [low, high] = limits.unwrap_or_default();
    low.is_none_or(|low| low <= value) && high.is_none_or(|high| value <= high)
}

/// What the figures of one metric in one sweep share.
struct Subject<'a> {
    analysis: &'a Analysis<'a>,
    sweep: &'a SweepView<'a>,
    look: Look,
}

impl<'a> Subject<'a> {
    fn new(analysis: &'a Analysis, sweep: &'a SweepView, kind: Kind, key: &str) -> Self {
        let rules = analysis.study.map_or(&[][..], |study| &study.looks);
        Self {
            look: Look::of(rules, sweep.name, kind, key),
            analysis,
            sweep,
        }
    }

    /// The sweep's series that are shown, in the legend's order.
    fn shown(&self) -> Vec<usize> {
        let place = |name: &String| self.sweep.series.iter().position(|own| own == name);
        match &self.look.routings {
            Some(names) => names.iter().filter_map(place).collect(),
            None => (0..self.sweep.series.len()).collect(),
        }
    }

    fn curve(&self, routing: &str, published: bool, dots: Vec<Dot>) -> Curve {
        Curve {
            routing: routing.to_owned(),
            style: self.analysis.routings.get_index_of(routing),
            published,
            dots,
        }
    }
}

/// Takes each estimate of a figure, with the runs that are missing from it and those in which it
/// is undefined.
fn warning(all: &[(Estimate, usize, usize)]) -> Option<&'static str> {
    if all.iter().any(|(_, missing, _)| *missing > 0) {
        Some("Incomplete: some runs failed or have not run")
    } else if all.iter().any(|(estimate, ..)| !fits(*estimate)) {
        Some("Values too large to draw are left out")
    } else if all.iter().any(|(.., undefined)| *undefined > 0) {
        Some("Runs in which this is undefined are left out")
    } else {
        let most = all.iter().map(|(estimate, ..)| estimate.n()).max();
        (most == Some(1)).then_some("One seed: no intervals")
    }
}

impl Curve {
    pub fn label(&self) -> String {
        match (&*self.routing, self.published) {
            ("", _) => "published".to_owned(),
            (routing, true) => format!("{routing}, published"),
            (routing, false) => routing.to_owned(),
        }
    }
}

impl Chart {
    /// The labels of an axis that is no quantity.
    pub fn names(&self) -> Option<Vec<String>> {
        match &self.along {
            Along::Names(names) => Some(names.clone()),
            Along::Curves => Some(self.curves.iter().map(Curve::label).collect()),
            Along::Points | Along::Line => None,
        }
    }

    pub fn dots(&self) -> impl Iterator<Item = &Dot> {
        self.curves.iter().flat_map(|curve| &curve.dots)
    }

    /// A row for each dot.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = CsvWriter::new(out);
        csv.cells([
            "routing", "source", "x", "n", "mean", "ci_low", "ci_high", "x_axis", "y_axis",
        ])?;
        csv.end_row()?;
        for curve in &self.curves {
            for dot in &curve.dots {
                let x = match &self.along {
                    Along::Names(names) => names[dot.x as usize].clone(),
                    Along::Curves => String::new(),
                    Along::Points | Along::Line => number(Some(dot.x)),
                };
                // A paper's lone value is a mean of runs that it does not count.
                let n = Some(dot.n).filter(|n| !curve.published || *n > 1);
                let [low, high] =
                    [0, 1].map(|end| dot.margin.and(dot.ends()).map(|ends| ends[end]));
                let source = if curve.published {
                    "published"
                } else {
                    "simulated"
                };
                csv.cells([&curve.routing, source, &x])?;
                csv.cells([n.map(|n| n as f64), dot.y, low, high].map(number))?;
                csv.cells([&self.x_label, &self.y_label])?;
                csv.end_row()?;
            }
        }
        csv.finish()
    }
}
