//! `aodvgw study`, `aodvgw report` and the pages that they write.
#![cfg(feature = "cli")]

mod computes_statistics;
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
mod slurm;
mod support;
mod writes_outputs;
