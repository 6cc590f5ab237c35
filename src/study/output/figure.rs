//! Draws a chart as SVG, at the size of a paper's column.

use std::ops::Range;

use plotters::coord::ranged1d::{BoldPoints, Ranged};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{Chart, Curve};
use super::format;
use super::marks::{Area, Drawn, Pen, Place, ZOOM};
use crate::study::error::{Error, Result};

const WIDTH: i32 = 520 * ZOOM;
const PLOT_HEIGHT: i32 = 270 * ZOOM;
const GAP: i32 = 6 * ZOOM;
const TEXT: i32 = 14 * ZOOM;
const LINE: i32 = 18 * ZOOM;
/// The piece of line beside a name in the legend.
const SAMPLE: i32 = 34 * ZOOM;
const GREY: RGBColor = RGBColor(90, 90, 90);

pub fn svg(chart: &Chart) -> Result<String> {
    let layout = Layout::new(chart);
    let mut svg = String::new();
    let area =
        SVGBackend::with_string(&mut svg, (WIDTH as u32, layout.height as u32)).into_drawing_area();
    let drawn = layout.draw(&area).and_then(|()| area.present());
    drawn.map_err(|error| Error::Refused(format!("cannot draw {}: {error}", chart.y_label)))?;
    drop(area);
    let size = |zoom| {
        format!(
            "width=\"{}\" height=\"{}\"",
            WIDTH / zoom,
            layout.height / zoom
        )
    };
    // XML has no way to write these, and plotters lets them through.
    svg.retain(|c| c == '\n' || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}')));
    Ok(svg.replacen(&size(1), &size(ZOOM), 1))
}

/// An estimate, since the viewer chooses the font.
fn text_width(text: &str) -> i32 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | ':' | '-' | '(' | ')' => 32,
        'm' | 'w' | 'A'..='Z' => 75,
        '\u{2e80}'.. => 100,
        _ => 56,
    };
    text.chars().map(width).sum::<i32>() * TEXT / 100
}

