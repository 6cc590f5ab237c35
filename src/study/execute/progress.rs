//! A progress bar on a terminal, and a line now and then in a log.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};

use super::Verdict;
use crate::study::plan::{Task, assignments};

const LOG_INTERVAL: Duration = Duration::from_secs(30);

pub struct Progress {
    bar: ProgressBar,
    logged: Mutex<Instant>,
}

impl Progress {
    pub fn new(runs: usize) -> Self {
        let left = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            let _ = out.write_str(&time_left(state.pos(), state.len(), state.elapsed()));
        };
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} runs, {elapsed} gone{left}")
            .expect("the template is valid")
            .with_key("left", left);
        let bar = ProgressBar::new(runs as u64).with_style(style);
        bar.enable_steady_tick(Duration::from_millis(500));
        Self {
            bar,
            logged: Mutex::new(Instant::now()),
        }
    }

    pub fn say(&self, line: &str) {
        self.bar.suspend(|| eprintln!("{line}"));
    }

    pub fn count(&self, task: Task, verdict: &Verdict) {
        match verdict {
            Verdict::Stopped => return,
            Verdict::Done => {}
            Verdict::Failed(reason) => {
                let settings = assignments(&task.case.settings);
                self.say(&format!(
                    "failed: {settings} with seed {} {reason}",
                    task.seed
                ));
            }
        }
        self.bar.inc(1);
        let Ok(mut logged) = self.logged.lock() else {
            return;
        };
        if self.bar.is_hidden() && logged.elapsed() >= LOG_INTERVAL {
            *logged = Instant::now();
            let (done, all) = (self.bar.position(), self.bar.length());
            let left = time_left(done, all, self.bar.elapsed());
            self.say(&format!("{done}/{} runs{left}", all.unwrap_or(done)));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// From the mean pace so far. The bar's own estimate follows the last few seconds, in which no run
/// of several minutes ends.
fn time_left(done: u64, all: Option<u64>, elapsed: Duration) -> String {
    match all {
        Some(all) if 0 < done && done < all => {
            let left = elapsed.mul_f64((all - done) as f64 / done as f64);
            format!(", about {} left", HumanDuration(left))
        }
        _ => String::new(),
    }
}
