//! Slurm's own commands.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use super::array::Job;
use super::clusters;
use crate::study::error::{Error, Result, refuse};

/// The states in which a task will do no more.
#[rustfmt::skip]
const ENDED: [&str; 9] = [
    "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY",
    "PREEMPTED", "TIMEOUT",
];

/// A task that Slurm still remembers.
struct Entry {
    state: String,
    reason: String,
}

/// By the job's name and the task's index.
pub struct Queue(HashMap<(String, usize), Entry>);

impl Queue {
    pub fn of<'a>(jobs: impl Iterator<Item = &'a Job>) -> Result<Self> {
        let mut names: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for job in jobs {
            names.entry(&job.clusters).or_default().insert(&job.name);
        }
        let mut queue = Self(HashMap::new());
        for (clusters, names) in names {
            // One argument can hold only so many names.
            for names in Vec::from_iter(names).chunks(1000) {
                let mut squeue = squeue(clusters);
                squeue.args(["--array", "--states=all", "--format=%j %K %T %r"]);
                squeue.arg(format!("--name={}", names.join(",")));
                call(&mut squeue)?.lines().for_each(|line| queue.note(line));
            }
        }
        Ok(queue)
    }

    fn note(&mut self, line: &str) {
        if let [name, indices, state, reason] = Vec::from_iter(line.splitn(4, ' '))[..] {
            for index in expand(indices) {
                let (state, reason) = (state.to_owned(), reason.to_owned());
                self.0
                    .insert((name.to_owned(), index), Entry { state, reason });
            }
        }
    }

    fn entry(&self, job: &Job, index: usize) -> Option<&Entry> {
        self.0.get(&(job.name.clone(), index))
    }

    pub fn state(&self, job: &Job, index: usize) -> Option<&str> {
        Some(&self.entry(job, index)?.state)
    }

    pub fn is_active(&self, job: &Job, index: usize) -> bool {
        self.state(job, index)
            .is_some_and(|state| !ENDED.contains(&state))
    }

    /// Why a task is pending, once Slurm has looked at it.
    pub fn reason(&self, job: &Job, index: usize) -> Option<&str> {
        let entry = self.entry(job, index)?;
        (entry.state == "PENDING" && entry.reason != "None").then_some(&entry.reason)
    }
}

fn squeue(clusters: &str) -> Command {
    let mut squeue = command("squeue", clusters);
    squeue.args(["--noheader", "--all"]);
    // A user's standing filters would hide tasks, and they would be submitted twice.
    for (name, _) in env::vars_os() {
        if name.to_string_lossy().starts_with("SQUEUE_") {
            squeue.env_remove(name);
        }
    }
    squeue
}

/// Whether any job is queued or running: of anyone's if `anyones`, or else of this user's.
pub fn has_jobs(clusters: &str, anyones: bool) -> Result<bool> {
    let mut squeue = squeue(clusters);
    squeue
        .arg("--format=job")
        .args((!anyones).then_some("--me"));
    Ok(call(&mut squeue)?.lines().any(|line| line == "job"))
}

/// Tasks that were cancelled before they started may stay folded, as in `2-5,7%1`.
fn expand(indices: &str) -> impl Iterator<Item = usize> {
    let list = indices.split('%').next().unwrap_or(indices);
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?)
    };
    list.split(',').filter_map(range).flatten()
}

/// The most tasks that each of `clusters` takes in one array.
pub fn array_limit(clusters: &str) -> Result<usize> {
    // `scontrol` asks one cluster at a time, and the members of `all` are not known here.
    let each = clusters
        .split(',')
        .map(|name| if name == "all" { "" } else { name });
    each.map(array_limit_of)
        .try_fold(usize::MAX, |least, limit| Ok(limit?.min(least)))
}

fn array_limit_of(cluster: &str) -> Result<usize> {
    let config = call(command("scontrol", cluster).args(["show", "config"]))?;
    let number_after = |key: &str| {
        let rest = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    };
    let limits = ["MaxArraySize", "max_array_tasks", "MaxJobCount"].into_iter();
    match limits.filter_map(number_after).min() {
        Some(0) => refuse("this cluster has job arrays turned off (MaxArraySize is 0)"),
        Some(limit) => Ok(limit),
        None => refuse("`scontrol show config` does not give MaxArraySize"),
    }
}

/// Returns the job's number.
pub fn submit(options: &[String], script: &Path) -> Result<String> {
    let answer = call(
        Command::new("sbatch")
            .arg("--parsable")
            .args(options)
            .arg(script),
    )?;
    Ok(answer
        .trim()
        .split(';')
        .next()
        .unwrap_or_default()
        .to_owned())
}

/// It goes to `clusters`, whatever the environment names.
fn command(program: &str, clusters: &str) -> Command {
    let mut command = Command::new(program);
    command.args(clusters::option(clusters));
    for name in clusters::VARIABLES {
        command.env_remove(name);
    }
    command
}

fn call(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output().map_err(|error| {
        Error::Refused(format!(
            "cannot run {name}: {error}; is this a Slurm login node?"
        ))
    })?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return refuse(format!("{name} failed: {}", message.trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