fn wrap(text: &str, width: i32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_inclusive([' ', '-', '/']) {
        match lines.last_mut() {
            Some(line) if text_width(line) + text_width(word.trim_end()) <= width => *line += word,
            _ => lines.push(word.to_owned()),
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

fn font(size: i32, colour: RGBColor, across: HPos) -> TextStyle<'static> {
    // Plotters divides a font's size by 1.24.
    let font = ("Helvetica, Arial, sans-serif", f64::from(size) * 1.24).into_font();
    font.color(&colour).pos(Pos::new(across, VPos::Center))
}

fn padded(values: impl Iterator<Item = f64>, share: f64) -> Range<f64> {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    match values.fold((f64::INFINITY, f64::NEG_INFINITY), widen) {
        (low, high) if !(high - low).is_finite() => 0.0..1.0,
        // Plotters cannot divide a narrower range into ticks.
        (low, high) if low.abs().max(high.abs()) < 1e-290 => -1.0..1.0,
        (low, high) if high - low <= 1e-9 * high.abs() => {
            low - low.abs() / 10.0..high + high.abs() / 10.0
        }
        (low, high) => low - (high - low) * share..high + (high - low) * share,
    }
}

struct Layout<'a> {
    chart: &'a Chart,
    x: RangedCoordf64,
    y: RangedCoordf64,
    y_ticks: Vec<(f64, String)>,
    y_label: Vec<String>,
    /// The lines of each tick's label; too wide for that, one line turned upright.
    x_ticks: Vec<Vec<String>>,
    upright: bool,
    legend: Vec<(&'a Curve, Place)>,
    left: i32,
    right: i32,
    top: i32,
    bottom: i32,
    /// The lines beneath the ticks, and where they begin.
    footer: Vec<(String, RGBColor)>,
    footer_top: i32,
    height: i32,
}

impl<'a> Layout<'a> {
    fn new(chart: &'a Chart) -> Self {
        let dots = chart
            .curves
            .iter()
            .flat_map(|curve| curve.dots.iter().flatten());
        let ends =
            dots.flat_map(|dot| [-1.0, 1.0].map(|side| dot.y + side * dot.margin.unwrap_or(0.0)));
        let y = RangedCoordf64::from(padded(ends, 0.06));
        let y_ticks = y_ticks(&y);
        let y_label = wrap(&chart.y_label, PLOT_HEIGHT);
        let widest = y_ticks
            .iter()
            .map(|(_, text)| text_width(text))
            .max()
            .unwrap_or(0);
        let (left, right) = (
            y_label.len() as i32 * LINE + widest + 4 * GAP,
            WIDTH - 2 * GAP,
        );

        let slot = (right - left) / chart.ticks.len().max(1) as i32;
        let room = if chart.continuous { WIDTH } else { slot - GAP };
        let x_ticks: Vec<_> = chart
            .ticks
            .iter()
            .map(|(_, text)| wrap(text, room))
            .collect();
        let upright =
            !chart.continuous && x_ticks.iter().flatten().any(|line| text_width(line) > slot);
        let depths = chart
            .ticks
            .iter()
            .zip(&x_ticks)
            .map(|((_, text), lines)| match upright {
                true => text_width(text),
                false => lines.len() as i32 * LINE,
            });
        let legend = legend(chart, left);
        let top = legend
            .last()
            .map_or(2 * GAP, |(_, (_, y))| y + LINE / 2 + GAP);
        let footer_top = top + PLOT_HEIGHT + 2 * GAP + depths.max().unwrap_or(0);
        let footer = footer(chart, right - left);
        Self {
            x: RangedCoordf64::from(match chart.continuous {
                true => padded(chart.ticks.iter().map(|(x, _)| *x), 0.06),
                false => -0.5..chart.ticks.len() as f64 - 0.5,
            }),
            bottom: top + PLOT_HEIGHT,
            height: (footer_top + footer.len() as i32 * LINE + GAP) / ZOOM * ZOOM,
            chart,
            y,
            y_ticks,
            y_label,
            x_ticks,
            upright,
            legend,
            left,
            right,
            top,
            footer,
            footer_top,
        }
    }

    fn across(&self, x: f64) -> i32 {
        self.x.map(&x, (self.left, self.right))
    }

    fn up(&self, y: f64) -> i32 {
        self.y.map(&y, (self.bottom, self.top))
    }

    fn draw(&self, area: &Area) -> Drawn {
        area.fill(&WHITE)?;
        self.draw_y_axis(area)?;
        self.draw_x_axis(area)?;
        let axes = [
            (self.left, self.top),
            (self.left, self.bottom),
            (self.right, self.bottom),
        ];
        area.draw(&PathElement::new(axes, BLACK.stroke_width(4)))?;
        for &(curve, (x, y)) in &self.legend {
            if self.chart.continuous {
                pen(curve).line(area, vec![(x, y), (x + SAMPLE, y)])?;
            }
            pen(curve).marker(area, (x + SAMPLE / 2, y))?;
            area.draw_text(
                &curve.label,
                &font(TEXT, BLACK, HPos::Left),
                (x + SAMPLE + GAP, y),
            )?;
        }
        let mut curves = self.chart.curves.iter().enumerate();
        curves.try_for_each(|(at, curve)| self.draw_curve(area, curve, self.shift(at)))
    }

    fn draw_y_axis(&self, area: &Area) -> Drawn {
        for (value, text) in &self.y_ticks {
            let y = self.up(*value);
            let grid = RGBColor(225, 225, 225).stroke_width(3);
            area.draw(&PathElement::new([(self.left, y), (self.right, y)], grid))?;
            area.draw(&PathElement::new(
                [(self.left - 4 * ZOOM, y), (self.left, y)],
                BLACK.stroke_width(4),
            ))?;
            area.draw_text(
                text,
                &font(TEXT, BLACK, HPos::Right),
                (self.left - GAP - ZOOM, y),
            )?;
        }
        let turned = font(TEXT, BLACK, HPos::Center).transform(FontTransform::Rotate270);
        for (row, line) in (0..).zip(&self.y_label) {
            area.draw_text(
                line,
                &turned,
                (2 * GAP + row * LINE, (self.top + self.bottom) / 2),
            )?;
        }
        Ok(())
    }

    /// Ticks stand where there are points, and a label that would touch the last is left out.
    fn draw_x_axis(&self, area: &Area) -> Drawn {
        let (mut free, below) = (i32::MIN, self.bottom + GAP);
        for ((value, text), lines) in self.chart.ticks.iter().zip(&self.x_ticks) {
            let x = self.across(*value);
            let tick = [(x, self.bottom), (x, self.bottom + 4 * ZOOM)];
            area.draw(&PathElement::new(tick, BLACK.stroke_width(4)))?;
            let half = if self.upright {
                TEXT / 2
            } else {
                text_width(text) / 2 + ZOOM
            };
            if (self.chart.continuous || self.upright) && x - half < free {
                continue;
            }
            free = x + half;
            if self.upright {
                let turned = font(TEXT, BLACK, HPos::Right).transform(FontTransform::Rotate270);
                area.draw_text(text, &turned, (x, below + ZOOM))?;
                continue;
            }
            for (row, line) in (0..).zip(lines) {
                area.draw_text(
                    line,
                    &font(TEXT, BLACK, HPos::Center),
                    (x, below + row * LINE + LINE / 2),
                )?;
            }
        }
        for (row, (line, colour)) in (0..).zip(&self.footer) {
            let place = (
                (self.left + self.right) / 2,
                self.footer_top + row * LINE + LINE / 3,
            );
            area.draw_text(line, &font(TEXT, *colour, HPos::Center), place)?;
        }
        Ok(())
    }

    /// Curves stand a little apart, or their error bars would hide each other.
    fn shift(&self, curve: usize) -> i32 {
        let curves = self.legend.len() as i32;
        let places = self.chart.ticks.windows(2);
        let gaps = places.map(|two| self.across(two[1].0) - self.across(two[0].0));
        let gap = gaps.min().unwrap_or(0);
        let step = match self.chart.continuous {
            _ if curves == 0 => return 0,
            true => (gap / 4 / curves).min(4 * ZOOM),
            false => (gap * 3 / 4 / curves).min(16 * ZOOM),
        };
        step * (2 * curve as i32 + 1 - curves) / 2
    }

    fn draw_curve(&self, area: &Area, curve: &Curve, shift: i32) -> Drawn {
        let dots = self.chart.ticks.iter().zip(&curve.dots);
        let dots: Vec<_> = dots
            .map(|((x, _), dot)| dot.map(|dot| (self.across(*x) + shift, dot)))
            .collect();
        // A line stops at a point that has no value.
        for stretch in dots.split(Option::is_none) {
            if self.chart.continuous && stretch.len() > 1 {
                let places = stretch
                    .iter()
                    .flatten()
                    .map(|(x, dot)| (*x, self.up(dot.y)));
                pen(curve).line(area, places.collect())?;
            }
        }
        for &(x, dot) in dots.iter().flatten() {
            if let Some(margin) = dot.margin {
                pen(curve).error_bar(area, x, self.up(dot.y - margin), self.up(dot.y + margin))?;
            }
            pen(curve).marker(area, (x, self.up(dot.y)))?;
        }
        Ok(())
    }
}

fn pen(curve: &Curve) -> Pen {
    Pen {
        style: curve.style,
        published: curve.published,
    }
}

fn y_ticks(axis: &RangedCoordf64) -> Vec<(f64, String)> {
    let values = axis.key_points(BoldPoints(9));
    let range = axis.range();
    let step = values
        .get(1)
        .map_or(range.end - range.start, |second| second - values[0]);
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let label =
        |value: f64| format::fixed(if value.abs() < step / 1e3 { 0.0 } else { value }, decimals);
    values
        .into_iter()
        .map(|value| (value, label(value)))
        .collect()
}

/// In columns above the plot, where it can hide nothing.
fn legend(chart: &Chart, left: i32) -> Vec<(&Curve, Place)> {
    let named: Vec<_> = chart
        .curves
        .iter()
        .filter(|curve| !curve.label.is_empty())
        .collect();
    let widest = named
        .iter()
        .map(|curve| text_width(&curve.label))
        .max()
        .unwrap_or(0);
    let width = SAMPLE + 3 * GAP + widest;
    let left = left.min(WIDTH - width).max(0);
    let columns = ((WIDTH - left) / width).max(1);
    let place = |at: i32| {
        (
            left + at % columns * width,
            GAP + LINE / 2 + at / columns * LINE,
        )
    };
    (0..)
        .zip(named)
        .map(|(at, curve)| (curve, place(at)))
        .collect()
}

fn footer(chart: &Chart, width: i32) -> Vec<(String, RGBColor)> {
    let texts = [
        (chart.x_label.as_str(), BLACK),
        (chart.caption.as_str(), GREY),
        (chart.warning.unwrap_or_default(), RGBColor(170, 30, 20)),
    ];
    let lines = |(text, colour)| {
        wrap(text, width)
            .into_iter()
            .map(move |line| (line, colour))
    };
    texts.into_iter().flat_map(lines).collect()
}
