//! The `aodvgw` command.

mod cli;

use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, Subcommand};
use signal_hook::consts::SIGXFSZ;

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
    run().unwrap_or_else(|error| {
        cli::tell("error", error);
        ExitCode::FAILURE
    })
}

fn run() -> cli::Outcome {
    // A write beyond `ulimit -f` then fails as on a full disk, instead of killing the process.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        // Clap would end with status 0 even if its help could not be written.
        Err(help) => return Ok(cli::printed(help.print()).map(|()| ExitCode::SUCCESS)?),
    };
    match arguments.command {
        Command::Run(arguments) => cli::run::run(&arguments),
        Command::Study(arguments) => cli::study::run(arguments),
        Command::Report(arguments) => cli::report::run(&arguments),
        Command::StudyTask(arguments) => cli::study::run_task(&arguments),
    }
}
