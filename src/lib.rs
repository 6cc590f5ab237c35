//! AODV with Internet gateways, as a routing module for ns-3.
//!
//! Imports point one way: `wire`, `aodv`, `gateway`, `node`, `bridge`. A [`node::Node`] takes
//! events and gives actions, so it runs under ns-3 and under a test's virtual time alike.

pub mod aodv;
mod bounded;
mod bridge;
pub mod gateway;
pub mod io;
pub mod node;
#[cfg(feature = "cli")]
mod page;
pub mod quantity;
#[cfg(feature = "cli")]
pub mod replay;
pub mod scenario;
pub mod settings;
#[cfg(feature = "cli")]
pub mod study;
pub mod suggest;
pub mod wire;

pub use scenario::{mobility, text};
pub use settings::attribute;
