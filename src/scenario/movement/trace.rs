//! The mobility file's nodes in a run, and those of them that are gateways.

use std::sync::Arc;

use super::TracePresence;
use super::syntax::NodeName;
use crate::scenario::mobility::{self, Format, Presence, Selection, TraceNode};
use crate::scenario::syntax::{Station, Syntax};
use crate::scenario::{Resolved, SettingError};
use crate::suggest::did_you_mean;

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
}
