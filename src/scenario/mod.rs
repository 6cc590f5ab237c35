//! The one parameterised scenario: its settings, the plan that C++ simulates, and the report.
//!
//! `aodvgw run` and the scenario example both come through here, so they accept the same
//! settings and print the same results. Only [`resolve`], [`simulate`] and their neighbours need
//! ns-3, and with it the feature `cli`.

mod attributes;
mod bridge;
mod concern;
mod details;
mod energy;
mod error;
mod exchanges;
mod failures;
mod general;
mod list;
mod memory;
mod metrics;
pub mod mobility;
mod movement;
mod nat;
#[cfg(feature = "cli")]
mod ns3;
mod parameters;
mod plan;
mod playback;
mod presets;
mod radio;
mod recording;
mod replay;
mod report;
mod resolved;
mod results;
mod sequence;
mod summary;
mod syntax;
mod table;
pub mod text;
mod traffic;
mod unused;
mod value;
mod wired;

pub use details::Columns;
pub use energy::{BatteryReport, Energy};
pub use error::SettingError;
pub use exchanges::{EchoFigures, Echoes, FetchFigures, Fetches, Named};
pub use metrics::{Metric, metrics};
#[cfg(feature = "cli")]
pub(crate) use movement::FILE_PARAMETERS;
pub use nat::NatReport;
#[cfg(feature = "cli")]
pub use ns3::{Run, ns3_version, record, resolve, run, setting_names, simulate};
pub use parameters::{Parameter, list_separator, parameters, routings, unit_of};
pub use playback::{Loss, Playback, Way};
pub use presets::{DEFAULT_PRESET, Preset, presets};
pub use radio::RadioReport;
pub use recording::Recording;
pub use replay::{Frame, NodeKind, NodeState, Replay, ReplayNode};
pub use report::{FlowReport, GatewayReport, Report, Setup, Versions};
pub use resolved::Resolved;
pub use results::Results;
pub use sequence::{RunError, RunOptions};
pub use unused::Unused;
