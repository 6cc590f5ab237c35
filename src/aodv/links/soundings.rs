//! The share of hellos that cross one link, in each direction.

use crate::io::Time;
use crate::wire::Sounding;
use std::net::Ipv4Addr;
use std::time::Duration;

/// The hellos that count.
pub const WINDOW: u32 = 20;
/// A new neighbour is believed in full only after this many: one lucky hello shows little.
const TRIAL: u32 = 4;
/// The share taken for a direction of which nothing is known.
const UNPROVEN: f64 = 1.0 / TRIAL as f64;
/// The share of our hellos taken to reach a neighbour that does not name us: less than one in a window.
const UNNAMED: f64 = 0.5 / WINDOW as f64;

#[derive(Clone, Copy, Debug, Default)]
pub enum Soundings {
    #[default]
    Unheard,
    /// Its hellos are not numbered, as those of ns-3's AODV, so they show no loss.
    Unnumbered,
    Counted(Count),
}

#[derive(Clone, Copy, Debug)]
pub struct Count {
    number: u16,
    heard: Time,
    /// A bit for each hello that arrived; the lowest is for `number`.
    arrived: u32,
    /// How many hellos the bits are of.
    span: u32,
    /// The share of ours that it reports.
    outward: f64,
}

impl Soundings {
    /// A hello has come to the interface whose address is `own`.
    pub fn note(&mut self, now: Time, sounding: Option<&Sounding>, own: Ipv4Addr) {
        let Some(Sounding { number, heard }) = sounding else {
            *self = Self::Unnumbered;
            return;
        };
        let (arrived, span, outward) = match *self {
            Self::Counted(last) => {
                let step = u32::from(number.wrapping_sub(last.number));
                // A copy, or one that was overtaken.
                if u32::from(last.number.wrapping_sub(*number)) < TRIAL {
                    return;
                }
                let arrived = last.arrived.checked_shl(step).unwrap_or(0);
                let is_partial = heard.len() >= Sounding::MAX_HEARD;
                let outward = if is_partial { last.outward } else { UNNAMED };
                (arrived | 1, (last.span + step).min(WINDOW), outward)
            }
            _ => (1, 1, UNNAMED),
        };
        let report = heard.iter().find(|(address, _)| *address == own);
        *self = Self::Counted(Count {
            number: *number,
            heard: now,
            arrived,
            span,
            outward: report.map_or(outward, |(_, share)| f64::from(*share) / 255.0),
        });
    }

    /// The share of the neighbour's hellos that arrive, if they can be counted.
    pub fn inward(&self, now: Time, interval: Duration) -> Option<f64> {
        let Self::Counted(count) = self else {
            return None;
        };
        let overdue = ((now - count.heard).div_duration_f64(interval) - 0.5) as u32;
        let overdue = overdue.min(WINDOW - 1);
        let arrived = (count.arrived << overdue) & ((1 << WINDOW) - 1);
        let sent = (count.span + overdue).clamp(TRIAL, WINDOW);
        Some(f64::from(arrived.count_ones()) / f64::from(sent))
    }

    /// The chance that a frame and its acknowledgement both arrive. Never 0.
    pub fn delivery(&self, now: Time, interval: Duration) -> f64 {
        match (self, self.inward(now, interval)) {
            (Self::Counted(count), Some(inward)) => inward * count.outward.max(1.0 / 255.0),
            (Self::Unnumbered, _) => 1.0,
            _ => UNPROVEN * UNPROVEN,
        }
    }
}
