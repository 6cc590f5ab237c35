//! Where nodes and gateways are, and how they move.

mod checks;
mod courses;
mod fit;
mod layout;
mod syntax;
mod trace;
mod unused;

use std::path::{Path, PathBuf};

use super::concern::{Checked, Concern};
use super::resolved::Values;
use super::table::{Field, choice, parameters};
use super::unused::{Facts, Idle};
use super::value::Kind::{Count, File, Flag, Number};
use super::value::{SECONDS, SPEED, list, one, structured};
use super::{Resolved, Results};
use crate::quantity::Unit;
use crate::scenario::bridge::movement::ffi;
use crate::scenario::bridge::outcome::ffi::Outcome;
pub(super) use syntax::Area;
use syntax::{Altitude, Move, NodeName, Place, corner, names, share};
pub(super) use trace::{Trace, load};

const PLACES: &str = "a list of X,Y or X,Y,Z in metres";
/// The parameters whose values are files that the run reads.
pub(crate) const FILE_PARAMETERS: [&str; 2] = ["mobility", "trace-activity"];
/// Of the highway, in metres.
const LANE_WIDTH: f64 = 4.0;

choice! {
    /// How nodes move at random.
    enum Model {
        RandomWaypoint = "random-waypoint",
        GaussMarkov = "gauss-markov",
        Highway = "highway",
        StreetGrid = "street-grid",
    }
}

choice! {
    enum TracePresence {
        Auto = "auto",
        Steps = "steps",
        Always = "always",
    }
}

parameters! {
    /// The nodes, the gateways and the area.
    struct Movement {
        nodes: u32 = "nodes", "30", Count(1, 20_000), "Mobile nodes, not counting gateways";
        area: Area = "area", "1000x1000", structured(&[], "WIDTHxHEIGHT in metres", one::<Area>),
            "Where nodes roam and gateways are laid out";
        origin: Place = "origin", "0,0", structured(&[], "X,Y in metres", corner),
            "The south-west corner of the area";
        altitude: Altitude = "altitude", "0", structured(&[], "HEIGHT or LOW-HIGH in metres", one::<Altitude>),
            "How high above the ground nodes roam";
        model: Model = "movement", "random-waypoint", Model::KIND, "How nodes roam";
        speed: f64 = "speed", "30", SPEED, "Top speed of roaming nodes; at 0 they stand still";
        min_speed: f64 = "min-speed", "0", SPEED, "Lowest speed of roaming nodes and gateways";
        pause: f64 = "pause", "20", SECONDS, "Rest at each waypoint";
        start_paused: bool = "start-paused", "true", Flag, "Whether nodes begin with a rest";
        alpha: f64 = "alpha", "0.85", structured(&[], "0 to 1", share),
            "How much of its speed and heading a Gauss-Markov node keeps from second to second";
        lanes: u32 = "lanes", "2", Count(1, 10), "Lanes of the highway in each direction";
        block: f64 = "block", "200", Number(10.0, 100_000.0, Unit::METRE),
            "Distance between the streets of the grid";
        positions: Vec<Place> = "positions", "random", structured(&["random"], PLACES, list::<Place>),
            "Where nodes start";
        moves: Vec<Move> = "moves", "none",
            structured(&["none"], "a list of WHO@TIME:X,Y,SPEED such as n3@50:200,500,10", list::<Move>),
            "Scripted moves of nodes and gateways; whoever has one makes no random moves";
        mobility: Option<PathBuf> = "mobility", "none", File,
            "A trace that places and moves the nodes: ns-2, SUMO's FCD, BonnMotion or CSV";
        trace_start: f64 = "trace-start", "0", Number(0.0, 1e12, Unit::SECOND),
            "The trace's time at which the run begins";
        trace_presence: TracePresence = "trace-presence", "auto", TracePresence::KIND,
            "When a trace's node is on the air: as the format has it, from its first step to its last, or always";
        trace_activity: Option<PathBuf> = "trace-activity", "none", File,
            "The activity file that goes with SUMO's ns-2 export";
        gateways: u32 = "gateways", "4", Count(1, 4000), "Gateways";
        gateway_nodes: Vec<NodeName> = "gateway-nodes", "none",
            structured(&["none"], "a list of names or numbers", names),
            "Nodes of the trace that are gateways";
        gateway_positions: Layout = "gateway-positions", "edges",
            structured(&["edges", "corners", "grid", "roadside"], PLACES, list::<Place>),
            "Where gateways start";
        gateway_speed: f64 = "gateway-speed", "0", SPEED, "Top speed of gateways, which then follow random waypoints";
    }
}

