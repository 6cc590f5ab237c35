//! Internet access on top of AODV: finding gateways, choosing one, and getting packets to it.
//!
//! The [`Router`] hands each event to the parts that it concerns. Two of those are plug-ins: a
//! [`scheme`] finds gateways, and a [`metric`] ranks them. Both work on what is [`Shared`].

mod activity;
mod alternative;
mod candidates;
mod choice;
mod config;
mod forwarding;
mod gauges;
mod locate;
mod paths;
mod register;
mod router;
mod shared;
mod table;
mod target;
mod uplink;
mod users;

pub mod metric;
pub mod mobile_ip;
pub mod nat;
pub mod scheme;

pub use alternative::Alternative;
pub use config::{Config, Forwarding, Locate};
pub use router::Router;
pub use shared::Shared;
pub use target::Target;

/// The modules by the names of the attributes that pick from them.
pub use {metric as selection, scheme as discovery};
