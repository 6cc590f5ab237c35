//! `aodvgw man`: man pages, made from the same text as `--help`.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use aodv_gateway::suggest::hint;
use clap::Command;
use clap_mangen::Man;

use super::{Outcome, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// The subcommand whose page is printed [default: aodvgw's own]
    command: Option<String>,

    /// Writes aodvgw.1, aodvgw-run.1 and so on to this folder
    #[arg(long, value_name = "DIR", conflicts_with = "command")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, grammar: Command) -> Outcome {
    let mut grammar = grammar.disable_help_subcommand(true);
    // This names the subcommands `aodvgw-run` and so on.
    grammar.build();
    let subcommands = || grammar.get_subcommands().filter(|it| !it.is_hide_set());

    if let Some(folder) = &arguments.out {
        let write = |command| {
            fs::create_dir_all(folder)?;
            page(command).generate_to(folder).map(drop)
        };
        let written = subcommands().chain([&grammar]).try_for_each(write);
        written.map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
        return Ok(ExitCode::SUCCESS);
    }
    let command = match &arguments.command {
        None => &grammar,
        Some(name) => {
            let found = subcommands().find(|it| it.get_name() == name);
            let known = subcommands().map(Command::get_name);
            found
                .ok_or_else(|| format!("there is no subcommand {name:?}; {}", hint(name, known)))?
        }
    };
    let mut text = Vec::new();
    page(command).render(&mut text)?;
    print(&String::from_utf8(text)?)?;
    Ok(ExitCode::SUCCESS)
}

fn page(command: &Command) -> Man {
    Man::new(command.clone()).source(concat!("aodvgw ", env!("CARGO_PKG_VERSION")))
}
