//! The mobility file's part in a run: its nodes, those of them that are gateways, and what it
//! implies for the area and the other gateways.

use std::sync::Arc;

use super::syntax::{Area, NodeName, Place};
use super::{Layout, Movement, TracePresence, layout};
use crate::mobility::{self, Bounds, Format, Presence, Selection, TraceNode, Vector};
use crate::scenario::resolved::Values;
use crate::scenario::syntax::{Station, Syntax};
use crate::scenario::{Resolved, SettingError};
use crate::suggest::did_you_mean;

/// How far from a node's way a gateway that was moved there stands, in metres.
const VERGE: f64 = 5.0;

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub file: Arc<mobility::Trace>,
    /// Indices of the file's nodes.
    gateways: Vec<usize>,
}

/// Reads the mobility file, before any hook is called.
pub(in crate::scenario) fn load(settings: &Resolved) -> Result<Option<Trace>, SettingError> {
    let movement = settings.movement();
    let Some(path) = &movement.mobility else {
        return Ok(None);
    };
    let read = |keep_idle| {
        let selection = Selection {
            start: movement.trace_start,
            duration: settings.general().duration,
            presence: match movement.trace_presence {
                TracePresence::Auto => Presence::Auto,
                TracePresence::Steps => Presence::Steps,
                TracePresence::Always => Presence::Always,
            },
            activity: movement.trace_activity.clone(),
            keep_idle,
        };
        let file = mobility::Trace::load(path, &selection);
        file.map_err(|error| SettingError::new("mobility", error.to_string()))
    };
    let mut file = read(false)?;
    let asked = movement.nodes as usize + movement.gateway_nodes.len();
    let is_given = settings.given.iter().any(|name| name == "nodes");
    if is_given && asked > file.nodes().len() && file.left_out() > 0 {
        file = read(true)?;
    }
    let mut gateways = Vec::new();
    for name in &movement.gateway_nodes {
        let index = find(&file, name).map_err(|why| SettingError::new("gateway-nodes", why))?;
        if gateways.contains(&index) {
            let message = format!("node {} is named twice", file.nodes()[index].name);
            return Err(SettingError::new("gateway-nodes", message));
        }
        gateways.push(index);
    }
    if file.nodes().is_empty() {
        return Err(SettingError::new("mobility", nobody(&file, settings)));
    }
    if gateways.len() == file.nodes().len() {
        let message = "they are all the nodes of the mobility file; allowed: all but one";
        return Err(SettingError::new("gateway-nodes", message));
    }
    Ok(Some(Trace { file, gateways }))
}

fn find(file: &mobility::Trace, NodeName(name): &NodeName) -> Result<usize, String> {
    let nodes = file.nodes();
    let by_name = nodes.iter().position(|node| node.name == *name);
    let by_alias = nodes.iter().position(|node| node.aliases.contains(name));
    let by_place = match Station::read(name) {
        Ok(Station::Node(index)) => Some(index as usize).filter(|index| *index < nodes.len()),
        _ => None,
    };
    if by_name
        .zip(by_alias)
        .is_some_and(|(one, other)| one != other)
    {
        return Err(format!(
            "{name} is one node's number and SUMO's name for another; write $node_(NUMBER)"
        ));
    }
    by_name.or(by_alias).or(by_place).ok_or_else(|| {
        let names = || nodes.iter().map(|node| node.name.as_str());
        let hint = did_you_mean(name, names()).unwrap_or_else(|| {
            let some = Vec::from_iter(names().take(5)).join(", ");
            format!("its first are called {some}")
        });
        let part = match file.left_out() {
            0 => "",
            _ => " that is on the air in the simulated time",
        };
        format!("the mobility file has no node {name}{part}; {hint}")
    })
}

fn nobody(file: &mobility::Trace, settings: &Resolved) -> String {
    let (start, (first, last)) = (settings.movement().trace_start, file.times().into_inner());
    format!(
        "no node of the mobility file is on the air from {start} to {} s, and its times go from \
         {first} to {last} s; see trace-start",
        start + settings.general().duration
    )
}

impl Trace {
    pub fn mobiles(&self) -> impl Iterator<Item = &TraceNode> {
        let nodes = self.file.nodes().iter().enumerate();
        nodes.filter_map(|(index, node)| (!self.gateways.contains(&index)).then_some(node))
    }

    pub fn gateways(&self) -> impl Iterator<Item = &TraceNode> {
        self.gateways.iter().map(|&index| &self.file.nodes()[index])
    }

    /// Of nodes that may be on the air when they should not, or of a run that they do not fill.
    pub fn warning(&self, settings: &Resolved) -> Option<String> {
        if self.file.format() == Format::LikeSumoNs2 {
            return Some(
                "the mobility file looks like SUMO's export in another order, and its nodes are \
                 on the air throughout; give trace-presence steps if they enter and leave, or \
                 always if not"
                    .to_owned(),
            );
        }
        let last = self.mobiles().filter_map(|node| node.on_air.last());
        let Some(end) = last.map(|period| period.end).reduce(f64::max) else {
            return Some(nobody(&self.file, settings));
        };
        end.is_finite().then(|| {
            format!(
                "the last node of the mobility file leaves at {} s, and the run lasts {} s; see \
                 duration and trace-presence",
                (end * 1e3).round() / 1e3,
                settings.general().duration
            )
        })
    }

    /// The area and the gateways' places, where the preset's do not suit the file.
    pub fn setting(&self, settings: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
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
        if !self.gateways.is_empty() && !given.contains_key("gateways") {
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
