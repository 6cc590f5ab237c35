//! How late a sign of life may be.
//!
//! On a quiet channel a missed hello means something. On a full one it means nothing, and probes
//! would only add to the load. So a node waits as long as sound neighbours have lately made it.

use crate::io::Time;
use std::time::Duration;

/// The time in which a delay is half forgotten.
const HALF_LIFE: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, Default)]
pub struct Patience {
    /// The longest recent delay, as of `noted`.
    delay: Duration,
    noted: Time,
}

impl Patience {
    /// A sign that was `due` has come.
    pub fn note(&mut self, now: Time, due: Time) {
        let age = (now - self.noted).as_secs_f64() / HALF_LIFE.as_secs_f64();
        *self = Self {
            delay: self.delay.div_f64(1.0 + age).max(now.saturating_sub(due)),
            noted: now,
        };
    }

    pub fn wait(&self) -> Duration {
        self.delay * 2
    }
}
