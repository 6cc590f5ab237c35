//! Lines and markers that tell routings apart by shape, and by colour where there is colour.

use std::f64::consts::TAU;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::{Area, Drawn, Place};
use crate::study::output::chart::Curve;

/// The shapes and dashes below count in this.
const UNIT: i32 = 5;

/// After Okabe and Ito's palette for colour-blind readers, without its yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 140, 100),
    RGBColor(0, 0, 0),
    RGBColor(190, 100, 155),
    RGBColor(200, 140, 0),
    RGBColor(60, 160, 215),
    RGBColor(110, 70, 40),
];
/// Corners, the turn of the first, the radius, and the share of it that every other corner has.
const SHAPES: [(u32, f64, f64, f64); 7] = [
    (20, 0.0, 4.0, 1.0),
    (4, 0.125, 5.0, 1.0),
    (3, 0.75, 5.4, 1.0),
    (4, 0.0, 5.2, 1.0),
    (3, 0.25, 5.4, 1.0),
    (10, 0.75, 6.0, 0.48),
    (8, 0.125, 6.2, 0.42),
];
/// The lengths of a dash and of a gap; the first is a solid line.
const DASHES: [(i32, i32); 5] = [(0, 0), (8, 3), (4, 3), (14, 4), (6, 6)];
const DOTTED: (i32, i32) = (2, 2);

#[derive(Clone, Copy)]
pub struct Pen {
    /// `None` draws in grey.
    style: Option<usize>,
    /// Hollow markers and a dotted line.
    pub published: bool,
}

impl Pen {
    pub fn of(curve: &Curve) -> Self {
        Self {
            style: curve.style,
            published: curve.published,
        }
    }

    pub fn colour(self) -> RGBColor {
        self.style
            .map_or(RGBColor(90, 90, 90), |style| COLOURS[style % COLOURS.len()])
    }

    pub fn line(self, area: &Area, places: Vec<Place>) -> Drawn {
        let stroke = self
            .colour()
            .stroke_width(if self.published { 6 } else { 9 });
        let dashes = match self.style {
            Some(style) if !self.published => DASHES[style % DASHES.len()],
            _ => DOTTED,
        };
        match dashes {
            (0, _) => area.draw(&PathElement::new(places, stroke)),
            (dash, gap) => area.draw(&DashedPathElement::new(
                places,
                dash * UNIT,
                gap * UNIT,
                stroke,
            )),
        }
    }

    pub fn marker(self, area: &Area, (x, y): Place) -> Drawn {
        let (corners, turn, radius, inner) = SHAPES[self.style.unwrap_or(5) % SHAPES.len()];
        let corner = |at: u32| {
            let radius = radius * f64::from(UNIT) * 0.9 * if at % 2 == 1 { inner } else { 1.0 };
            let (sin, cos) = (TAU * (turn + f64::from(at) / f64::from(corners))).sin_cos();
            (
                x + (radius * cos).round() as i32,
                y + (radius * sin).round() as i32,
            )
        };
        let fill = if self.published { WHITE } else { self.colour() };
        area.draw(&Polygon::new(
            Vec::from_iter((0..corners).map(corner)),
            fill,
        ))?;
        if !self.published {
            return Ok(());
        }
        // Going one corner further closes the outline with a proper joint.
        let outline = Vec::from_iter((0..corners + 2).map(|at| corner(at % corners)));
        area.draw(&PathElement::new(outline, self.colour().stroke_width(6)))
    }
}
