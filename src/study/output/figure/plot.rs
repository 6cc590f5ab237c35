//! Curves with their intervals, cut off at the ends of the axis.

use plotters::prelude::*;

use super::axis::Axis;
use super::marks::Pen;
use super::{Area, Drawn, PT, Place};
use crate::study::output::chart::{Along, Chart, Curve, Dot};

/// How many markers a line of many points has.
const MARKERS: usize = 6;

/// The part of a figure that is inside its axes.
pub struct Plot<'a, 'b> {
    area: &'a Area<'b>,
    axes: &'a Cartesian2d<Axis, Axis>,
    sideways: bool,
    /// The ends of the chart's y.
    low: f64,
    high: f64,
}

impl<'a, 'b> Plot<'a, 'b> {
    pub fn new(area: &'a Area<'b>, axes: &'a Cartesian2d<Axis, Axis>, sideways: bool) -> Self {
        let span = if sideways {
            axes.get_x_range()
        } else {
            axes.get_y_range()
        };
        Self {
            area,
            axes,
            sideways,
            low: span.start,
            high: span.end,
        }
    }

    /// How far `x` is along the page, or down it.
    pub fn along(&self, x: f64) -> i32 {
        match self.sideways {
            true => self.axes.translate(&(self.low, x)).1,
            false => self.axes.translate(&(x, self.low)).0,
        }
    }

    fn place(&self, along: i32, y: f64) -> Place {
        let y = y.clamp(self.low, self.high);
        match self.sideways {
            true => (self.axes.translate(&(y, 0.0)).0, along),
            false => (
                along,
                self.axes.translate(&(self.axes.get_x_range().start, y)).1,
            ),
        }
    }

    fn holds(&self, y: f64) -> bool {
        (self.low..=self.high).contains(&y)
    }

    /// Adds the places where a path leaves or enters the plot. Plotters would move a place that
    /// lies outside to the edge, and so give its line a false slope.
    fn with_crossings(&self, path: impl Iterator<Item = (i32, f64)>) -> Vec<(i32, f64)> {
        let mut all: Vec<(i32, f64)> = Vec::new();
        for (x, y) in path {
            if let Some(&(x0, y0)) = all.last() {
                let edges = if y0 < y {
                    [self.low, self.high]
                } else {
                    [self.high, self.low]
                };
                let crossed = edges
                    .into_iter()
                    .filter(|edge| y0.min(y) < *edge && *edge < y0.max(y));
                let shift = |edge: f64| (f64::from(x - x0) * (edge - y0) / (y - y0)).round() as i32;
                all.extend(crossed.map(|edge| (x0 + shift(edge), edge)));
            }
            all.push((x, y));
        }
        all
    }

    pub fn draw(&self, chart: &Chart) -> Drawn {
        let curves = || chart.curves.iter().enumerate();
        for (_, curve) in curves().filter(|_| chart.along == Along::Line) {
            self.band(curve)?;
        }
        for (at, curve) in curves() {
            let (pen, shift) = (Pen::of(curve), self.shift(chart, at));
            let along = |dot: &Dot| self.along(dot.x) + shift;
            let is_joined = matches!(chart.along, Along::Points | Along::Line);
            let every = curve.dots.len().div_ceil(MARKERS).max(1);
            // A line stops at a dot that has no value.
            for stretch in curve.dots.split(|dot| dot.y.is_none()) {
                let path = stretch.iter().filter_map(|dot| Some((along(dot), dot.y?)));
                let path = self.with_crossings(path.filter(|_| is_joined));
                for piece in path
                    .split(|(_, y)| !self.holds(*y))
                    .filter(|piece| piece.len() > 1)
                {
                    pen.line(
                        self.area,
                        piece.iter().map(|&(x, y)| self.place(x, y)).collect(),
                    )?;
                }
                for (index, dot) in stretch.iter().enumerate() {
                    if chart.along != Along::Line || stretch.len() == 1 {
                        self.error_bar(pen, along(dot), dot)?;
                    } else if index % every != at * every / chart.curves.len() {
                        continue;
                    }
                    if let Some(y) = dot.y.filter(|y| self.holds(*y)) {
                        pen.marker(self.area, self.place(along(dot), y))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Curves stand a little apart, or their error bars would hide each other.
    fn shift(&self, chart: &Chart, curve: usize) -> i32 {
        let curves = chart.curves.len() as i32;
        let gaps = chart.curves[curve].dots.windows(2);
        let gap = gaps
            .map(|two| self.along(two[1].x) - self.along(two[0].x))
            .min();
        let step = match chart.along {
            Along::Points => (gap.unwrap_or(i32::MAX) / 4 / curves).min(3 * PT / 2),
            Along::Names(_) => (gap.unwrap_or(0) * 5 / 6 / curves).min(8 * PT),
            Along::Curves | Along::Line => 0,
        };
        step * (2 * curve as i32 + 1 - curves) / 2
    }

    /// An end that lies outside the plot has no cap.
    fn error_bar(&self, pen: Pen, x: i32, dot: &Dot) -> Drawn {
        let seen = |[low, high]: &[f64; 2]| low < high && *low < self.high && self.low < *high;
        let Some(ends) = dot.ends().filter(seen) else {
            return Ok(());
        };
        let cap = |y: f64| {
            let half = if self.holds(y) { 3 * PT / 2 } else { 0 };
            [x, x - half, x + half, x].map(|x| self.place(x, y))
        };
        let stroke = pen.colour().stroke_width(if pen.published { 4 } else { 5 });
        self.area
            .draw(&PathElement::new(ends.map(cap).concat(), stroke))
    }

    fn band(&self, curve: &Curve) -> Drawn {
        let stretches = curve.dots.split(|dot| dot.y.is_none());
        for stretch in stretches.filter(|dots| dots.iter().any(|dot| dot.margin.is_some())) {
            let edge = |end: usize| {
                stretch
                    .iter()
                    .filter_map(move |dot| Some((self.along(dot.x), dot.ends()?[end])))
            };
            let outline = self.with_crossings(edge(0).chain(edge(1).rev()));
            let outline = Vec::from_iter(outline.into_iter().map(|(x, y)| self.place(x, y)));
            self.area
                .draw(&Polygon::new(outline, Pen::of(curve).colour().mix(0.16)))?;
        }
        Ok(())
    }
}
