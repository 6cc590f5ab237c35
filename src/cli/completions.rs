//! `aodvgw completions`: a script that completes the command's words in a shell.

use std::process::ExitCode;

use clap_complete::Shell;

use super::{Outcome, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell that will read them
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(arguments: &Arguments, grammar: clap::Command) -> Outcome {
    // The generators would offer hidden subcommands too.
    let shown = grammar.get_subcommands().filter(|it| !it.is_hide_set());
    let mut shown = clap::Command::new("aodvgw")
        .version(env!("CARGO_PKG_VERSION"))
        .subcommands(shown.cloned());
    // They panic if a write fails, so they get one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut shown, "aodvgw", &mut script);
    print(&String::from_utf8(script)?)?;
    Ok(ExitCode::SUCCESS)
}
