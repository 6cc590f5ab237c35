//! What sending to each neighbour is expected to cost, in units of the best hop.

use super::airtime::{self, Service};
use super::trend::Trend;
use crate::bounded::{CAPACITY, Map};
use crate::io::{Context, Hop, SentFrames, Time};
use std::time::Duration;

/// Frames closer together than this tell nothing new about movement.
const SAMPLE_GAP: Duration = Duration::from_millis(40);
/// The cost of a link that is about to break; more than a detour of two hops.
const LEAVING: f64 = 2.5;
/// The cost of a frame that reached the retry limit, and the seconds in which it fades.
const FAILURE: (f64, f64) = (0.5, 3.0);
/// Cost for each second of silence, in which the neighbour may have left.
const SILENCE: f64 = 0.05;
/// What a signal loses while the distance grows e-fold, at the steep exponent of 4.
const DB_A_NEPER: f64 = 17.4;
/// A signal that changes by fewer dB a second is steady.
const STEADY_SLOPE: f64 = 0.02;
/// Samples that stray by fewer dB from their trend show no fading.
const STEADY_SCATTER: f64 = 1.0;
/// Where every signal has been steady for this long, nothing moves.
const STILL: Duration = Duration::from_secs(15);
/// There frames fail by collision, on any link, so this much of the penalty is let off.
const COLLISIONS: f64 = 2.0;

/// What a packet to one neighbour costs.
#[derive(Clone, Copy, Debug)]
pub struct LinkCost {
    pub cost: f64,
    /// The cost if the link is sound and lasts.
    pub airtime: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    trend: Trend,
    heard: Time,
    /// A frame has failed since it was last heard.
    doubted: bool,
    penalty: f64,
    failed: Time,
    airtime: Option<f64>,
    /// What a path metric puts in place of the airtime and the retries.
    price: Option<f64>,
    sent: SentFrames,
    /// A frame has been acknowledged since `sent` was read.
    is_used: bool,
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
    /// When a signal was last seen to change.
    moved: Option<Time>,
    service: Service,
}

impl Links {
    pub fn heard(&mut self, cx: &mut Context, from: Hop, signal: Option<f64>) {
        let now = cx.now;
        if self.table.len() >= CAPACITY && !self.table.contains_key(&from) {
            return;
        }
        let link = self.table.entry(from).or_default();
        link.heard = now;
        link.doubted = false;
        let gap = now - link.trend.latest();
        let is_sample = gap >= SAMPLE_GAP || link.trend.weight() == 0.0;
        if (is_sample || signal.is_none())
            && let Some(report) = cx.host.link(from)
        {
            link.airtime = Some(airtime::relative(&report));
            self.service.guess(&report);
        }
        let Some(signal) = signal else { return };
        self.floor = Some(self.floor.map_or(signal, |floor| floor.min(signal)));
        if !is_sample {
            return;
        }
        if let Some((level, _)) = link.trend.line(self.scatter)
            && (signal - level).abs() > STEADY_SLOPE * gap.as_secs_f64().min(1.0)
        {
            self.moved = Some(now);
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

    pub fn set_price(&mut self, to: Hop, price: Option<f64>) {
        if let Some(link) = self.table.get_mut(&to) {
            link.price = price;
        }
    }

    pub fn acknowledged(&mut self, now: Time, by: Hop) {
        let is_still = self.is_still(now);
        if let Some(link) = self.table.get_mut(&by) {
            link.is_used = true;
            if is_still {
                link.penalty /= 2.0;
            }
        }
    }

    /// Reads what has been sent since the last time.
    pub fn measure(&mut self, cx: &mut Context) {
        for (&hop, link) in &mut self.table {
            if std::mem::take(&mut link.is_used)
                && let Some(report) = cx.host.link(hop)
            {
                self.service
                    .add(&report.sent.since(&link.sent), report.overhead);
                link.sent = report.sent;
            }
        }
    }

    pub fn service(&self) -> Service {
        self.service
    }

    /// Without signals there is no telling.
    pub fn is_still(&self, now: Time) -> bool {
        self.floor.is_some() && self.moved.is_none_or(|moved| moved + STILL < now)
    }

    pub fn last_heard(&self, from: Hop) -> Option<Time> {
        Some(self.table.get(&from)?.heard)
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

    /// A failure with signal to spare was a collision, unless the silence goes on.
    pub fn is_in_range(&self, now: Time, to: Hop) -> bool {
        self.table.get(&to).is_some_and(|link| {
            let is_fading_out = |(margin, slope)| margin < 1.0 && slope < -STEADY_SLOPE;
            !link.doubted
                || (now - link.heard <= Duration::from_millis(500)
                    && self.margin(link, now).is_some_and(|at| !is_fading_out(at)))
        })
    }

    /// `None` if the neighbour seems to be out of range.
    pub fn cost(&self, now: Time, to: Hop, lookahead: Duration) -> Option<LinkCost> {
        let link = self.table.get(&to).filter(|_| self.is_in_range(now, to))?;
        let doubts = if self.is_still(now) {
            (link.penalty(now) - COLLISIONS).max(0.0)
        } else {
            link.penalty(now) + SILENCE * (now - link.heard).as_secs_f64()
        };
        let is_leaving = !lookahead.is_zero()
            && (self.margin(link, now + lookahead))
                .is_some_and(|(margin, slope)| margin < 0.0 && slope < -STEADY_SLOPE);
        let retries = (self
            .margin(link, link.heard)
            .filter(|_| link.price.is_none()))
        .map_or(0.0, |(margin, _)| self.retries(margin, link.trend.weight()));
        let airtime = link.price.or(link.airtime).unwrap_or(1.0);
        Some(LinkCost {
            cost: airtime * (1.0 + doubts + retries + if is_leaving { LEAVING } else { 0.0 }),
            airtime,
        })
    }

    /// The dB by which a link is expected to be above the threshold at `time`, and its slope.
    fn margin(&self, link: &Link, time: Time) -> Option<(f64, f64)> {
        let (level, slope) = link.trend.line(self.scatter)?;
        // At a steady speed the distance grows evenly, and the loss only by its logarithm.
        let straight = -slope.min(0.0) * (time - link.heard).as_secs_f64();
        let fall = DB_A_NEPER * (straight / DB_A_NEPER).ln_1p();
        Some((level - self.floor? - fall, slope))
    }

    /// Retransmissions expected from fading. Only frames above the threshold are seen, so a few
    /// samples flatter a link; the curve fits Rayleigh fading of a frame and its acknowledgement.
    fn retries(&self, margin: f64, samples: f64) -> f64 {
        if self.scatter < STEADY_SCATTER {
            return 0.0;
        }
        let margin = margin.max(0.0) * samples / (samples + 0.3);
        14.0 * (-margin / (0.65 * self.scatter)).exp()
    }
}
