//! Movement that cannot be simulated.

use super::{Movement, layout};
use crate::scenario::concern::{Checked, exists, refuse};
use crate::scenario::syntax::Station;
use crate::scenario::{Parameter, Resolved};

pub(super) fn check(settings: &Resolved) -> Checked {
    speeds(settings.movement())?;
    placement(settings)?;
    counts(settings.movement())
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

fn placement(settings: &Resolved) -> Checked {
    let movement = settings.movement();
    let nodes = movement.nodes as usize;
    let places = movement.positions.len();
    if let Some(trace) = &settings.trace {
        if places > 0 {
            return refuse(
                "positions",
                "the mobility file places the nodes; allowed with one: random",
            );
        }
        trace
            .expect_nodes(nodes)
            .or_else(|error| refuse("nodes", error.to_string()))?;
    }
    if places > 0 && places < nodes {
        return refuse(
            "nodes",
            format!("cannot be {nodes}; allowed: at most the {places} in positions"),
        );
    }
    let (gateways, room) = (
        movement.gateways as usize,
        layout::gateway_places(movement).len(),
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
            Station::Node(_) if places == 0 => "a node needs a start in positions",
            _ => continue,
        };
        return refuse("moves", format!("cannot hold {step}: {problem}"));
    }
    Ok(())
}

/// A mobility file or a list of places sets these, past the bounds of their parameters.
fn counts(movement: &Movement) -> Checked {
    for (name, count) in [("nodes", movement.nodes), ("gateways", movement.gateways)] {
        let spelled = Parameter::find(name).map(|found| found.kind.canonical(&count.to_string()));
        if let Some(Err(message)) = spelled {
            return refuse(name, message);
        }
    }
    Ok(())
}
