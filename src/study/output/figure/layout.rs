//! Where the plot, the legend and the titles of a figure stand.

use plotters::coord::ranged1d::Ranged;
use plotters::style::{BLACK, RGBColor};

use super::axis::Axis;
use super::{GAP, LINE, PT, Place, SAMPLE, TICK, text_width};
use crate::study::output::chart::{Along, Chart, Curve};
use crate::study::output::format;

/// 8 cm, which the columns of the usual journals hold.
const WIDTH: i32 = 2268;
/// A page holds this with a caption.
const TALLEST: i32 = 490 * PT;
const LOWEST_PLOT: i32 = 50 * PT;

type Lines = Vec<String>;

pub struct Layout<'a> {
    pub size: Place,
    /// The room around the plot.
    pub left: i32,
    pub right: i32,
    pub top: i32,
    pub bottom: i32,
    pub across: Axis,
    pub up: Axis,
    /// Whether the chart's x runs down the page, to give its names room.
    pub sideways: bool,
    pub names: Vec<Lines>,
    pub legend: Vec<(&'a Curve, Lines, Place)>,
    pub side_title: Lines,
    /// The last lines of the figure.
    pub footer: Vec<(String, RGBColor)>,
}

fn wrap(text: &str, width: i32) -> Lines {
    format::wrap(text, |line| text_width(line) <= width)
}

fn widest<'a>(texts: impl IntoIterator<Item = &'a String>) -> i32 {
    texts
        .into_iter()
        .map(|text| text_width(text))
        .max()
        .unwrap_or(0)
}

fn deepest<'a>(all: impl IntoIterator<Item = &'a Lines>) -> i32 {
    all.into_iter().map(Vec::len).max().unwrap_or(1) as i32 * LINE
}

impl<'a> Layout<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        let units = |points: f64| (points * f64::from(PT)).round() as i32;
        let width = chart.look.width.map_or(WIDTH, units);
        let (names, sideways) = names(chart, width);
        let (side_title, footer) = titles(chart, sideways, width);
        let (legend, top) = legend(chart, width);
        let labels = if sideways { LINE } else { deepest(&names) };
        let bottom = 2 * TICK + labels + footer.len() as i32 * LINE + GAP;

        let rows = if sideways { names.len() as i32 } else { 0 };
        let usual = match sideways {
            true => (rows * (deepest(&names) + GAP).max(room_for_dots(chart)))
                .min(TALLEST - top - bottom),
            false => (width * 11 / 20).min(170 * PT),
        };
        let wanted = chart
            .look
            .height
            .map_or(usual, |all| units(all) - top - bottom);
        let height = wanted.max(rows * deepest(&names)).max(LOWEST_PLOT);
        let side_title = wrap(side_title, height + top.min(bottom));

        let ends = chart.dots().filter_map(|dot| dot.ends()).flatten();
        let mut y = Axis::around(ends, 0.05, chart.look.y_range, false);
        y.round_ticks(height / (15 * PT));
        let labels = match sideways {
            true => widest(names.iter().flatten()),
            false => widest(y.ticks.iter().map(|tick| &tick.1)),
        };
        let left = (side_title.len() as i32 * LINE + labels + 2 * TICK + GAP).min(width * 3 / 4);
        let length = width - left - 3 * GAP;
        let (across, up) = match sideways {
            true => (
                with_round_ticks(y, length),
                Axis::of_names(names.len(), true),
            ),
            false if names.is_empty() => (x_axis(chart, length), y),
            false => (Axis::of_names(names.len(), false), y),
        };
        let overhang =
            |(x, text): &(_, String)| across.map(x, (0, length)) + text_width(text) / 2 - length;
        Self {
            size: (width, top + height + bottom),
            right: across.ticks.last().map_or(0, overhang).max(0) + GAP,
            left,
            top,
            bottom,
            across,
            up,
            sideways,
            names,
            legend,
            side_title,
            footer,
        }
    }
}

