//! The `aodvgw` command.

mod cli;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Simulates Internet access for a mobile ad hoc network on ns-3.
#[derive(Parser)]
#[command(name = "aodvgw", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Runs one simulation and prints its results
    Run(cli::run::Arguments),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Run(arguments) => cli::run::run(&arguments),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
