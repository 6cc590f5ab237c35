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
    /// Runs a campaign from a study file and writes its tables, figures and report
    Study(cli::study::Arguments),
    /// Writes a study's tables, figures and report again, without simulating
    Report(cli::report::Arguments),
    #[command(hide = true)]
    StudyTask(cli::study::TaskArguments),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Run(arguments) => cli::run::run(&arguments),
        Command::Study(arguments) => cli::study::run(arguments),
        Command::Report(arguments) => cli::report::run(&arguments),
        Command::StudyTask(arguments) => cli::study::run_task(&arguments),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
