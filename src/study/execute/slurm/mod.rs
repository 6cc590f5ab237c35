//! Runs as Slurm job arrays. Each task stores its own result, so nobody has to wait for them.

mod array;
mod clusters;
mod pending;
mod queue;
mod waves;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

pub(in crate::study) use array::Submitter;
pub use array::work;
use array::{Array, Job};
use pending::{UNFIT, cancel_commands};
use queue::Queue;
use waves::Waves;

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
    job: Job,
    index: usize,
    ended: Option<Instant>,
}

struct Session<'a> {
    submitter: &'a Submitter<'a>,
    progress: Progress,
    submitted: Vec<Submitted<'a>>,
    waves: Waves<'a>,
    /// What has been said of why runs wait, so that it is said once.
    told: HashSet<String>,
}

pub(in crate::study) fn execute(tasks: &[Task], submitter: &Submitter, stop: &Stop) -> Result<()> {
    let mut session = Session {
        submitter,
        progress: Progress::new(tasks.len()),
        submitted: Vec::new(),
        waves: Waves::new(submitter),
        told: HashSet::new(),
    };
    session.pick_up(tasks)?;
    session.submit(usize::MAX)?;
    if !submitter.options.no_wait {
        session.wait(stop)?;
    } else {
        session.glance(stop);
    }
    session.leave()
}

impl<'a> Session<'a> {
    /// Adopts the tasks that an earlier command left in the queue, and holds the rest.
    fn pick_up(&mut self, tasks: &[Task<'a>]) -> Result<()> {
        let store = self.submitter.store;
        let wanted = self.submitter.options.array_size;
        let limit = queue::array_limit(&self.submitter.clusters())?;
        let size = limit.min(wanted.map_or(usize::MAX, NonZeroUsize::get));
        let mut active = active_tasks(self.submitter, tasks)?;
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
        missing
            .chunks(size)
            .try_for_each(|tasks| self.waves.hold(tasks))
    }

    fn follow(&mut self, task: Task<'a>, job: Job, index: usize) {
        self.submitted.push(Submitted {
            task,
            job,
            index,
            ended: None,
        });
    }

    /// A refusal is tried again while there are jobs whose end may make room, and is an error
    /// otherwise. There is likely to be room for `guess` runs.
    fn submit(&mut self, guess: usize) -> Result<()> {
        self.offer(guess);
        if self.submitted.is_empty()
            && self.waves.runs_held() > 0
            && !self.waves.waits_for_others()?
        {
            // The last of those jobs may have ended since the refusal.
            self.offer(guess);
            if self.submitted.is_empty() {
                return refuse(self.waves.refusal());
            }
        }
        if let Some(why) = self
            .want_of_room()
            .filter(|_| !self.submitter.options.no_wait)
            && self.told.insert(self.waves.refusal())
        {
            self.progress
                .say(&format!("The study is submitted in waves: {why}"));
        }
        Ok(())
    }

    fn want_of_room(&self) -> Option<String> {
        let held = Some(self.waves.runs_held()).filter(|held| *held > 0)?;
        let (runs, refusal) = (count(held, "more run"), self.waves.refusal());
        Some(format!(
            "the cluster has no room yet for {runs} ({refusal})"
        ))
    }

    fn offer(&mut self, guess: usize) {
        for wave in self.waves.submit(guess) {
            let runs = count(wave.tasks.len(), "run");
            let (number, name) = (wave.number, &wave.job.name);
            self.progress
                .say(&format!("Submitted {runs} as job {number} ({name})"));
            for (index, task) in wave.tasks {
                self.follow(task, wave.job.clone(), index);
            }
        }
    }

    fn queue(&self) -> Result<Queue> {
        Queue::of(self.submitted.iter().map(|one| &one.job))
    }

    fn wait(&mut self, stop: &Stop) -> Result<()> {
        let start = Instant::now();
        let mut answered = start;
        while !self.submitted.is_empty() || self.waves.runs_held() > 0 {
            stop.sleep((start.elapsed() / 10).clamp(Duration::from_millis(500), LONGEST_PAUSE));
            if stop.is_raised() {
                break;
            }
            let queue = match self.queue() {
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
            self.explain(&queue);
            let ended = before - self.submitted.len();
            if ended > 0 || self.submitted.is_empty() {
                self.submit(ended)?;
            }
        }
        Ok(())
    }

    /// Explains what is pending without waiting for it, but for a few seconds if runs do not fit.
    fn glance(&mut self, stop: &Stop) {
        for patience in (0..5).rev() {
            let Ok(queue) = self.queue() else { return };
            let is_vague = |one: &Submitted| queue.reason(&one.job, one.index) == Some(UNFIT);
            if patience == 0 || !self.submitted.iter().any(is_vague) {
                return self.explain(&queue);
            }
            stop.sleep(Duration::from_secs(1));
        }
    }

    /// Tells each of Slurm's reasons for keeping runs pending, the first time that it is given.
    fn explain(&mut self, queue: &Queue) {
        let mut reasons: BTreeMap<&str, Vec<&Job>> = BTreeMap::new();
        for one in &self.submitted {
            if let Some(reason) = queue.reason(&one.job, one.index) {
                reasons.entry(reason).or_default().push(&one.job);
            }
        }
        reasons.retain(|reason, _| self.told.insert((*reason).to_owned()));
        for (reason, jobs) in reasons {
            self.progress.say(&pending::explain(reason, jobs));
        }
    }

    fn leave(&self) -> Result<()> {
        if !self.submitted.is_empty() {
            self.progress.say(&format!(
                "Left {} to Slurm; the same command picks the study up. To cancel: {}",
                count(self.submitted.len(), "run"),
                cancel_commands(self.submitted.iter().map(|one| &one.job))
            ));
        }
        match self
            .want_of_room()
            .filter(|_| self.submitter.options.no_wait)
        {
            Some(why) => refuse(format!(
                "{why}; run the same command later, or without --no-wait"
            )),
            None => Ok(()),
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
        let log = store::read(&array::log_path(store, &self.job.name, self.index))?;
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

/// The job and index of each of the `wanted` runs that is queued or running.
fn active_tasks(
    submitter: &Submitter,
    wanted: &[Task],
) -> Result<HashMap<(String, String), (Job, usize)>> {
    let wanted: HashSet<_> = wanted.iter().copied().map(identity).collect();
    // The cluster of an array that has done its work may be down or gone.
    let matters = |array: &Array| array.tasks().any(|task| wanted.contains(&identity(task)));
    let mut arrays = Vec::new();
    for name in store::names_in(&submitter.store.slurm_folder())? {
        if let Some(array) = Array::load(submitter.store, &name)?.filter(matters) {
            let clusters = array
                .clusters
                .clone()
                .unwrap_or_else(|| submitter.clusters());
            arrays.push((Job { name, clusters }, array));
        }
    }
    let queue = Queue::of(arrays.iter().map(|(job, _)| job))?;
    let mut active = HashMap::new();
    for (job, array) in &arrays {
        for (index, task) in array.tasks().enumerate() {
            if queue.is_active(job, index) {
                active.insert(identity(task), (job.clone(), index));
            }
        }
    }
    Ok(active)
}
