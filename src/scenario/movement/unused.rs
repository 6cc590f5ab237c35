//! Settings that the run's movement leaves idle.

use std::collections::HashSet;

use super::Layout;
use crate::scenario::Resolved;
use crate::scenario::syntax::Station;
use crate::scenario::unused::{Facts, Family, Idle};

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["MobilityModel", "PositionAllocator"], &["ConstantVelocityMobilityModel"],
        "the scenario moves the nodes itself; see speed, pause and mobility"),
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
    let in_file = settings.trace.is_some();
    let (pause, duration) = (movement.pause, settings.general().duration);
    Idle::because(match name {
        "speed" if in_file => "the mobility file moves the nodes",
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
        "speed" | "gateway-speed" | "min-speed" if movement.start_paused && pause >= duration => {
            return Idle::because(format!(
                "the run ends at {duration} s, within the first pause of {pause} s; see \
                 start-paused"
            ));
        }
        "area" => {
            let placed = (in_file || !movement.positions.is_empty())
                && matches!(movement.gateway_positions, Layout::Listed(_));
            let config = &facts.module.gateway;
            let weighed = config.metric().needs(config).load;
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

/// Whether any node, or any gateway, follows random waypoints.
fn roam(settings: &Resolved, speed: f64, count: u32, station: fn(u32) -> Station) -> bool {
    let moves = &settings.movement().moves;
    let scripted: HashSet<_> = moves.iter().map(|step| step.who).collect();
    let in_file = |who| matches!(who, Station::Node(_)) && settings.trace.is_some();
    let mut stations = (0..count).map(station);
    speed > 0.0 && stations.any(|who| !in_file(who) && !scripted.contains(&who))
}
