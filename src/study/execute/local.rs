//! Runs on this machine's cores.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use super::progress::Progress;
use super::{Stop, perform};
use crate::study::error::Result;
use crate::study::plan::Task;
use crate::study::store::Store;

/// After an error such as a full disk, the runs under way get their chance and no more start.
pub fn execute(
    tasks: &[Task],
    store: &Store,
    timeout: Duration,
    jobs: Option<NonZeroUsize>,
    stop: &Stop,
) -> Result<()> {
    let jobs = jobs.or(thread::available_parallelism().ok());
    let jobs = jobs.map_or(1, NonZeroUsize::get).min(tasks.len());
    let progress = Progress::new(tasks.len());
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(&task) = tasks.get(next.fetch_add(1, Ordering::Relaxed)) {
            if stop.is_raised() {
                break;
            }
            let verdict = perform(task, store, timeout, stop)
                .inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?;
            progress.count(task, &verdict);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        let mut ends = workers.into_iter().map(|worker| worker.join());
        ends.try_for_each(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
