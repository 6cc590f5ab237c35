//! Where nodes and gateways start, and how they move.

use super::syntax::{Area, Move, Place};
use super::{Layout, Movement};
use crate::bridge::scenario_movement::ffi;
use crate::mobility::{Command, Order, Point, Track};
use crate::scenario::Resolved;
use crate::scenario::syntax::Station;

/// As fractions of the area. The first two of each face one another.
const EDGES: [(f64, f64); 4] = [(0.1, 0.5), (0.9, 0.5), (0.5, 0.1), (0.5, 0.9)];
const CORNERS: [(f64, f64); 4] = [(0.1, 0.1), (0.9, 0.9), (0.9, 0.1), (0.1, 0.9)];

/// The places that `gateway-positions` offers; the gateways take the first of them.
pub(super) fn gateway_places(movement: &Movement) -> Vec<Place> {
    let Area(width, height) = movement.area;
    let scaled = |(x, y): (f64, f64)| Place(x * width, y * height);
    match &movement.gateway_positions {
        Layout::Edges => EDGES.map(scaled).to_vec(),
        Layout::Corners => CORNERS.map(scaled).to_vec(),
        Layout::Grid => grid(movement.gateways, width / height)
            .map(scaled)
            .collect(),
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

/// The movement of each mobile node, then of each gateway.
pub(super) fn courses(settings: &Resolved) -> Vec<ffi::Course> {
    let movement = settings.movement();
    let duration = settings.general().duration;
    let course = |who: Station, start: Option<&Place>, top_speed: f64| {
        let Some(&Place(x, y)) = start else {
            return ffi::Course {
                legs: Vec::new(),
                top_speed,
            };
        };
        let orders: Vec<_> = movement
            .moves
            .iter()
            .filter(|step| step.who == who)
            .map(order)
            .collect();
        let top_speed = if orders.is_empty() { top_speed } else { 0.0 };
        follow(&Track::new(Point { x, y }, orders), duration, top_speed)
    };

    let places = &movement.positions;
    let mut courses: Vec<_> = match &settings.trace {
        Some(trace) => trace
            .tracks()
            .iter()
            .map(|track| follow(track, duration, 0.0))
            .collect(),
        None => (0..movement.nodes)
            .map(|i| course(Station::Node(i), places.get(i as usize), movement.speed))
            .collect(),
    };
    let places = gateway_places(movement);
    let top_speed = movement.gateway_speed;
    let gateways = 0..movement.gateways;
    courses
        .extend(gateways.map(|i| course(Station::Gateway(i), places.get(i as usize), top_speed)));
    courses
}

fn order(step: &Move) -> Order {
    let to = Point {
        x: step.to.0,
        y: step.to.1,
    };
    Order {
        time: step.time,
        command: Command::Head {
            to,
            speed: step.speed,
        },
    }
}

fn follow(track: &Track, duration: f64, top_speed: f64) -> ffi::Course {
    let legs = track.legs().iter().take_while(|leg| leg.time <= duration);
    let legs = legs.map(|leg| ffi::Leg {
        time: leg.time,
        x: leg.from.x,
        y: leg.from.y,
        vx: leg.velocity.x,
        vy: leg.velocity.y,
    });
    ffi::Course {
        legs: legs.collect(),
        top_speed,
    }
}
