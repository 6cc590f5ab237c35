//! A job array's folder, and the work of one of its tasks.

use std::fs::{self, Permissions};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::clusters::{self, Clusters};
use super::{Options, queue};
use crate::study::case::Case;
use crate::study::error::{Result, cannot, refuse};
use crate::study::execute::{Stop, Verdict, failure, perform};
use crate::study::plan::Task;
use crate::study::program::{Program, shell_words};
use crate::study::store::{self, Store, load_json, save_json, write_atomically};

/// How Slurm is asked about an array, which may have gone to it in several parts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Job {
    /// That of its folder too.
    pub name: String,
    pub clusters: Clusters,
}

impl Job {
    /// A line for a shell.
    pub fn cancel_command(&self) -> String {
        let mut words = vec!["scancel".to_owned(), format!("--name={}", self.name)];
        words.extend(clusters::option(&self.clusters));
        shell_words(&words)
    }
}

/// All that the tasks need, so that the study file may change while they wait.
#[derive(Serialize, Deserialize)]
pub struct Array {
    program: Program,
    timeout: Duration,
    runs: Vec<(Case, u64)>,
    /// Optional in format 1; without it, the array is sought where a new one would go.
    pub clusters: Option<Clusters>,
}

impl Array {
    /// `name` is that of both the folder and the job.
    pub fn load(store: &Store, name: &str) -> Result<Option<Self>> {
        load_json(&store.slurm_folder().join(name).join("array.json"))
    }

    pub fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        self.runs.iter().map(|(case, seed)| Task {
            program: &self.program,
            case,
            seed: *seed,
        })
    }
}

pub fn log_path(store: &Store, name: &str, index: usize) -> PathBuf {
    store.slurm_folder().join(name).join(format!("{index}.log"))
}

pub struct Submitter<'a> {
    pub store: &'a Store,
    pub options: &'a Options,
    pub aodvgw: &'a Path,
    pub timeout: Duration,
    pub jobs: Option<NonZeroUsize>,
}

impl Submitter<'_> {
    pub fn clusters(&self) -> Clusters {
        clusters::requested(&self.options.extra)
    }

    /// Writes an array's folder. That is on disk before Slurm hears of it, so there is no moment at
    /// which a crash would lose track of a job.
    pub fn prepare(&self, tasks: &[Task]) -> Result<Job> {
        let parent = self.store.slurm_folder();
        fs::create_dir_all(&parent).map_err(cannot("create", &parent))?;
        let folder = tempfile::Builder::new()
            .prefix("aodvgw-")
            .rand_bytes(10)
            .permissions(Permissions::from_mode(0o777))
            .tempdir_in(&parent)
            .map_err(cannot("write in", &parent))?
            .keep();
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let array = Array {
            program: tasks[0].program.clone(),
            timeout: self.timeout,
            clusters: Some(self.clusters()),
            runs: tasks
                .iter()
                .map(|task| (task.case.clone(), task.seed))
                .collect(),
        };
        save_json(&folder.join("array.json"), &array)?;
        // No text of the study's goes into the script, and options go on sbatch's command line.
        let [aodvgw, study] = [self.aodvgw, self.store.folder()].map(Path::to_string_lossy);
        let command = shell_words(&[&*aodvgw, "study-task", &study, &name]);
        write_atomically(&folder.join("job.sh"), |file| {
            writeln!(file, "#!/bin/sh\nexec {command} \"$SLURM_ARRAY_TASK_ID\"")
        })?;
        Ok(Job {
            name: name.into_owned(),
            clusters: self.clusters(),
        })
    }

    /// Submits `part` of an array's `tasks`, and returns the job's number.
    pub fn submit(&self, job: &Job, tasks: &[Task], part: Range<usize>) -> Result<String> {
        let name = &job.name;
        let folder = self.store.slurm_folder().join(name);
        let named = [
            ("partition", &self.options.partition),
            ("account", &self.options.account),
            ("time", &self.options.time),
        ];
        let given =
            |(flag, value): (_, &Option<String>)| Some(format!("--{flag}={}", value.as_ref()?));
        let mut options: Vec<_> = named.into_iter().filter_map(given).collect();
        options.extend_from_slice(&self.options.extra);
        options.extend(clusters::option(&job.clusters));
        let throttle = self.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();
        options.extend([
            format!("--job-name={name}"),
            format!("--array={}-{}{throttle}", part.start, part.end - 1),
            format!("--chdir={}", folder.display()),
            format!("--output={}", log_pattern(&folder)),
        ]);
        // From here on, a failure in the store is one of this attempt.
        for task in &tasks[part] {
            store::remove(&self.store.failure_path(*task))?;
        }
        queue::submit(&options, &folder.join("job.sh"))
    }
}

/// Slurm expands `%` in the whole path, and has no way to spell a backslash.
fn log_pattern(folder: &Path) -> String {
    match folder.to_string_lossy() {
        path if path.contains('\\') => "/dev/null".to_owned(),
        path => format!("{}/%a.log", path.replace('%', "%%")),
    }
}

/// Does one task of an array, on a compute node. Says whether the run now has a result.
pub fn work(folder: &Path, name: &str, index: usize, stop: &Stop) -> Result<bool> {
    let Some(store) = Store::open(folder)? else {
        let folder = folder.display();
        return refuse(format!(
            "{folder} holds no study; do the compute nodes share it?"
        ));
    };
    let array = Array::load(&store, name)?;
    let found = array
        .as_ref()
        .and_then(|array| array.tasks().nth(index).zip(Some(array.timeout)));
    let Some((task, timeout)) = found else {
        return refuse(format!(
            "{} has no task {index} of {name}",
            folder.display()
        ));
    };
    if store.has(task)? {
        return Ok(true);
    }
    let reason = match perform(task, &store, timeout, stop) {
        Ok(Verdict::Done) => return Ok(true),
        Ok(Verdict::Failed(_)) => return Ok(false),
        Ok(Verdict::Stopped) => "was stopped by Slurm: cancelled, preempted or out of time".into(),
        Err(error) => format!("was not kept: {error}"),
    };
    eprintln!("the run {reason}");
    store.save_failure(task, &failure(task, &reason, b"", b""))?;
    Ok(false)
}
