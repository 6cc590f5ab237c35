//! Fitting the area and the gateways to a mobility file.

use super::syntax::{Area, Place};
use super::{Layout, Movement, Trace, layout};
use crate::scenario::Resolved;
use crate::scenario::mobility::{Bounds, Format, Vector};
use crate::scenario::resolved::Values;

/// How far from a node's way a gateway that was moved there stands, in metres.
const VERGE: f64 = 5.0;

impl Trace {
    /// The area and the gateways' places, where the preset's do not suit the file.
    pub fn fit(&self, settings: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        let (mut movement, bounds) = (settings.movement().clone(), self.file.bounds());
        // SUMO's heights are those of the ground.
        let hilly =
            self.file.format() == Format::SumoFcd && (bounds.low.z != 0.0 || bounds.high.z != 0.0);
        let chosen = given.contains_key("area") || given.contains_key("origin");
        if chosen || (fills(&bounds, &movement) && !hilly) {
            return Vec::new();
        }
        let (west, south) = (bounds.low.x.floor() + 0.0, bounds.low.y.floor() + 0.0);
        let side = |low: f64, high: f64| (high.ceil() - low).max(1.0);
        movement.origin = Place::new(west, south);
        movement.area = Area(side(west, bounds.high.x), side(south, bounds.high.y));
        let mut implied = vec![
            ("origin", movement.origin.to_string()),
            ("area", movement.area.to_string()),
        ];
        if !movement.gateway_nodes.is_empty() && !given.contains_key("gateways") {
            return implied;
        }
        let Area(width, height) = movement.area;
        let count = movement.fixed_gateways();
        let is_square = width.max(height) <= 2.0 * width.min(height);
        if count > 4
            || !is_square
            || !matches!(movement.gateway_positions, Layout::Edges | Layout::Corners)
        {
            movement.gateway_positions = Layout::Grid;
        }
        let places = layout::gateway_places(&movement).into_iter();
        let places = places.take(count as usize);
        let places = places.map(|place| self.within_reach(place, settings, hilly).to_string());
        if count > 0 {
            implied.push(("gateway-positions", Vec::from_iter(places).join(" ")));
        }
        implied
    }

    /// `place`, or if no node passes within half the range of it, the nearest place beside one's way.
    fn within_reach(&self, place: Place, settings: &Resolved, hilly: bool) -> Place {
        let (here, duration) = (place.at_height(0.0), settings.general().duration);
        let closest = |(from, to): (Vector, Vector)| {
            let along = (to - from).flat();
            let share = (here - from).dot(along) / along.dot(along);
            from + (to - from) * if share > 0.0 { share.min(1.0) } else { 0.0 }
        };
        let gap = |point: &Vector| (here - *point).flat().length();
        let lines = self.mobiles().flat_map(|node| node.lines(duration));
        let nearest = lines.map(closest).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let nearest = nearest.unwrap_or(here);
        let moved = match gap(&nearest) {
            far if far > (settings.range() / 2.0).max(VERGE) => {
                nearest + (here - nearest) * (VERGE / far)
            }
            _ => here,
        };
        let decimetres = |metres: f64| (metres * 10.0).round() / 10.0 + 0.0;
        Place {
            x: decimetres(moved.x),
            y: decimetres(moved.y),
            z: hilly.then(|| decimetres(nearest.z)),
        }
    }
}

/// Whether the movement stays in the area and spans half of it each way, as if made for it.
fn fills(bounds: &Bounds, movement: &Movement) -> bool {
    let (origin, Area(width, height)) = (movement.origin, movement.area);
    // BonnMotion's ns-2 files have a border of 10 m, and SUMO's lanes lie beside their roads.
    let along = |low: f64, high: f64, start: f64, length: f64| {
        let margin = length / 20.0;
        low >= start - margin && high <= start + length + margin && high - low >= length / 2.0
    };
    along(bounds.low.x, bounds.high.x, origin.x, width)
        && along(bounds.low.y, bounds.high.y, origin.y, height)
}
