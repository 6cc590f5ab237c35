//! The scenario and `aodvgw run`, on short simulations.
#![cfg(feature = "cli")]

mod captures;
mod carries_traffic;
mod conserves_on_every_radio;
mod conserves_packets;
mod drains_batteries;
mod fetches_and_echoes;
mod follows_mobility_files;
mod goes_off_the_air;
mod imitates_ns2;
mod keeps_to_limits;
mod manual_matches_code;
mod measures;
mod offers_frames_nearby;
mod places_and_moves;
mod radios;
mod reads_quantities;
mod reads_study_files;
mod reads_traces;
mod reads_what_sumo_writes;
mod recording;
mod records;
mod refuses_settings;
mod repeats;
mod resolves_settings;
mod roams_by_models;
mod routes_by_cost;
mod runs_traces;
mod shows_in_wireshark;
mod shows_why;
mod support;
mod translates_addresses;
mod warns_of_idle_settings;
