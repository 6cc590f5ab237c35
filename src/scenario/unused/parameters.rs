//! Parameters that the run's movement, traffic or length leaves idle.

use std::collections::HashSet;

use super::Facts;
use crate::scenario::syntax::{Failure, Flow, Move, Place, Station};
use crate::scenario::{Resolved, traffic};

pub(super) fn reason(facts: &Facts, name: &str) -> Option<String> {
    of_movement(facts, name).or_else(|| of_traffic(facts, name))
}

fn of_movement(facts: &Facts, name: &str) -> Option<String> {
    let settings = facts.settings;
    let nodes_roam = || roam(settings, "speed", "nodes", Station::Node);
    let gateways_roam = || roam(settings, "gateway-speed", "gateways", Station::Gateway);
    let in_file = settings.movement.is_some();
    let (pause, duration): (f64, f64) = (settings.value("pause"), settings.value("duration"));
    let reason = match name {
        "speed" if in_file => "the mobility file moves the nodes",
        "speed" | "gateway-speed" if settings.value::<f64>(name) == 0.0 => return None,
        "speed" if !nodes_roam() => "every node has scripted moves",
        "gateway-speed" if !gateways_roam() => "every gateway has scripted moves",
        "min-speed" | "pause" | "start-paused" if !nodes_roam() && !gateways_roam() => {
            match in_file {
                true => "the mobility file moves the nodes",
                false => "nothing moves at random",
            }
        }
        "speed" | "gateway-speed" | "min-speed"
            if settings.value("start-paused") && pause >= duration =>
        {
            return Some(format!(
                "the run ends at {duration} s, within the first pause of {pause} s; see \
                 start-paused"
            ));
        }
        "area" => {
            let listed = |name| !settings.list::<Place>(name).is_empty();
            let placed = (in_file || listed("positions")) && listed("gateway-positions");
            let config = &facts.module.gateway;
            let weighed = config.metric().needs(config).load;
            if !placed || nodes_roam() || gateways_roam() || weighed {
                return None;
            }
            "every node and gateway has its place, and nothing moves at random"
        }
        _ => return None,
    };
    Some(reason.to_owned())
}

/// Whether any node, or any gateway, follows random waypoints.
fn roam(settings: &Resolved, speed: &str, count: &str, station: fn(u32) -> Station) -> bool {
    let moves = settings.list::<Move>("moves");
    let scripted: HashSet<_> = moves.iter().map(|step| step.who).collect();
    let in_file = |who| matches!(who, Station::Node(_)) && settings.movement.is_some();
    let mut stations = (0..settings.value(count)).map(station);
    settings.value::<f64>(speed) > 0.0
        && stations.any(|who| !in_file(who) && !scripted.contains(&who))
}

fn of_traffic(facts: &Facts, name: &str) -> Option<String> {
    let (settings, flows) = (facts.settings, &facts.flows);
    let wired = |flow: &Flow| {
        [flow.from, flow.to]
            .iter()
            .any(|end| matches!(end, Station::Host(_)))
    };
    let reason = match name {
        "source-rate" if !facts.has_flow(false) => "no flow is UDP",
        "transfer-size" if !facts.has_flow(true) && settings.text(name) != "0" => "no flow is TCP",
        "traffic" if traffic::sources(settings) == 0 => "sources is 0",
        "packet-size" | "cool-down" | "traffic-start" | "traffic-spread" if flows.is_empty() => {
            "there are no flows"
        }
        "traffic-start" | "traffic-spread" if flows.iter().all(|flow| flow.period.is_some()) => {
            "every flow has a start of its own"
        }
        "traffic-start" if settings.value::<f64>(name) >= traffic::end(settings) => {
            return Some(sending_ends(settings));
        }
        "uplink-rate" | "uplink-delay" | "wired-rate" | "wired-delay" | "routers" | "hosts"
            if !flows.iter().any(wired)
                && !settings.has_home_agent()
                && !["HomeAgent", "UplinkProbe"]
                    .iter()
                    .any(|name| settings.get(name).is_some()) =>
        {
            "no flow goes to or comes from a wired host"
        }
        _ => return None,
    };
    Some(reason.to_owned())
}

fn sending_ends(settings: &Resolved) -> String {
    format!("sending ends at {} s", traffic::end(settings))
}

/// The items of a list that never come into play, and why.
pub(super) fn idle_items(facts: &Facts, name: &str) -> Option<(Vec<String>, String)> {
    fn texts<T: ToString>(items: Vec<T>, idle: impl Fn(&T) -> bool) -> Vec<String> {
        let idle = items.iter().filter(|item| idle(item));
        idle.map(T::to_string).collect()
    }
    let settings = facts.settings;
    let duration: f64 = settings.value("duration");
    let run_ends = format!("the run ends at {duration} s");
    Some(match name {
        "gateway-failures" => {
            let late = |failure: &Failure| failure.period.from >= duration;
            (texts(settings.list(name), late), run_ends)
        }
        "moves" => {
            let late = |step: &Move| step.time >= duration;
            (texts(settings.list(name), late), run_ends)
        }
        "flows" => {
            let end = traffic::end(settings);
            let late = |flow: &Flow| flow.period.is_some_and(|period| period.from >= end);
            (texts(settings.list(name), late), sending_ends(settings))
        }
        "uplink-rate" | "gateway-areas" => {
            let gateways = settings.value("gateways");
            let surplus = settings.text(name).split(' ').skip(gateways);
            let reason =
                format!("the list has an item for each gateway, and gateways is {gateways}");
            (surplus.map(str::to_owned).collect(), reason)
        }
        _ => return None,
    })
}
