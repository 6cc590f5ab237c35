//! What sending to each neighbour is expected to cost, in units of one sound hop.

use super::trend::Trend;
use crate::bounded::{CAPACITY, Map};
use crate::io::{Hop, Time};
use std::time::Duration;

/// Frames closer together than this tell nothing new about movement.
const SAMPLE_GAP: Duration = Duration::from_millis(40);
/// The cost of a link that is about to break; more than a detour of two hops.
const LEAVING: f64 = 2.5;
/// The cost of a frame that reached the retry limit, and the seconds in which it fades.
const FAILURE: (f64, f64) = (0.5, 3.0);
/// Cost for each second of silence, in which the neighbour may have left.
const SILENCE: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    trend: Trend,
    heard: Time,
    /// A frame has failed since it was last heard.
    doubted: bool,
    penalty: f64,
    failed: Time,
}

impl Link {
    fn penalty(&self, now: Time) -> f64 {
        if self.penalty == 0.0 {
            return 0.0;
        }
        self.penalty * (-(now - self.failed).as_secs_f64() / FAILURE.1).exp()
    }
}

#[derive(Debug, Default)]
pub struct Links {
    table: Map<Hop, Link>,
    /// The weakest signal ever decoded, which stands in for the receiver's threshold.
    floor: Option<f64>,
    /// Mean distance in dB of a sample from its link's trend: near 0 without fading.
    scatter: f64,
}

impl Links {
    pub fn heard(&mut self, now: Time, from: Hop, signal: Option<f64>) {
        if self.table.len() >= CAPACITY && !self.table.contains_key(&from) {
            return;
        }
        let link = self.table.entry(from).or_default();
        link.heard = now;
        link.doubted = false;
        let Some(signal) = signal else { return };
        self.floor = Some(self.floor.map_or(signal, |floor| floor.min(signal)));
        let gap = now - link.trend.latest();
        if gap < SAMPLE_GAP && link.trend.weight() > 0.0 {
            return;
        }
        if let Some((level, slope)) = link
            .trend
            .line(self.scatter)
            .filter(|_| gap < SAMPLE_GAP * 5)
        {
            let miss = (signal - level - slope * gap.as_secs_f64()).abs();
            self.scatter += (miss - self.scatter) / 64.0;
        }
        link.trend.add(now, signal, self.scatter);
    }

    pub fn failed(&mut self, now: Time, to: Hop) {
        if let Some(link) = self.table.get_mut(&to) {
            link.penalty = link.penalty(now) + FAILURE.0;
            link.failed = now;
            link.doubted = true;
        }
    }

    pub fn forget_silent(&mut self, now: Time, lifetime: Duration) {
        self.table.retain(|_, link| link.heard + lifetime > now);
    }

    /// `None` if the neighbour seems to be out of range.
    pub fn cost(&self, now: Time, to: Hop, lookahead: Duration) -> Option<f64> {
        let link = self.table.get(&to)?;
        let silence = (now - link.heard).as_secs_f64();
        let cost = 1.0 + link.penalty(now) + SILENCE * silence;
        let Some(((level, slope), floor)) = link.trend.line(self.scatter).zip(self.floor) else {
            return (!link.doubted).then_some(cost);
        };
        let margin_in = |seconds: f64| level - floor + slope.min(0.0) * (silence + seconds);
        // A failure with signal to spare was a collision, unless the silence goes on.
        if link.doubted && (silence > 0.5 || margin_in(0.0) < 1.0) {
            return None;
        }
        let leaving =
            !lookahead.is_zero() && slope < -0.02 && margin_in(lookahead.as_secs_f64()) < 0.0;
        Some(
            cost + if leaving { LEAVING } else { 0.0 }
                + self.retries(level - floor, link.trend.weight()),
        )
    }

    /// Retransmissions expected from fading. Only frames above the threshold are seen, so a few
    /// samples flatter a link; the curve fits Rayleigh fading of a frame and its acknowledgement.
    fn retries(&self, margin: f64, samples: f64) -> f64 {
        const STEADY: f64 = 1.0;
        if self.scatter < STEADY {
            return 0.0;
        }
        let margin = margin.max(0.0) * samples / (samples + 0.3);
        14.0 * (-margin / (0.65 * self.scatter)).exp()
    }
}
