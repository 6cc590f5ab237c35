//! The protocol without ns-3: its wire format, its settings, and networks under virtual time.

mod adapting;
mod adding_a_metric;
mod adding_a_scheme;
mod attribute_reference;
mod choosing_paths;
mod coming_back;
mod discovering_gateways;
mod finding_routes;
mod following_the_rfc;
mod forwarding_cheaply;
mod golden_bytes;
mod hostile_bytes;
mod imitating_ns2;
mod keeping_flows;
mod losing_routes;
mod network;
mod probing_the_uplink;
mod ranking_gateways;
mod registering;
mod settings;
mod surviving_chaos;
mod trailing_extensions;
mod translating;
mod watching_links;

// As the plug-ins of the worked examples find them inside the crate.
use aodv_gateway::{aodv, attribute, gateway, io, wire};
