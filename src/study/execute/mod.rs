//! Carrying out runs, here or on a cluster.

mod json_line;
pub(super) mod local;
mod process;
mod progress;
pub mod slurm;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{io, thread};

use process::Ending;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::error::Result;
use super::plan::Task;
use super::store::{Failure, Record, Store};

/// How much of each stream a failure keeps.
const KEPT_OUTPUT: usize = 16 << 10;

/// A request to stop, shared by all threads.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// Raised by Ctrl-C and by `kill`. A second signal ends the process at once.
    pub fn on_signals() -> io::Result<Self> {
        let stop = Self::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_conditional_default(signal, stop.0.clone())?;
            signal_hook::flag::register(signal, stop.0.clone())?;
        }
        Ok(stop)
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    fn sleep(&self, time: Duration) {
        let start = Instant::now();
        while start.elapsed() < time && !self.is_raised() {
            thread::sleep(Duration::from_millis(50));
        }
    }
}

enum Verdict {
    Done,
    Failed(String),
    /// By a [`Stop`], which leaves no trace in the store.
    Stopped,
}

/// Runs `task` and stores what came of it. An error is one that every other run would meet too.
fn perform(task: Task, store: &Store, timeout: Duration, stop: &Stop) -> Result<Verdict> {
    check_files(task)?;
    let start = Instant::now();
    let words = task.program.command(task.case, task.seed);
    let ran = process::run(&words, &task.program.folder, timeout, stop);
    check_files(task)?;
    let result = match &ran.ending {
        Ending::Exited(status) if status.success() => ran.stdout.results.parse(),
        _ if stop.is_raised() => return Ok(Verdict::Stopped),
        Ending::Exited(status) => Err(format!("ended with {status}")),
        Ending::Cut => Err(format!(
            "reached the timeout of {} s",
            timeout.as_secs_f64()
        )),
        Ending::Broken(error) => Err(format!("could not be run: {error}")),
    };
    match result {
        Ok(result) => {
            store.save(&Record::new(task, start.elapsed().as_secs_f64(), result))?;
            Ok(Verdict::Done)
        }
        Err(reason) => {
            store.save_failure(
                task,
                &failure(task, &reason, &ran.stderr.tail, &ran.stdout.tail),
            )?;
            Ok(Verdict::Failed(reason))
        }
    }
}

/// A result is filed under the build and inputs that were planned, so they must still be those.
fn check_files(task: Task) -> Result<()> {
    let mut files = task.program.files.iter().chain(task.case.inputs.values());
    files.try_for_each(|file| file.check())
}

fn failure(task: Task, reason: &str, stderr: &[u8], stdout: &[u8]) -> Failure {
    let tail = |bytes: &[u8]| {
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(KEPT_OUTPUT)..]).into_owned()
    };
    Failure {
        reason: reason.to_owned(),
        command: task.command_line(),
        stderr: tail(stderr),
        stdout: tail(stdout),
    }
}
