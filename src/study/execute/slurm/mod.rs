//! Runs as Slurm job arrays. Each task stores its own result, so nobody has to wait for them.

mod array;
mod queue;

use std::collections::{HashMap, HashSet, VecDeque};
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use array::Array;
pub(in crate::study) use array::Submitter;
pub use array::work;
use queue::Queue;

use super::progress::Progress;
use super::{Stop, Verdict, failure};
use crate::study::error::{Result, count, refuse};
use crate::study::plan::Task;
use crate::study::store::{self, Store};

/// NFS may hide a new file from other machines for a minute.
const VISIBILITY: Duration = Duration::from_secs(90);
/// How long the controller may stay silent, as it does while it restarts.
const PATIENCE: Duration = Duration::from_secs(600);
const LONGEST_PAUSE: Duration = Duration::from_secs(20);

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub partition: Option<String>,
    pub account: Option<String>,
    pub time: Option<String>,
    /// Further options for `sbatch`.
    pub extra: Vec<String>,
    /// Below the cluster's own limit.
    pub array_size: Option<NonZeroUsize>,
    /// Leave once all is submitted.
    pub no_wait: bool,
}

/// A task that Slurm has.
struct Submitted<'a> {
    task: Task<'a>,
    job: String,
    index: usize,
    ended: Option<Instant>,
}

struct Session<'a> {
    submitter: &'a Submitter<'a>,
    progress: Progress,
    submitted: Vec<Submitted<'a>>,
    /// Arrays that the cluster has not yet had room for, by name.
    held: VecDeque<(String, Vec<Task<'a>>)>,
}

pub(in crate::study) fn execute(tasks: &[Task], submitter: &Submitter, stop: &Stop) -> Result<()> {
    let mut session = Session {
        submitter,
        progress: Progress::new(tasks.len()),
        submitted: Vec::new(),
        held: VecDeque::new(),
    };
    session.pick_up(tasks)?;
    session.submit()?;
    if !submitter.options.no_wait {
        session.wait(stop)?;
    }
    session.leave()
}

