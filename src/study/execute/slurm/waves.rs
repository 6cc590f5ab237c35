//! Submits as many runs as the cluster has room for, and the rest as room is made.
//!
//! The room depends on limits of the user, the account and the QOS, and on their other jobs. Only
//! `sbatch` knows all that, so the room is found by offering it less until it accepts.

use std::collections::VecDeque;
use std::ops::Range;

use super::array::{Job, Submitter};
use super::queue;
use crate::study::error::{Error, Result};
use crate::study::file::one_line;
use crate::study::plan::Task;

/// An array of which the tasks from `next` on are yet to be submitted.
struct Held<'a> {
    job: Job,
    tasks: Vec<Task<'a>>,
    next: usize,
}

/// A part of an array that Slurm has taken.
pub struct Wave<'a> {
    pub job: Job,
    pub number: String,
    pub tasks: Vec<(usize, Task<'a>)>,
}

pub struct Waves<'a> {
    submitter: &'a Submitter<'a>,
    held: VecDeque<Held<'a>>,
    refusal: Option<Error>,
}

impl<'a> Waves<'a> {
    pub fn new(submitter: &'a Submitter<'a>) -> Self {
        Self {
            submitter,
            held: VecDeque::new(),
            refusal: None,
        }
    }

    pub fn hold(&mut self, tasks: &[Task<'a>]) -> Result<()> {
        self.held.push_back(Held {
            job: self.submitter.prepare(tasks)?,
            tasks: tasks.to_vec(),
            next: 0,
        });
        Ok(())
    }

    pub fn runs_held(&self) -> usize {
        self.held
            .iter()
            .map(|held| held.tasks.len() - held.next)
            .sum()
    }

    /// Fills the room that there is, beginning with an offer of `guess` runs.
    pub fn submit(&mut self, guess: usize) -> Vec<Wave<'a>> {
        let (mut waves, mut size) = (Vec::new(), guess.max(1));
        self.refusal = None;
        while let Some(held) = self.held.front_mut() {
            let part = held.next..held.next + size.min(held.tasks.len() - held.next);
            match self.submitter.submit(&held.job, &held.tasks, part.clone()) {
                Ok(number) => {
                    waves.push(held.take(part, number));
                    if held.next == held.tasks.len() {
                        self.held.pop_front();
                    }
                    if self.refusal.is_none() {
                        size = size.saturating_mul(2);
                    }
                }
                Err(error) => {
                    size = if may_be_a_limit(&error) {
                        part.len() / 2
                    } else {
                        0
                    };
                    self.refusal = Some(error);
                    if size == 0 {
                        break;
                    }
                }
            }
        }
        waves
    }

    /// Why the last offer was turned down, on one line.
    pub fn refusal(&self) -> String {
        one_line(
            &self
                .refusal
                .as_ref()
                .map(Error::to_string)
                .unwrap_or_default(),
        )
    }

    /// Whether the refusal is for want of room that jobs outside this study take up.
    pub fn waits_for_others(&self) -> Result<bool> {
        let message = self.refusal();
        if !says(&message, &COUNTS) {
            return Ok(false);
        }
        queue::has_jobs(&self.submitter.clusters(), says(&message, &SHARED))
    }
}

impl<'a> Held<'a> {
    fn take(&mut self, part: Range<usize>, number: String) -> Wave<'a> {
        self.next = part.end;
        Wave {
            job: self.job.clone(),
            number,
            tasks: part.map(|index| (index, self.tasks[index])).collect(),
        }
    }
}

/// How `sbatch` names a limit on the number of jobs, as in `AssocMaxSubmitJobLimit`; the second is
/// the controller's `MaxJobCount`.
const COUNTS: [&str; 2] = ["SubmitJob", "temporarily unavailable"];
/// The marks of such a limit that other users count towards.
const SHARED: [&str; 3] = ["Grp", "PerAccount", "temporarily unavailable"];

fn says(message: &str, words: &[&str]) -> bool {
    words.iter().any(|word| message.contains(word))
}

/// Slurm does not always name the limit, and then lists `job submit limit` among the causes.
fn may_be_a_limit(error: &Error) -> bool {
    let message = error.to_string();
    says(&message, &COUNTS) || message.contains("submit limit")
}
