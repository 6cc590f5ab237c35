//! The whole of `aodvgw study`.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::error::{Result, count, refuse};
use super::execute::{Stop, local, slurm};
use super::file::Study;
use super::measurable;
pub use super::output::Outcome;
use super::output::{self, Folder};
use super::plan::{Plan, Task};
pub use super::rebuild::{Rebuild, report};
use super::runs::Runs;
use super::store::Store;

/// What to do about stored results that another build of the program made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum OtherBuilds {
    /// Stop before anything runs
    #[default]
    Refuse,
    /// Run those again; the old results stay in the store
    Rerun,
    /// Use them; the report says that builds are mixed
    Reuse,
}

pub struct Options {
    /// The path of this command.
    pub aodvgw: PathBuf,
    /// How many runs at once; `None` is all cores, or as many as Slurm likes.
    pub jobs: Option<NonZeroUsize>,
    pub other_builds: OtherBuilds,
    /// `None` runs on this machine.
    pub slurm: Option<slurm::Options>,
}

/// Does the runs that `out` lacks and writes the outputs there, even if some fail or it is stopped.
pub fn run(
    study: &Study,
    mut plan: Plan,
    out: &Path,
    options: &Options,
    stop: &Stop,
) -> Result<Outcome> {
    measurable::check(study, &plan)?;
    let folder = Folder::new(out);
    if Store::open(out)?.is_none() {
        folder.check_unused()?;
    }
    let store = Store::create(out)?;
    let _lock = store.lock()?;
    let mut runs = take_stock(study, &mut plan, &store, options.other_builds)?;
    // Outputs of the study as it was must not pass for those of the study as it is.
    folder.clear(true)?;
    store.save_plan(&plan, study)?;

    let tasks = missing(&plan, &runs);
    let all = plan.tasks().count();
    eprintln!(
        "{}: {} stored, {} to do",
        count(all, "run"),
        all - tasks.len(),
        tasks.len()
    );
    if !tasks.is_empty() {
        drop(runs);
        execute(&tasks, study, &store, options, stop)?;
        runs = Runs::collect(&plan, &store, study, &study.metrics)?;
    }
    folder.write_runs(&runs)?;
    output::write(
        &Analysis::new(&runs, Some(study), study.metrics.clone()),
        &folder,
    )
}

fn execute(
    tasks: &[Task],
    study: &Study,
    store: &Store,
    options: &Options,
    stop: &Stop,
) -> Result<()> {
    let Some(slurm) = &options.slurm else {
        return local::execute(tasks, store, study.timeout, options.jobs, stop);
    };
    let submitter = slurm::Submitter {
        store,
        options: slurm,
        aodvgw: &options.aodvgw,
        timeout: study.timeout,
        jobs: options.jobs,
    };
    slurm::execute(tasks, &submitter, stop)
}

/// A line for each run, with its command and whether `out` has it. Writes nothing.
pub fn dry_run(
    study: &Study,
    mut plan: Plan,
    out: Option<&Path>,
    other_builds: OtherBuilds,
) -> Result<String> {
    measurable::check(study, &plan)?;
    let store = out.map(Store::open).transpose()?.flatten();
    let runs = store.map(|store| take_stock(study, &mut plan, &store, other_builds));
    let runs = runs.transpose()?.unwrap_or_default();
    let done = done(&runs);
    let (mut listing, mut all) = (String::new(), 0);
    for task in plan.tasks() {
        let state = if done.contains(&*task.id()) {
            "stored"
        } else {
            "to do "
        };
        listing += &format!("{state}  {}\n", task.command_line());
        all += 1;
    }
    let stored = done.len();
    Ok(listing
        + &format!(
            "{}: {stored} stored, {} to do\n",
            count(all, "run"),
            all - stored
        ))
}

fn done(runs: &Runs) -> HashSet<&str> {
    let done = runs.distinct().filter(|(_, run)| run.is_done());
    done.map(|(_, run)| run.id.as_str()).collect()
}

fn missing<'a>(plan: &'a Plan, runs: &Runs) -> Vec<Task<'a>> {
    let done = done(runs);
    plan.tasks()
        .filter(|task| !done.contains(&*task.id()))
        .collect()
}

/// Reads what the store has for the plan, and settles what becomes of other builds' results.
fn take_stock(study: &Study, plan: &mut Plan, store: &Store, choice: OtherBuilds) -> Result<Runs> {
    let runs = Runs::collect(plan, store, study, &study.metrics)?;
    let mut wanted: HashSet<_> = missing(plan, &runs).iter().map(Task::id).collect();
    let (mut builds, mut found) = (Vec::new(), 0);
    for build in store.builds()? {
        if build != plan.program.build.id {
            let has = store
                .runs_of(&build)?
                .iter()
                .filter(|run| wanted.remove(*run))
                .count();
            found += has;
            builds.extend((has > 0).then_some(build));
        }
    }
    match choice {
        _ if found == 0 => Ok(runs),
        OtherBuilds::Rerun => Ok(runs),
        OtherBuilds::Reuse => {
            drop(runs);
            plan.reused_builds = builds;
            Runs::collect(plan, store, study, &study.metrics)
        }
        OtherBuilds::Refuse => refuse(format!(
            "{} has {} of this study from another build of the program or its libraries ({}; this \
             is {}). Add `--other-builds rerun` to do them again, or `--other-builds reuse` if the \
             change cannot affect them",
            store.folder().display(),
            count(found, "run"),
            builds.join(", "),
            plan.program.build.id,
        )),
    }
}
