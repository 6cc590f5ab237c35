//! `aodvgw study`: a campaign from a file.

use std::env;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use aodv_gateway::study::campaign::{self, Options, OtherBuilds};
use aodv_gateway::study::execute::{Stop, slurm};
use aodv_gateway::study::{MAX_RUNS, Plan, Seeds, Study, parse_duration};

use super::{Outcome, print};

/// What a shell reports for a command that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

#[derive(clap::Args)]
pub struct Arguments {
    /// The study file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,

    /// The folder for results and outputs; runs that it already has are not repeated
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,

    /// Checks the file and lists the runs
    #[arg(long)]
    dry_run: bool,

    /// In place of the file's: a count, or a list such as 101-105,110
    #[arg(long)]
    seeds: Option<Seeds>,

    /// Keeps only some sweeps, routings or values: sweep=speed, routing=aodv,olsr, nodes=10,20
    #[arg(long, value_name = "NAME=VALUES", value_parser = selection)]
    only: Vec<(String, Vec<String>)>,

    /// Runs at once [default: all cores; under Slurm, no limit for each array]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// The longest that one run may take, in place of the file's: 90s, 10min, 2h
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    timeout: Option<Duration>,

    /// Refuses a larger study
    #[arg(long, value_name = "N", default_value_t = MAX_RUNS)]
    max_runs: u64,

    /// What to do about stored results of another build
    #[arg(
        long,
        value_enum,
        value_name = "WHAT",
        default_value_t,
        ignore_case = true
    )]
    other_builds: OtherBuilds,

    /// Where the runs are done
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    executor: Executor,

    #[command(flatten)]
    slurm: SlurmArguments,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Executor {
    #[default]
    Local,
    Slurm,
}

#[derive(Default, PartialEq, clap::Args)]
#[command(next_help_heading = "With --executor slurm")]
struct SlurmArguments {
    /// Passed to sbatch
    #[arg(long)]
    partition: Option<String>,

    /// Passed to sbatch
    #[arg(long)]
    account: Option<String>,

    /// Passed to sbatch: the time limit of one run
    #[arg(long)]
    time: Option<String>,

    /// Passed to sbatch: another cluster of the site, where the jobs are then looked for
    #[arg(long, value_name = "NAME")]
    clusters: Option<String>,

    /// Any other option of sbatch, such as --sbatch-option=--mem=2G
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch_option: Vec<String>,

    /// The most runs in one job array [default: the cluster's limit]
    #[arg(long, value_name = "N")]
    array_size: Option<NonZeroUsize>,

    /// Submits the runs and leaves; the same command picks the study up
    #[arg(long)]
    no_wait: bool,
}

/// What a Slurm task is started with.
#[derive(clap::Args)]
pub struct TaskArguments {
    folder: PathBuf,
    array: String,
    index: usize,
}

pub fn run(arguments: Arguments) -> Outcome {
    let study = load(&arguments)?;
    let options = Options {
        aodvgw: env::current_exe()?,
        jobs: arguments.jobs,
        other_builds: arguments.other_builds,
        slurm: arguments.slurm.options(arguments.executor)?,
    };
    let plan = Plan::new(&study, &options.aodvgw, arguments.max_runs)?;
    let out = arguments.out.as_deref();
    let Some(out) = out.filter(|_| !arguments.dry_run) else {
        print(&campaign::dry_run(&study, plan, out, options.other_builds)?)?;
        return Ok(ExitCode::SUCCESS);
    };
    let stop = Stop::on_signals()?;
    let outcome = campaign::run(&study, plan, out, &options, &stop)?;
    print(&outcome.text)?;
    if stop.is_raised() {
        eprintln!("Interrupted. Finished runs are kept, and the same command does the rest.");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    let left_to_slurm = options.slurm.is_some_and(|slurm| slurm.no_wait);
    Ok(ExitCode::from(u8::from(
        outcome.faulty || (outcome.pending > 0 && !left_to_slurm),
    )))
}

pub fn run_task(task: &TaskArguments) -> Outcome {
    let done = slurm::work(&task.folder, &task.array, task.index, &Stop::on_signals()?)?;
    Ok(ExitCode::from(u8::from(!done)))
}

fn load(arguments: &Arguments) -> aodv_gateway::study::Result<Study> {
    let mut study = Study::load(&arguments.file)?;
    if let Some(seeds) = &arguments.seeds {
        study.seeds = seeds.clone();
    }
    study.timeout = arguments.timeout.unwrap_or(study.timeout);
    for (name, values) in &arguments.only {
        study.keep_only(name, values)?;
    }
    Ok(study)
}

fn selection(text: &str) -> Result<(String, Vec<String>), &'static str> {
    let (name, values) = text
        .split_once('=')
        .ok_or("expected NAME=VALUE,VALUE,...")?;
    let values = values.split(',').map(|value| value.trim().to_owned());
    Ok((name.trim().to_owned(), values.collect()))
}

impl SlurmArguments {
    fn options(self, executor: Executor) -> Result<Option<slurm::Options>, &'static str> {
        let clusters = self
            .clusters
            .as_ref()
            .map(|name| format!("--clusters={name}"));
        match executor {
            Executor::Local if self == Self::default() => Ok(None),
            // Going on would run a cluster's worth of work on its login node.
            Executor::Local => Err("options for Slurm need --executor slurm"),
            Executor::Slurm => Ok(Some(slurm::Options {
                partition: self.partition,
                account: self.account,
                time: self.time,
                extra: clusters.into_iter().chain(self.sbatch_option).collect(),
                array_size: self.array_size,
                no_wait: self.no_wait,
            })),
        }
    }
}
