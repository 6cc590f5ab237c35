//! The whole of `aodvgw study` and `aodvgw report`.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::error::{Result, count, refuse};
use super::execute::{Stop, local, slurm};
use super::file::Study;
use super::measurable;
use super::metric::Metric;
pub use super::output::Outcome;
use super::output::{self, Folder};
use super::plan::{Plan, Task};
use super::runs::Runs;
use super::store::Store;
use crate::suggest::hint;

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

/// What `aodvgw report` is asked for.
pub struct Rebuild<'a> {
    /// A study's folder, or a `runs.csv`.
    pub source: &'a Path,
    /// `None` writes beside the source.
    pub out: Option<&'a Path>,
    /// For titles, labels and published values, in place of the copy in the store.
    pub study: Option<Study>,
    /// In place of the study's.
    pub metrics: &'a [String],
}

/// Writes the outputs again, from the store if there is one and from `runs.csv` if not.
pub fn report(request: Rebuild) -> Result<Outcome> {
    let source = request.source;
    let (home, csv, store) = if source.is_dir() {
        (source, source.join("runs.csv"), Store::open(source)?)
    } else {
        (source.parent().unwrap_or(source), source.to_owned(), None)
    };
    let out = request.out.unwrap_or(home);
    let out = if out == Path::new("") {
        Path::new(".")
    } else {
        out
    };
    let _lock = match Store::open(out)? {
        Some(own) if same_file(source, out) || same_file(&csv, &out.join("runs.csv")) => {
            Some(own.lock()?)
        }
        Some(_) => {
            return refuse(format!(
                "{} is another study's folder; choose one with --out",
                out.display()
            ));
        }
        None => None,
    };
    let folder = Folder::new(out);
    let (runs, study, metrics) = match &store {
        Some(store) => {
            let (plan, stored) = store.load_plan()?;
            let study = request.study.unwrap_or(stored);
            let metrics = choose(request.metrics, Some(&study), plan.program.name.is_none());
            (
                Runs::collect(&plan, store, &study, &metrics)?,
                Some(study),
                metrics,
            )
        }
        None => {
            let mut runs = Runs::read_csv(&csv, request.study.as_ref())?;
            let metrics = choose(
                request.metrics,
                request.study.as_ref(),
                runs.program.is_none(),
            );
            runs.count_absent(&metrics);
            (runs, request.study, metrics)
        }
    };
    if let Some(study) = &study {
        check_belongs(study, &runs)?;
    }
    if !same_file(home, out) && !folder.owns_runs()? {
        return refuse(format!(
            "{} has a runs.csv of its own; choose another folder",
            out.display()
        ));
    }
    let copies_runs = store.is_some() || !same_file(home, out);
    folder.clear(copies_runs)?;
    if copies_runs {
        folder.write_runs(&runs)?;
    }
    output::write(&Analysis::new(&runs, study.as_ref(), metrics), &folder)
}

fn same_file(a: &Path, b: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    real(a).is_some_and(|a| Some(a) == real(b))
}

fn choose(keys: &[String], study: Option<&Study>, built_in: bool) -> Vec<Metric> {
    let described = study.map_or(&[][..], |study| &study.metrics);
    let find = |key: &String| described.iter().find(|metric| metric.key == *key).cloned();
    match keys {
        [] => described.to_vec(),
        keys => keys
            .iter()
            .map(|key| find(key).unwrap_or_else(|| Metric::new(key, built_in)))
            .collect(),
    }
}

/// Another study's title and published values over these runs would be a convincing lie.
fn check_belongs(study: &Study, runs: &Runs) -> Result<()> {
    let file = study.path.display();
    let preset = study
        .settings
        .iter()
        .find(|setting| setting.name == "preset");
    for group in &runs.groups {
        let Some(sweep) = study.sweeps.iter().find(|sweep| sweep.name == group.sweep) else {
            let hint = hint(
                &group.sweep,
                study.sweeps.iter().map(|sweep| sweep.name.as_str()),
            );
            return refuse(format!(
                "the runs have a sweep {:?} that {file} lacks; {hint}",
                group.sweep
            ));
        };
        let points = sweep
            .factors
            .iter()
            .flatten()
            .flat_map(|point| &point.settings);
        let variants = sweep.series.iter().flat_map(|series| &series.settings);
        let mut narrower = points.chain(variants).chain(&sweep.settings);
        if let Some(preset) = preset
            && let Some(ran) = group
                .settings
                .split(' ')
                .find_map(|s| s.strip_prefix("preset="))
            && !ran.eq_ignore_ascii_case(preset.value.trim())
            && !narrower.any(|setting| setting.name == "preset")
        {
            return refuse(format!(
                "the runs are of the preset {ran}, and {file} is not"
            ));
        }
    }
    Ok(())
}
