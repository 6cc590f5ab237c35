//! `aodvgw study`, `aodvgw report` and the pages that they write.
#![cfg(feature = "cli")]

mod computes_statistics;
mod draws_series;
mod fits_a_paper;
mod in_a_browser;
mod keeps_its_behaviour;
mod on_slurm;
mod opens_stored_results;
mod reads_saved_tables;
mod rebuilds_the_results;
mod refuses_mistakes;
mod replicates_traces;
mod resumes;
mod runs_the_scenario;
mod shapes_figures;
mod slurm;
mod support;
mod sweeps_ranges;
mod writes_outputs;