impl<'a> Session<'a> {
    /// Adopts the tasks that an earlier command left in the queue, and holds the rest.
    fn pick_up(&mut self, tasks: &[Task<'a>]) -> Result<()> {
        let store = self.submitter.store;
        let wanted = self.submitter.options.array_size;
        let size = queue::array_limit()?.min(wanted.map_or(usize::MAX, NonZeroUsize::get));
        let mut active = active_tasks(store)?;
        let mut missing = Vec::new();
        for &task in tasks {
            if let Some((job, index)) = active.remove(&identity(task)) {
                self.follow(task, job, index);
            } else if store.has(task)? {
                // It ended since the store was read.
                self.progress.count(task, &Verdict::Done);
            } else {
                missing.push(task);
            }
        }
        if !self.submitted.is_empty() {
            let runs = count(self.submitted.len(), "run");
            self.progress
                .say(&format!("Picked up {runs} from the queue"));
        }
        for tasks in missing.chunks(size) {
            self.held
                .push_back((self.submitter.prepare(tasks)?, tasks.to_vec()));
        }
        Ok(())
    }

    fn follow(&mut self, task: Task<'a>, job: String, index: usize) {
        self.submitted.push(Submitted {
            task,
            job,
            index,
            ended: None,
        });
    }

    /// A refusal while other arrays are queued is taken for a limit on the number of jobs, and
    /// tried again later. It is an error once the queue is empty.
    fn submit(&mut self) -> Result<()> {
        while let Some((name, tasks)) = self.held.pop_front() {
            let number = match self.submitter.submit(&name, &tasks) {
                Ok(number) => number,
                Err(error) if self.submitted.is_empty() => return Err(error),
                Err(_) => {
                    self.held.push_front((name, tasks));
                    break;
                }
            };
            let runs = count(tasks.len(), "run");
            self.progress
                .say(&format!("Submitted {runs} as job {number} ({name})"));
            for (index, task) in tasks.into_iter().enumerate() {
                self.follow(task, name.clone(), index);
            }
        }
        Ok(())
    }

    fn wait(&mut self, stop: &Stop) -> Result<()> {
        let start = Instant::now();
        let mut answered = start;
        while !self.submitted.is_empty() {
            stop.sleep((start.elapsed() / 10).clamp(Duration::from_millis(500), LONGEST_PAUSE));
            if stop.is_raised() {
                break;
            }
            let jobs: HashSet<_> = self.submitted.iter().map(|one| one.job.as_str()).collect();
            let queue = match Queue::of(jobs.into_iter()) {
                Ok(queue) => queue,
                Err(error) if answered.elapsed() > PATIENCE => return Err(error),
                Err(_) => continue,
            };
            answered = Instant::now();
            let before = self.submitted.len();
            for mut one in std::mem::take(&mut self.submitted) {
                match one.verdict(&queue, self.submitter.store)? {
                    Some(verdict) => self.progress.count(one.task, &verdict),
                    None => self.submitted.push(one),
                }
            }
            if self.submitted.len() < before {
                self.submit()?;
            }
        }
        Ok(())
    }

    fn leave(&self) -> Result<()> {
        let mut jobs: Vec<_> = self.submitted.iter().map(|one| one.job.as_str()).collect();
        jobs.sort_unstable();
        jobs.dedup();
        if !jobs.is_empty() {
            let cancel: Vec<_> = jobs
                .iter()
                .map(|job| format!("scancel --name={job}"))
                .collect();
            self.progress.say(&format!(
                "Left {} to Slurm; the same command picks the study up. To cancel: {}",
                count(self.submitted.len(), "run"),
                cancel.join("; ")
            ));
        }
        match self.held.iter().map(|(_, tasks)| tasks.len()).sum() {
            held @ 1.. if self.submitter.options.no_wait => refuse(format!(
                "the cluster has no room yet for {}; run the same command later, or without \
                 --no-wait",
                count(held, "more run")
            )),
            _ => Ok(()),
        }
    }
}

impl Submitted<'_> {
    /// `None` while there is reason to wait.
    fn verdict(&mut self, queue: &Queue, store: &Store) -> Result<Option<Verdict>> {
        if queue.is_active(&self.job, self.index) {
            self.ended = None;
            return Ok(None);
        }
        if store.has(self.task)? {
            return Ok(Some(Verdict::Done));
        }
        if let Some(failure) = store.load_failure(self.task)? {
            return Ok(Some(Verdict::Failed(failure.reason)));
        }
        let state = queue.state(&self.job, self.index);
        let ended = *self.ended.get_or_insert_with(Instant::now);
        if matches!(state, None | Some("COMPLETED" | "FAILED")) && ended.elapsed() < VISIBILITY {
            return Ok(None);
        }
        let reason = format!(
            "left no result; Slurm's state: {}",
            state.unwrap_or("forgotten")
        );
        let log = store::read(&array::log_path(store, &self.job, self.index))?;
        store.save_failure(
            self.task,
            &failure(self.task, &reason, &log.unwrap_or_default(), b""),
        )?;
        Ok(Some(Verdict::Failed(reason)))
    }
}

fn identity(task: Task) -> (String, String) {
    (task.program.build.id.clone(), task.id())
}

/// The job and index of each run of this folder that is queued or running.
fn active_tasks(store: &Store) -> Result<HashMap<(String, String), (String, usize)>> {
    let jobs = store::names_in(&store.slurm_folder())?;
    let queue = Queue::of(jobs.iter().map(String::as_str))?;
    let mut active = HashMap::new();
    for job in &jobs {
        let array = Array::load(store, job)?;
        for (index, task) in array.iter().flat_map(Array::tasks).enumerate() {
            if queue.is_active(job, index) {
                active.insert(identity(task), (job.clone(), index));
            }
        }
    }
    Ok(active)
}
