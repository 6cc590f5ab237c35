//! How well and how fast each link carries frames, for the path metrics.
//!
//! Hellos and signals give an estimate for a link that has carried nothing. They are small, slow
//! and never repeated, so the radio's counts of real frames take over as those are sent.

use super::soundings::{Soundings, WINDOW};
use crate::aodv::Aodv;
use crate::aodv::metric::Link;
use crate::bounded::{CAPACITY, Map};
use crate::io::{Context, Hop, LinkInfo, LinkReport, SentFrames, Time};
use crate::wire::Sounding;
use std::net::Ipv4Addr;
use std::time::Duration;

/// The time in which a measurement loses half its weight.
const HALF_LIFE: Duration = Duration::from_secs(10);
/// The real frames that weigh as much as the estimate. A rate manager starts slowly, so the first
/// few say little.
const ESTIMATE_FRAMES: f64 = 20.0;
/// A link is remembered for this many windows of silence, or each lucky hello would make it new.
const REMEMBERED_WINDOWS: u32 = 3;

/// A mean whose samples fade.
#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    sum: f64,
    weight: f64,
}

impl Mean {
    fn fade(&mut self, kept: f64) {
        self.sum *= kept;
        self.weight *= kept;
    }

    fn add(&mut self, sum: f64, weight: f64) {
        self.sum += sum;
        self.weight += weight;
    }

    fn get(self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }

    fn blend(self, estimate: f64) -> f64 {
        (self.sum + ESTIMATE_FRAMES * estimate) / (self.weight + ESTIMATE_FRAMES)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Quality {
    updated: Time,
    soundings: Soundings,
    /// The radio's totals at `updated`.
    totals: Option<SentFrames>,
    acknowledged: Mean,
    /// Seconds a bit, of the frames sent and as the signal promises.
    slowness: Mean,
    expected_slowness: Mean,
}

impl Quality {
    fn measure(&mut self, cx: &mut Context, hop: Hop, hello_interval: Duration) -> Link {
        let radio = cx.host.link(hop);
        self.update(cx.now, radio.as_ref());
        let estimate = self.soundings.delivery(cx.now, hello_interval);
        let info = LinkInfo {
            neighbour: hop,
            delivery: self.acknowledged.blend(estimate).min(1.0),
            rate: self.rate(),
            signal_dbm: radio.and_then(|radio| Some(radio.heard?.signal_dbm)),
        };
        Link { info, radio }
    }

    fn update(&mut self, now: Time, radio: Option<&LinkReport>) {
        let kept = 0.5_f64.powf((now - self.updated).div_duration_f64(HALF_LIFE));
        self.updated = now;
        self.acknowledged.fade(kept);
        self.slowness.fade(kept);
        self.expected_slowness.fade(kept);
        let Some(radio) = radio else { return };
        let before = self.totals.replace(radio.sent).unwrap_or(radio.sent);
        let sent = radio.sent.since(&before);
        let attempts = sent.attempts as f64;
        self.acknowledged.add(sent.acknowledged as f64, attempts);
        if let Some(rate) = sent.mean_rate() {
            self.slowness.add(attempts / rate, attempts);
        }
        if let Some(rate) = radio.expected_rate {
            self.expected_slowness.add(1.0 / rate, 1.0);
        }
    }

    fn rate(&self) -> Option<f64> {
        let estimate = self.expected_slowness.get().or(self.slowness.get())?;
        Some(1.0 / self.slowness.blend(estimate))
    }
}

#[derive(Debug, Default)]
pub struct Qualities {
    table: Map<Hop, Quality>,
    hellos_sent: u16,
}

impl Qualities {
    fn of(&mut self, hop: Hop) -> &mut Quality {
        if self.table.len() >= CAPACITY && !self.table.contains_key(&hop) {
            self.table.drain(..CAPACITY / 2);
        }
        self.table.entry(hop).or_default()
    }
}

impl Aodv {
    /// A link as it is now. Unless the path metric has links measured, there are only the radio's
    /// counts since the first such question.
    pub fn link_info(&self, cx: &mut Context, hop: Hop) -> LinkInfo {
        let mut quality = match self.links.qualities.table.get(&hop) {
            _ if !self.config.path_metric.measures_links() => Quality {
                soundings: Soundings::Unnumbered,
                totals: Some(SentFrames::default()),
                ..Quality::default()
            },
            known => known.copied().unwrap_or_default(),
        };
        quality.measure(cx, hop, self.config.hello_interval).info
    }

    /// A link as the path metric sees it. One that it does not have measured looks perfect.
    pub(in crate::aodv) fn measure(&mut self, cx: &mut Context, hop: Hop) -> Link {
        if self.config.path_metric.measures_links() {
            let quality = self.links.qualities.of(hop);
            return quality.measure(cx, hop, self.config.hello_interval);
        }
        let info = LinkInfo {
            neighbour: hop,
            delivery: 1.0,
            rate: None,
            signal_dbm: None,
        };
        Link { info, radio: None }
    }

    /// A hello has come, with or without a sounding.
    pub(in crate::aodv) fn on_sounding(&mut self, now: Time, from: Hop, hello: Option<&Sounding>) {
        if self.config.path_metric.measures_links()
            && let Some(own) = self.interfaces.get(from.interface)
        {
            let soundings = &mut self.links.qualities.of(from).soundings;
            soundings.note(now, hello, own.address);
        }
    }

    /// Numbers the next hello, which goes out on every interface.
    pub(in crate::aodv) fn count_hello(&mut self) {
        let sent = &mut self.links.qualities.hellos_sent;
        *sent = sent.wrapping_add(1);
    }

    /// What that hello says on one interface.
    pub(in crate::aodv) fn sounding(&self, now: Time, interface: u32) -> Option<Sounding> {
        if !self.config.path_metric.measures_links() {
            return None;
        }
        let Qualities { table, hellos_sent } = &self.links.qualities;
        let interval = self.config.hello_interval;
        let share = |(hop, quality): (&Hop, &Quality)| {
            let share = quality.soundings.inward(now, interval)?;
            (hop.interface == interface && quality.updated + interval * WINDOW > now)
                .then(|| (hop.address, (share * 255.0).round() as u8))
        };
        let mut heard: Vec<_> = table.iter().filter_map(share).collect();
        if heard.len() > Sounding::MAX_HEARD {
            let turn = usize::from(*hellos_sent) * Sounding::MAX_HEARD % heard.len();
            heard.rotate_left(turn);
            heard.truncate(Sounding::MAX_HEARD);
        }
        Some(Sounding {
            number: *hellos_sent,
            heard,
        })
    }

    /// Sets the radios measuring before the first frame is heard, and forgets old links.
    pub(in crate::aodv) fn tend_qualities(&mut self, cx: &mut Context) {
        let memory = self.config.hello_interval * WINDOW * REMEMBERED_WINDOWS;
        let table = &mut self.links.qualities.table;
        table.retain(|_, quality| quality.updated + memory > cx.now);
        if self.config.path_metric.measures_links() {
            for interface in &self.interfaces.manet {
                cx.host.link(Hop {
                    interface: interface.index,
                    address: Ipv4Addr::UNSPECIFIED,
                });
            }
        }
    }
}
