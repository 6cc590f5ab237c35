//! Where nodes and gateways are, and how they move.

mod checks;
mod layout;
mod syntax;
mod unused;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::concern::{Checked, Concern};
use super::resolved::Values;
use super::table::{Field, parameters};
use super::unused::{Facts, Idle};
use super::value::Kind::{Count, File, Flag};
use super::value::{SECONDS, SPEED, list, one, structured};
use super::{Resolved, SettingError};
use crate::bridge::scenario_movement::ffi;
use crate::mobility;
pub(super) use syntax::Area;
use syntax::{Move, Place};

const PLACES: &str = "a list of X,Y in metres";

parameters! {
    /// The nodes, the gateways and the area.
    struct Movement {
        nodes: u32 = "nodes", "30", Count(1, 20_000), "Mobile nodes, not counting gateways";
        area: Area = "area", "1000x1000", structured(&[], "WIDTHxHEIGHT in metres", one::<Area>),
            "Where nodes roam and gateways are laid out";
        speed: f64 = "speed", "30", SPEED, "Top speed of the random waypoint model; at 0 nodes stand still";
        min_speed: f64 = "min-speed", "0", SPEED, "Lowest speed of the random waypoint model";
        pause: f64 = "pause", "20", SECONDS, "Rest at each waypoint";
        start_paused: bool = "start-paused", "true", Flag, "Whether nodes begin with a rest";
        positions: Vec<Place> = "positions", "random", structured(&["random"], PLACES, list::<Place>),
            "Where nodes start";
        moves: Vec<Move> = "moves", "none",
            structured(&["none"], "a list of WHO@TIME:X,Y,SPEED such as n3@50:200,500,10", list::<Move>),
            "Scripted moves of nodes and gateways; whoever has one makes no random moves";
        mobility: Option<PathBuf> = "mobility", "none", File,
            "An ns-2 movement file that places and moves the nodes";
        gateways: u32 = "gateways", "4", Count(1, 1000), "Gateways";
        gateway_positions: Layout = "gateway-positions", "edges",
            structured(&["edges", "corners", "grid"], PLACES, list::<Place>),
            "Where gateways start";
        gateway_speed: f64 = "gateway-speed", "0", SPEED, "Top speed of gateways, which then roam as nodes do";
    }
}

/// Where gateways start.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Layout {
    Edges,
    Corners,
    Grid,
    Listed(Vec<Place>),
}

impl Field for Layout {
    fn from_canonical(text: &str) -> Option<Self> {
        Some(match text {
            "edges" => Self::Edges,
            "corners" => Self::Corners,
            "grid" => Self::Grid,
            places => Self::Listed(Field::from_canonical(places)?),
        })
    }
}

impl Field for PathBuf {
    fn from_canonical(text: &str) -> Option<Self> {
        (text != "none").then(|| text.into())
    }
}

/// What the mobility file holds.
pub(super) type Trace = Arc<mobility::Movement>;

/// Reads the mobility file, before any hook is called.
pub(super) fn load(settings: &Resolved) -> Result<Option<Trace>, SettingError> {
    let path = settings.movement().mobility.as_deref();
    let trace = path.map(mobility::Movement::load).transpose();
    trace.map_err(|error| SettingError::new("mobility", error.to_string()))
}

impl Resolved {
    /// The settings whose values are files that the run reads.
    pub fn input_files(&self) -> Vec<(&'static str, &Path)> {
        let path = self.movement().mobility.as_deref();
        path.map(|path| ("mobility", path)).into_iter().collect()
    }
}

impl Movement {
    pub fn plan(&self, settings: &Resolved) -> ffi::Movement {
        ffi::Movement {
            courses: layout::courses(settings),
            roaming: ffi::Roaming {
                width: self.area.0,
                height: self.area.1,
                min_speed: self.min_speed,
                pause: self.pause,
                start_paused: self.start_paused,
            },
        }
    }
}

impl Concern for Movement {
    fn implied(&self, settings: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        let mut implied = Vec::new();
        if let Some(trace) = &settings.trace {
            implied.push(("nodes", trace.tracks().len().to_string()));
            implied.push(("positions", "random".to_owned()));
            implied.push(("moves", "none".to_owned()));
        } else if given.contains_key("positions") && !self.positions.is_empty() {
            implied.push(("nodes", self.positions.len().to_string()));
        }
        match &self.gateway_positions {
            Layout::Listed(places) if given.contains_key("gateway-positions") => {
                implied.push(("gateways", places.len().to_string()));
            }
            _ => {}
        }
        implied
    }

    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[("ns3::MobilityModel::Position", "positions")]
    }

    fn check(&self, settings: &Resolved) -> Checked {
        checks::check(settings)
    }

    fn idle(&self, facts: &Facts, name: &str) -> Option<Idle> {
        unused::idle(facts, name)
    }
}
