//! The scenario and `aodvgw run`, on short simulations.
#![cfg(feature = "cli")]

mod captures;
mod carries_traffic;
mod conserves_packets;
mod follows_mobility_files;
mod manual_matches_code;
mod measures;
mod places_and_moves;
mod reads_quantities;
mod refuses_settings;
mod repeats;
mod resolves_settings;
mod shows_in_wireshark;
mod support;
