//! Movement that cannot be simulated.

use super::syntax::{Altitude, Area, Place};
use super::{Model, Movement, layout};
use crate::scenario::concern::{Checked, exists, refuse};
use crate::scenario::syntax::Station;
use crate::scenario::{Parameter, Resolved};

pub(super) fn check(settings: &Resolved) -> Checked {
    speeds(settings.movement())?;
    trace(settings)?;
    placement(settings)?;
    starts(settings)?;
    counts(settings)
}

fn speeds(movement: &Movement) -> Checked {
    let lowest = movement.min_speed;
    for (name, top) in [
        ("speed", movement.speed),
        ("gateway-speed", movement.gateway_speed),
    ] {
        if top > 0.0 && top < lowest {
            return refuse(
                name,
                format!("cannot be {top}; allowed: 0, or at least min-speed, {lowest} m/s"),
            );
        }
    }
    Ok(())
}

fn trace(settings: &Resolved) -> Checked {
    let movement = settings.movement();
    let named = movement.gateway_nodes.len();
    let Some(trace) = &settings.trace else {
        return match (named, &movement.trace_activity) {
            (1.., _) => refuse("gateway-nodes", "they are nodes of a file; give mobility"),
            (_, Some(_)) => refuse("trace-activity", "it holds no movement; give mobility"),
            _ => Ok(()),
        };
    };
    if !movement.positions.is_empty() {
        return refuse(
            "positions",
            "the mobility file places the nodes; allowed with one: random",
        );
    }
    if named > movement.gateways as usize {
        let gateways = movement.gateways;
        return refuse(
            "gateways",
            format!("cannot be {gateways}; allowed: at least the {named} in gateway-nodes"),
        );
    }
    let expected = trace.file.expect_nodes(movement.nodes as usize + named);
    expected.or_else(|error| match named {
        0 => refuse("nodes", error.to_string()),
        _ => refuse("nodes", format!("{error}, with those in gateway-nodes")),
    })
}

/// Of nodes that roam from a given place.
fn starts(settings: &Resolved) -> Checked {
    let movement = settings.movement();
    let (origin, Area(width, height)) = (movement.origin, movement.area);
    let Altitude(floor, ceiling) = movement.altitude;
    let is_inside = |place: &Place| {
        (origin.x..=origin.x + width).contains(&place.x)
            && (origin.y..=origin.y + height).contains(&place.y)
            && place.z.is_none_or(|z| (floor..=ceiling).contains(&z))
    };
    let roams = |index| {
        movement
            .moves
            .iter()
            .all(|step| step.who != Station::Node(index))
    };
    let starts = (0..movement.nodes).zip(&movement.positions);
    for (_, place) in starts.filter(|(index, _)| movement.speed > 0.0 && roams(*index)) {
        let problem = match movement.model {
            Model::RandomWaypoint => continue,
            Model::GaussMarkov if is_inside(place) => continue,
            Model::GaussMarkov => "starts within area and altitude",
            Model::Highway | Model::StreetGrid => "starts at random on a road",
        };
        let model = movement.model;
        return refuse(
            "positions",
            format!("cannot hold {place}: a node with the movement {model} {problem}"),
        );
    }
    Ok(())
}

fn placement(settings: &Resolved) -> Checked {
    let movement = settings.movement();
    let nodes = movement.nodes as usize;
    let places = movement.positions.len();
    if places > 0 && places < nodes {
        return refuse(
            "nodes",
            format!("cannot be {nodes}; allowed: at most the {places} in positions"),
        );
    }
    let (gateways, room) = (
        movement.gateways as usize,
        layout::gateway_places(movement).len() + movement.gateway_nodes.len(),
    );
    if room < gateways {
        let layout = settings.get("gateway-positions").unwrap_or_default();
        return refuse(
            "gateways",
            format!(
                "cannot be {gateways}; allowed: at most {room} with gateway-positions {layout:?}, \
                 or any number with grid"
            ),
        );
    }
    for step in &movement.moves {
        exists(settings, "moves", step.who)?;
        let problem = match step.who {
            Station::Node(_) if settings.trace.is_some() => "the mobility file moves the nodes",
            Station::Gateway(index) if (index as usize) < movement.gateway_nodes.len() => {
                "the mobility file moves that gateway"
            }
            Station::Node(_) if places == 0 => "a node needs a start in positions",
            _ => continue,
        };
        return refuse("moves", format!("cannot hold {step}: {problem}"));
    }
    Ok(())
}

/// A mobility file or a list of places sets these, past the bounds of their parameters.
fn counts(settings: &Resolved) -> Checked {
    for name in ["nodes", "gateways", "origin", "area"] {
        let value = settings.get(name).unwrap_or_default();
        let spelled = Parameter::find(name).map(|found| found.kind.canonical(value));
        if let Some(Err(message)) = spelled {
            return refuse(name, message);
        }
    }
    Ok(())
}