/// The title beside the plot, and the lines beneath it.
fn titles(chart: &Chart, sideways: bool, width: i32) -> (&str, Vec<(String, RGBColor)>) {
    let Chart {
        x_label,
        y_label,
        caption,
        ..
    } = chart;
    let (side, foot, caption) = match sideways {
        // Its x label names the point, as a caption does.
        true if chart.along == Along::Curves => ("", y_label, x_label),
        true => (&**x_label, y_label, caption),
        false => (&**y_label, x_label, caption),
    };
    let mut footer = Vec::new();
    for (text, colour) in [
        (&**foot, BLACK),
        (caption, RGBColor(90, 90, 90)),
        (chart.warning.unwrap_or_default(), RGBColor(170, 30, 20)),
    ] {
        let lines = wrap(text, width - 2 * GAP).into_iter();
        footer.extend(lines.map(|line| (line, colour)));
    }
    (side, footer)
}

/// What the dots of one name take, side by side.
fn room_for_dots(chart: &Chart) -> i32 {
    let dots = if chart.along == Along::Curves {
        1
    } else {
        chart.curves.len()
    };
    dots as i32 * 4 * PT + GAP
}

/// Beneath the plot if each fits there on two lines, and else beside it.
fn names(chart: &Chart, width: i32) -> (Vec<Lines>, bool) {
    let names = chart.names().unwrap_or_default();
    let wrapped = |room: i32| Vec::from_iter(names.iter().map(|name| wrap(name, room)));
    let slot = (width - 50 * PT) / names.len().max(1) as i32;
    let words = names.iter().flat_map(|name| name.split(' '));
    let whole = words.map(text_width).all(|word| word <= slot - GAP);
    if names.is_empty()
        || whole && room_for_dots(chart) <= slot && deepest(&wrapped(slot - GAP)) <= 2 * LINE
    {
        return (wrapped(slot - GAP), false);
    }
    let narrow = wrapped(width * 2 / 5);
    match deepest(&narrow) * names.len() as i32 <= TALLEST * 3 / 4 {
        true => (narrow, true),
        false => (wrapped(width * 3 / 5), true),
    }
}

/// Ticks stand at the swept values if their labels have room.
fn x_axis(chart: &Chart, length: i32) -> Axis {
    let spare = if chart.along == Along::Line {
        0.02
    } else {
        0.06
    };
    let mut axis = Axis::around(
        chart.dots().map(|dot| dot.x),
        spare,
        chart.look.x_range,
        chart.log,
    );
    if chart.along == Along::Points {
        let dots = chart.curves.iter().take(1).flat_map(|curve| &curve.dots);
        axis.ticks_at(dots.map(|dot| dot.x));
        if !axis.thin(length) && axis.ticks.len() > 1 {
            return axis;
        }
    }
    with_round_ticks(axis, length)
}

fn with_round_ticks(mut axis: Axis, length: i32) -> Axis {
    for most in (6..=length / (22 * PT)).rev().chain([5]) {
        axis.round_ticks(most);
        if !axis.thin(length) {
            break;
        }
    }
    axis
}

/// In as many columns as fit, above the plot, where it can hide nothing; and where it ends.
fn legend(chart: &Chart, width: i32) -> (Vec<(&Curve, Lines, Place)>, i32) {
    let named = chart.curves.iter().filter(|_| chart.along != Along::Curves);
    let entries: Vec<_> = named
        .map(|curve| (curve, wrap(&curve.label(), width - SAMPLE - 4 * GAP)))
        .collect();
    let widths = |columns: usize| {
        let column = |at| {
            entries
                .iter()
                .skip(at)
                .step_by(columns)
                .flat_map(|entry| &entry.1)
        };
        Vec::from_iter((0..columns).map(|at| SAMPLE + 3 * GAP + widest(column(at))))
    };
    // Of those with the fewest rows, the narrowest.
    let fitting =
        (1..=entries.len()).filter(|&columns| widths(columns).iter().sum::<i32>() <= width);
    let columns = fitting
        .min_by_key(|&columns| entries.len().div_ceil(columns))
        .unwrap_or(1);
    let widths = widths(columns);
    let (mut placed, mut y) = (Vec::new(), GAP / 2);
    for row in entries.chunks(columns) {
        let mut x = (width - widths.iter().sum::<i32>()) / 2 + GAP;
        for ((curve, lines), width) in row.iter().zip(&widths) {
            placed.push((
                *curve,
                lines.clone(),
                (x, y + lines.len() as i32 * LINE / 2),
            ));
            x += width;
        }
        y += deepest(row.iter().map(|entry| &entry.1));
    }
    (placed, y + LINE / 2)
}
