//! Slurm's own commands.

use std::collections::HashMap;
use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::study::error::{Error, Result, refuse};

/// The states in which a task will do no more.
#[rustfmt::skip]
const ENDED: [&str; 9] = [
    "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY",
    "PREEMPTED", "TIMEOUT",
];

/// The state of each task that Slurm still remembers, by its job's name and its index.
pub struct Queue(HashMap<(String, usize), String>);

impl Queue {
    pub fn of<'a>(jobs: impl Iterator<Item = &'a str>) -> Result<Self> {
        let jobs: Vec<_> = jobs.collect();
        let mut states = HashMap::new();
        // One argument can hold only so many names.
        for names in jobs.chunks(1000) {
            let mut squeue = Command::new("squeue");
            squeue.args([
                "--noheader",
                "--all",
                "--array",
                "--states=all",
                "--format=%j %K %T",
            ]);
            squeue.arg(format!("--name={}", names.join(",")));
            // A user's standing filters would hide tasks, and they would be submitted twice.
            for (name, _) in env::vars_os() {
                if name.to_string_lossy().starts_with("SQUEUE_") {
                    squeue.env_remove(name);
                }
            }
            for line in call(&mut squeue)?.lines() {
                if let [name, indices, state] = line.split_whitespace().collect::<Vec<_>>()[..] {
                    let key = |index| ((name.to_owned(), index), state.to_owned());
                    states.extend(expand(indices).map(key));
                }
            }
        }
        Ok(Self(states))
    }

    pub fn state(&self, job: &str, index: usize) -> Option<&str> {
        self.0.get(&(job.to_owned(), index)).map(String::as_str)
    }

    pub fn is_active(&self, job: &str, index: usize) -> bool {
        self.state(job, index)
            .is_some_and(|state| !ENDED.contains(&state))
    }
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

/// The most tasks that the cluster takes in one array.
pub fn array_limit() -> Result<usize> {
    let config = call(Command::new("scontrol").args(["show", "config"]))?;
    let number_after = |key: &str| {
        let rest = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    };
    let limits = ["MaxArraySize", "max_array_tasks"].into_iter();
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
