//! Level and slope of a neighbour's signal, by regression with exponential forgetting.

use crate::io::Time;

/// Seconds after which a sample has lost most of its weight.
const MEMORY: f64 = 1.5;

/// Weighted sums over the samples (t, s), with t in seconds before the latest one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trend {
    latest: Time,
    n: f64,
    t: f64,
    tt: f64,
    s: f64,
    ts: f64,
}

impl Trend {
    /// Adds a sample in dBm. `scatter` is how far samples stray from their line; the more they
    /// do, the longer they are remembered.
    pub fn add(&mut self, now: Time, signal: f64, scatter: f64) {
        let gap = now.saturating_sub(self.latest).as_secs_f64();
        let keep = (-gap / (MEMORY * (1.0 + scatter / 3.0))).exp();
        *self = Self {
            latest: now,
            n: keep * self.n + 1.0,
            t: keep * (self.t - gap * self.n),
            tt: keep * (self.tt - 2.0 * gap * self.t + gap * gap * self.n),
            s: keep * self.s + signal,
            ts: keep * (self.ts - gap * self.s),
        };
    }

    /// Roughly how many samples are remembered.
    pub fn weight(&self) -> f64 {
        self.n
    }

    pub fn latest(&self) -> Time {
        self.latest
    }

    /// The level at the latest sample in dBm, and the slope in dB/s. A slope that `scatter` alone
    /// could explain shrinks to nothing.
    pub fn line(&self, scatter: f64) -> Option<(f64, f64)> {
        if self.n == 0.0 {
            return None;
        }
        let (mean_t, mean_s) = (self.t / self.n, self.s / self.n);
        let spread = self.tt - self.t * mean_t;
        let slope = (self.ts - self.t * mean_s) / (spread + 4.0 * scatter * scatter + 1e-3);
        Some((mean_s - slope * mean_t, slope))
    }
}
