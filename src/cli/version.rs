//! `aodvgw --version`: what a paper needs to say which program made its numbers.

use std::env;
use std::process::ExitCode;

use aodv_gateway::scenario::ns3_version;
use aodv_gateway::study::build_id;

use super::{Outcome, print, tell};

const PROFILE: &str = if cfg!(debug_assertions) {
    "debug"
} else {
    "release"
};

/// `first_line` holds the name and the version alone, for scripts that read it.
pub fn run(first_line: &str) -> Outcome {
    let id = own_id().unwrap_or_else(|error| {
        tell("warning", error);
        "unknown".to_owned()
    });
    let ns3 = ns3_version();
    print(&format!("{first_line}ns-{ns3}\nbuild {id} ({PROFILE})\n"))?;
    Ok(ExitCode::SUCCESS)
}

fn own_id() -> Result<String, Box<dyn std::error::Error>> {
    Ok(build_id(&env::current_exe()?)?)
}
