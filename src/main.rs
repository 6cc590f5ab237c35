//! The `aodvgw` command.

mod cli;

use std::process::ExitCode;
use std::sync::Arc;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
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
    /// Lists the bundled studies, or prints one to start from
    New(cli::new::Arguments),
    /// Runs a campaign from a study file and writes its tables, figures and report
    Study(cli::study::Arguments),
    /// Writes a study's tables, figures and report again, without simulating
    Report(cli::report::Arguments),
    /// Lists the routing protocol's attributes, with their defaults and allowed values
    Attributes(cli::attributes::Arguments),
    /// Prints the completions for a shell
    Completions(cli::completions::Arguments),
    /// Prints a man page, or writes them all to a folder
    Man(cli::man::Arguments),
    #[command(hide = true)]
    StudyTask(cli::study::TaskArguments),
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        cli::tell("error", error);
        ExitCode::FAILURE
    })
}

/// What the parser, the completions and the man pages are all made from.
fn grammar() -> clap::Command {
    cli::examples::add_to(Arguments::command())
}

fn run() -> cli::Outcome {
    // A write beyond `ulimit -f` then fails as on a full disk, instead of killing the process.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    let matches = grammar().try_get_matches();
    let arguments = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(arguments) => arguments,
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        Err(line) if line.kind() == ErrorKind::DisplayVersion => {
            return cli::version::run(&line.to_string());
        }
        // Clap would end with status 0 even if its help could not be written.
        Err(help) => return Ok(cli::printed(help.print()).map(|()| ExitCode::SUCCESS)?),
    };
    match arguments.command {
        Command::Run(arguments) => cli::run::run(&arguments),
        Command::New(arguments) => cli::new::run(&arguments),
        Command::Study(arguments) => cli::study::run(arguments),
        Command::Report(arguments) => cli::report::run(&arguments),
        Command::Attributes(arguments) => cli::attributes::run(&arguments),
        Command::Completions(arguments) => cli::completions::run(&arguments, grammar()),
        Command::Man(arguments) => cli::man::run(&arguments, grammar()),
        Command::StudyTask(arguments) => cli::study::run_task(&arguments),
    }
}
