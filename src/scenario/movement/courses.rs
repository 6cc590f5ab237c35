//! Each node's and each gateway's part of the plan.

use super::syntax::{Altitude, Move, Place};
use super::{Model, layout};
use crate::scenario::Resolved;
use crate::scenario::bridge::movement::ffi::{self, Pattern};
use crate::scenario::mobility::{Course, Manoeuvre, TraceNode};
use crate::scenario::syntax::Station;

/// Of the mobile nodes, then of the gateways.
pub(super) fn courses(settings: &Resolved) -> Vec<ffi::Course> {
    let (movement, trace) = (settings.movement(), settings.trace.as_ref());
    let duration = settings.general().duration;
    let mut courses: Vec<_> = match trace {
        Some(trace) => trace.mobiles().map(traced).collect(),
        None => (0..movement.nodes).map(|i| node(settings, i)).collect(),
    };
    courses.extend(trace.iter().flat_map(|trace| trace.gateways()).map(traced));
    let fixed = movement.gateways - movement.fixed_gateways()..movement.gateways;
    for (index, place) in fixed.zip(layout::gateway_places(movement)) {
        let height = place.z.unwrap_or(0.0);
        let roaming = roaming(movement.gateway_speed, Altitude(height, height));
        let moves = moves_of(settings, Station::Gateway(index));
        courses.push(scripted(roaming, place, moves, duration));
    }
    courses
}

fn node(settings: &Resolved, index: u32) -> ffi::Course {
    let movement = settings.movement();
    let roaming = ffi::Course {
        pattern: match movement.model {
            Model::RandomWaypoint => Pattern::RandomWaypoint,
            Model::GaussMarkov => Pattern::GaussMarkov,
            Model::Highway => Pattern::Highway,
            Model::StreetGrid => Pattern::StreetGrid,
        },
        ..roaming(movement.speed, movement.altitude)
    };
    let moves = moves_of(settings, Station::Node(index));
    match movement.positions.get(index as usize) {
        Some(&place) => scripted(roaming, place, moves, settings.general().duration),
        None => roaming,
    }
}

fn roaming(top_speed: f64, Altitude(floor, ceiling): Altitude) -> ffi::Course {
    ffi::Course {
        legs: Vec::new(),
        top_speed,
        pattern: Pattern::RandomWaypoint,
        floor,
        ceiling,
        absences: Vec::new(),
    }
}

fn moves_of(settings: &Resolved, who: Station) -> Vec<(f64, Manoeuvre)> {
    let order = |step: &Move| {
        let (Place { x, y, z }, speed) = (step.to, step.speed);
        (step.time, Manoeuvre::Head { x, y, z, speed })
    };
    let moves = settings.movement().moves.iter();
    moves.filter(|step| step.who == who).map(order).collect()
}

/// Whoever has moves makes no random ones.
fn scripted(
    mut course: ffi::Course,
    start: Place,
    moves: Vec<(f64, Manoeuvre)>,
    duration: f64,
) -> ffi::Course {
    if !moves.is_empty() {
        course.top_speed = 0.0;
    }
    let start = Course::standing(start.at_height(course.floor));
    course.legs = legs(&start.obeying(moves).cut(0.0, duration));
    course
}

fn traced(node: &TraceNode) -> ffi::Course {
    let leaves = [0.0].into_iter().chain(node.on_air.iter().map(|on| on.end));
    let returns = node.on_air.iter().map(|on| on.start).chain([f64::INFINITY]);
    let absences = leaves.zip(returns).filter(|(from, until)| from < until);
    ffi::Course {
        legs: legs(&node.course),
        absences: absences
            .map(|(from, until)| ffi::Absence { from, until })
            .collect(),
        ..roaming(0.0, Altitude(0.0, 0.0))
    }
}

fn legs(course: &Course) -> Vec<ffi::Leg> {
    let legs = course.stretches().iter().map(|stretch| ffi::Leg {
        time: stretch.time,
        x: stretch.from.x,
        y: stretch.from.y,
        z: stretch.from.z,
        vx: stretch.velocity.x,
        vy: stretch.velocity.y,
        vz: stretch.velocity.z,
    });
    legs.collect()
}
