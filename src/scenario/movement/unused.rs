//! Settings that the run's movement leaves idle.

use std::collections::HashSet;

use super::{Layout, Model};
use crate::scenario::Resolved;
use crate::scenario::syntax::Station;
use crate::scenario::unused::{Facts, Family, Idle};

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["MobilityModel", "PositionAllocator"], &["ConstantVelocityMobilityModel"],
        "the scenario moves the nodes itself; see movement, speed, pause and mobility"),
];

pub(super) fn idle(facts: &Facts, name: &str) -> Option<Idle> {
    let settings = facts.settings;
    let movement = settings.movement();
    let nodes_roam = || roam(settings, movement.speed, movement.nodes, Station::Node);
    let gateways_roam = || {
        roam(
            settings,
            movement.gateway_speed,
            movement.gateways,
            Station::Gateway,
        )
    };
    let by_waypoints = movement.model == Model::RandomWaypoint;
    let by_road = movement.gateway_positions == Layout::Roadside && movement.fixed_gateways() > 0;
    let in_file = settings.trace.is_some();
    let (pause, duration) = (movement.pause, settings.general().duration);
    Idle::because(match name {
        "lanes" if by_road => return None,
        "speed" | "movement" | "altitude" | "alpha" | "lanes" | "block" if in_file => {
            "the mobility file moves the nodes"
        }
        "trace-start" | "trace-presence" if !in_file => "there is no mobility file",
        "alpha" if movement.model != Model::GaussMarkov => "the movement is not gauss-markov",
        "lanes" if movement.model != Model::Highway => "the movement is not highway",
        "block" if movement.model != Model::StreetGrid => "the movement is not street-grid",
        "movement" | "alpha" | "lanes" | "block"
            if !movement.positions.is_empty() && !nodes_roam() =>
        {
            "every node has its place, and none moves at random"
        }
        "gateway-positions" | "gateway-speed" if movement.fixed_gateways() == 0 => {
            "every gateway is a node of the mobility file; see gateways"
        }
        "speed" if movement.speed == 0.0 => return None,
        "gateway-speed" if movement.gateway_speed == 0.0 => return None,
        "speed" if !nodes_roam() => "every node has scripted moves",
        "gateway-speed" if !gateways_roam() => "every gateway has scripted moves",
        "min-speed" | "pause" | "start-paused" if !nodes_roam() && !gateways_roam() => {
            match in_file {
                true => "the mobility file moves the nodes",
                false => "nothing moves at random",
            }
        }
        "pause" | "start-paused" if !by_waypoints && !gateways_roam() => {
            "only the random waypoint model pauses"
        }
        "speed" | "min-speed" if !by_waypoints && nodes_roam() => return None,
        "speed" | "gateway-speed" | "min-speed" if movement.start_paused && pause >= duration => {
            return Idle::because(format!(
                "the run ends at {duration} s, within the first pause of {pause} s; see \
                 start-paused"
            ));
        }
        "area" | "origin" => {
            let placed = (in_file || !movement.positions.is_empty())
                && (matches!(movement.gateway_positions, Layout::Listed(_))
                    || movement.fixed_gateways() == 0);
            let config = &facts.module.gateway;
            let weighed = name == "area" && config.metric().needs(config).load;
            if !placed || nodes_roam() || gateways_roam() || weighed {
                return None;
            }
            "every node and gateway has its place, and nothing moves at random"
        }
        "moves" => {
            let late = movement.moves.iter().filter(|step| step.time >= duration);
            return Idle::items(late, facts.run_ends());
        }
        _ => return Idle::among(FAMILIES, name),
    })
}

/// Whether any node, or any gateway, moves at random.
fn roam(settings: &Resolved, speed: f64, count: u32, station: fn(u32) -> Station) -> bool {
    let moves = &settings.movement().moves;
    let scripted: HashSet<_> = moves.iter().map(|step| step.who).collect();
    let in_file = |who| match who {
        Station::Gateway(index) => (index as usize) < settings.movement().gateway_nodes.len(),
        _ => settings.trace.is_some(),
    };
    let mut stations = (0..count).map(station);
    speed > 0.0 && stations.any(|who| !in_file(who) && !scripted.contains(&who))
}