/// Where gateways start.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Layout {
    Edges,
    Corners,
    Grid,
    Roadside,
    Listed(Vec<Place>),
}

impl Field for Layout {
    fn from_canonical(text: &str) -> Option<Self> {
        Some(match text {
            "edges" => Self::Edges,
            "corners" => Self::Corners,
            "grid" => Self::Grid,
            "roadside" => Self::Roadside,
            places => Self::Listed(Field::from_canonical(places)?),
        })
    }
}

impl Field for PathBuf {
    fn from_canonical(text: &str) -> Option<Self> {
        (text != "none").then(|| text.into())
    }
}

impl Results {
    /// The south-west corner of the run's area, in metres.
    pub fn origin(&self) -> (f64, f64) {
        let origin = self.report.parameters.get("origin");
        let place = origin.and_then(|origin| Place::from_canonical(origin.as_str()?));
        place.map_or((0.0, 0.0), |place| (place.x, place.y))
    }
}

impl Resolved {
    /// The settings whose values are files that the run reads.
    pub fn input_files(&self) -> Vec<(&'static str, &Path)> {
        let movement = self.movement();
        let files = [&movement.mobility, &movement.trace_activity];
        let files = FILE_PARAMETERS.into_iter().zip(files);
        files
            .filter_map(|(name, path)| Some((name, path.as_deref()?)))
            .collect()
    }
}

impl Movement {
    /// Those that are no nodes of a trace.
    fn fixed_gateways(&self) -> u32 {
        self.gateways
            .saturating_sub(self.gateway_nodes.len() as u32)
    }

    pub fn plan(&self, settings: &Resolved) -> ffi::Movement {
        ffi::Movement {
            courses: courses::courses(settings),
            roaming: ffi::Roaming {
                west: self.origin.x,
                south: self.origin.y,
                width: self.area.0,
                height: self.area.1,
                min_speed: self.min_speed,
                pause: self.pause,
                start_paused: self.start_paused,
                alpha: self.alpha,
                lanes: self.lanes,
                lane_width: LANE_WIDTH,
                block: self.block,
            },
            reach: settings.range(),
        }
    }
}

impl Concern for Movement {
    fn implied(&self, settings: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        let mut implied = Vec::new();
        if let Some(trace) = &settings.trace {
            implied.push(("nodes", trace.mobiles().count().to_string()));
            implied.push(("positions", "random".to_owned()));
            implied.push(("moves", "none".to_owned()));
            implied.extend(trace.fit(settings, given));
        } else if given.contains_key("positions") && !self.positions.is_empty() {
            implied.push(("nodes", self.positions.len().to_string()));
        }
        let listed = match &self.gateway_positions {
            Layout::Listed(places) if given.contains_key("gateway-positions") => places.len(),
            _ => 0,
        };
        if let gateways @ 1.. = self.gateway_nodes.len() + listed {
            implied.push(("gateways", gateways.to_string()));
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

    fn warnings(&self, settings: &Resolved) -> Vec<String> {
        Vec::from_iter(settings.trace.iter().flat_map(|it| it.warning(settings)))
    }

    fn findings(&self, settings: &Resolved, outcome: &Outcome) -> Vec<String> {
        let (nearest, range) = (outcome.nearest, settings.range());
        // Distances are sampled, and fading lets some frames go further.
        let mut gateways = outcome.gateways.iter();
        if nearest <= range || gateways.any(|gateway| gateway.outbound.packets > 0) {
            return Vec::new();
        }
        let why = match nearest.is_finite() {
            true => format!(
                "the nearest came within {nearest:.0} m, and the range is {range:.0} m; see \
                 gateway-positions"
            ),
            false => "none was on the air at the same time as one".to_owned(),
        };
        vec![format!("no node ever came near a gateway: {why}")]
    }
}
