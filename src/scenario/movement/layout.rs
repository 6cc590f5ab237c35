//! Where gateways start.

use super::syntax::{Area, Place};
use super::{LANE_WIDTH, Layout, Movement};

/// As fractions of the area. The first two of each face one another.
const EDGES: [(f64, f64); 4] = [(0.1, 0.5), (0.9, 0.5), (0.5, 0.1), (0.5, 0.9)];
const CORNERS: [(f64, f64); 4] = [(0.1, 0.1), (0.9, 0.9), (0.9, 0.1), (0.1, 0.9)];

/// The places that `gateway-positions` offers; the gateways take the first of them.
pub(super) fn gateway_places(movement: &Movement) -> Vec<Place> {
    let Area(width, height) = movement.area;
    let (origin, count) = (movement.origin, movement.fixed_gateways().max(1));
    let scaled = |(x, y): (f64, f64)| Place::new(origin.x + x * width, origin.y + y * height);
    match &movement.gateway_positions {
        Layout::Edges => EDGES.map(scaled).to_vec(),
        Layout::Corners => CORNERS.map(scaled).to_vec(),
        Layout::Grid => grid(count, width / height).map(scaled).collect(),
        Layout::Roadside => {
            let y = origin.y + height / 2.0 - (f64::from(movement.lanes) + 0.5) * LANE_WIDTH;
            let x = |index| origin.x + (f64::from(index) + 0.5) * width / f64::from(count);
            (0..count).map(|index| Place::new(x(index), y)).collect()
        }
        Layout::Listed(places) => places.clone(),
    }
}

/// The centres of `count` cells, as near square as may be, in rows that differ by at most one.
fn grid(count: u32, aspect: f64) -> impl Iterator<Item = (f64, f64)> {
    let rows = ((f64::from(count) / aspect).sqrt().round() as u32).clamp(1, count);
    let centre = |index: u32, of: u32| (f64::from(index) + 0.5) / f64::from(of);
    (0..rows).flat_map(move |row| {
        let columns = count / rows + u32::from(row < count % rows);
        (0..columns).map(move |column| (centre(column, columns), centre(row, rows)))
    })
}
