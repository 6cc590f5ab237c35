//! Draws a chart as SVG and from that as PDF, at the size at which it is printed.

mod axis;
mod font;
mod layout;
mod marks;
mod pdf;
mod plot;

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{Along, Chart};
use crate::study::error::{Error, Result};
use layout::Layout;
use marks::Pen;
use plot::Plot;

/// Plotters places things on whole units, of which a point has this many.
const PT: i32 = 10;
const TEXT: i32 = 8 * PT;
const LINE: i32 = 95;
const GAP: i32 = 3 * PT;
const TICK: i32 = 2 * PT;
/// The piece of line beside a name in the legend.
const SAMPLE: i32 = 18 * PT;
/// Plotters divides a font's size by this.
const LEADING: f64 = 1.24;
/// An SVG is for the screen, where it takes this many pixels for a point.
const PIXELS: f64 = 1.75;

type Place = (i32, i32);
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<io::Error>>;

pub struct Drawing {
    pub svg: String,
    pub pdf: Vec<u8>,
    /// In points.
    pub height: f64,
}

pub fn draw(chart: &Chart) -> Result<Drawing> {
    let layout = Layout::new(chart);
    let (width, height) = layout.size;
    let mut svg = String::new();
    let failed = |error: &dyn std::error::Error| {
        Error::Refused(format!("cannot draw {}: {error}", chart.y_label))
    };
    let screen = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
    paint(screen, chart, &layout).map_err(|error| failed(&error))?;
    let size = |scale: f64| {
        let [width, height] = [width, height].map(|units| (f64::from(units) * scale).round());
        format!("width=\"{width}\" height=\"{height}\"")
    };
    // XML has no way to write these, and plotters lets them through.
    svg.retain(|c| c == '\n' || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}')));
    let points = [width, height].map(|units| units as f32 / PT as f32);
    Ok(Drawing {
        pdf: pdf::convert(&svg, points).map_err(|error| failed(&*error))?,
        svg: svg.replacen(&size(1.0), &size(PIXELS / f64::from(PT)), 1),
        height: f64::from(height) / f64::from(PT),
    })
}

fn text_width(text: &str) -> i32 {
    (font::width(text) * TEXT as f32).ceil() as i32
}

fn style(colour: RGBColor, across: HPos) -> TextStyle<'static> {
    let font = (font::FAMILIES, f64::from(TEXT) * LEADING).into_font();
    font.color(&colour).pos(Pos::new(across, VPos::Center))
}

/// With their middle at `y`.
fn write(area: &Area, lines: &[String], across: HPos, (x, y): Place) -> Drawn {
    let top = y - (lines.len() as i32 - 1) * LINE / 2;
    let mut rows = (0..).zip(lines);
    rows.try_for_each(|(row, line)| {
        area.draw_text(line, &style(BLACK, across), (x, top + row * LINE))
    })
}

fn paint(backend: SVGBackend, chart: &Chart, layout: &Layout) -> Drawn {
    let area = backend.into_drawing_area();
    let (width, height) = layout.size;
    area.draw(&Polygon::new(
        [(0, 0), (width, 0), (width, height), (0, height)],
        WHITE,
    ))?;
    let mut context = ChartBuilder::on(&area)
        .margin_top(layout.top)
        .margin_right(layout.right)
        .y_label_area_size(layout.left)
        .x_label_area_size(layout.bottom)
        .build_cartesian_2d(layout.across.clone(), layout.up.clone())?;
    let mut mesh = context.configure_mesh();
    match chart.along {
        _ if layout.sideways => mesh.disable_y_axis(),
        Along::Names(_) | Along::Curves => mesh.disable_x_axis(),
        Along::Points => mesh.disable_x_mesh(),
        Along::Line => &mut mesh,
    }
    .set_all_tick_mark_size(TICK)
    .axis_style(BLACK.stroke_width(5))
    .bold_line_style(RGBColor(225, 225, 225).stroke_width(4))
    .label_style(style(BLACK, HPos::Left))
    .x_label_formatter(&|x| layout.across.label(*x))
    .y_label_formatter(&|y| layout.up.label(*y))
    .draw()?;
    let (left, bottom) = (layout.left, height - layout.bottom);
    let corner = [
        (left, layout.top),
        (left, bottom),
        (width - layout.right, bottom),
    ];
    area.draw(&PathElement::new(corner, BLACK.stroke_width(5)))?;

    let plot = Plot::new(&area, context.as_coord_spec(), layout.sideways);
    plot.draw(chart)?;
    for (at, lines) in (0..).map(f64::from).zip(&layout.names) {
        let along = plot.along(at);
        match layout.sideways {
            true => write(&area, lines, HPos::Right, (left - 2 * TICK, along))?,
            false => write(
                &area,
                lines,
                HPos::Center,
                (along, bottom + TICK + lines.len() as i32 * LINE / 2),
            )?,
        }
    }
    for (curve, lines, (x, y)) in &layout.legend {
        if layout.names.is_empty() {
            Pen::of(curve).line(&area, vec![(*x, *y), (x + SAMPLE, *y)])?;
        }
        Pen::of(curve).marker(&area, (x + SAMPLE / 2, *y))?;
        write(&area, lines, HPos::Left, (x + SAMPLE + GAP, *y))?;
    }
    titles(&area, layout)?;
    area.present()
}

/// Plotters' own take one line each.
fn titles(area: &Area, layout: &Layout) -> Drawn {
    let (width, height) = layout.size;
    let turned = style(BLACK, HPos::Center).transform(FontTransform::Rotate270);
    for (row, line) in (0..).zip(&layout.side_title) {
        let middle = (layout.top + height - layout.bottom) / 2;
        area.draw_text(line, &turned, ((LINE + GAP) / 2 + row * LINE, middle))?;
    }
    for (row, (line, colour)) in (0..).zip(layout.footer.iter().rev()) {
        let middle = (layout.left + width - layout.right) / 2;
        let x = middle.min(width - GAP - text_width(line) / 2);
        let y = height - GAP / 2 - LINE / 2 - row * LINE;
        area.draw_text(line, &style(*colour, HPos::Center), (x, y))?;
    }
    Ok(())
}
