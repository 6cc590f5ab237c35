//! The examples that end each `--help` and each man page. `tests/manual` runs them.

use clap::Command;

const FIRST_STEPS: &str = "\
aodvgw run --nodes 10 --duration 30
aodvgw new demo > demo.toml
aodvgw study demo.toml --out demo";

/// In an order in which they can be typed.
const OF_SUBCOMMANDS: [(&str, &str); 7] = [
    (
        "run",
        "aodvgw run --routing adaptive --nodes 20 --duration 60 --view replay.html\n\
         aodvgw run --nodes 20 --duration 60 --packets packets.csv --series series.csv\n\
         aodvgw run --preset highway --duration 20 --json\n\
         aodvgw run --nodes 15 --duration 60 --packets packets.csv --series series.csv\n\
         aodvgw run --routing hybrid --set AdvertisementInterval=2s --duration 60\n\
         aodvgw run --traffic fetch --nat --sources 5 --gateway-failures g0@30 --duration 60",
    ),
    (
        "new",
        "aodvgw new\n\
         aodvgw new thesis > thesis.toml",
    ),
    (
        "study",
        "aodvgw study thesis.toml --dry-run\n\
         aodvgw study thesis.toml --out thesis --only sweep=nodes --only nodes=10 --seeds 3\n\
         aodvgw study thesis.toml --out thesis --executor slurm --partition long --no-wait",
    ),
    (
        "report",
        "aodvgw report thesis\n\
         aodvgw report thesis/runs.csv --study thesis.toml --metrics ipdr,fairness --out again",
    ),
    (
        "attributes",
        "aodvgw attributes\n\
         aodvgw attributes hello",
    ),
    (
        "completions",
        "source <(aodvgw completions bash)\n\
         aodvgw completions zsh > _aodvgw",
    ),
    (
        "man",
        "aodvgw man run | man -l -\n\
         aodvgw man --out man1",
    ),
];

pub fn add_to(command: Command) -> Command {
    let add = |command: Command, &(name, lines)| {
        command.mut_subcommand(name, |subcommand| ended_by(subcommand, lines))
    };
    OF_SUBCOMMANDS
        .iter()
        .fold(ended_by(command, FIRST_STEPS), add)
}

fn ended_by(command: Command, lines: &str) -> Command {
    let before = command.get_after_help().map(|text| format!("{text}\n\n"));
    let lines = lines.replace('\n', "\n  ");
    command.after_help(format!(
        "{}Examples:\n  {lines}",
        before.unwrap_or_default()
    ))
}
