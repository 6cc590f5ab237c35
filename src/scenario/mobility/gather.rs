//! What the readers share: keeping only what bears on the simulated time.

use std::ops::{Range, RangeInclusive};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Bounds, Course, Format, Presence, TraceNode};

/// So many nodes that are never on the air stay in a run, so that in a small file a node keeps
/// its number whatever the duration.
pub(super) const MAX_IDLE: usize = 200;

/// Nodes by name, in the order of the file.
pub(super) type Roster<T> = IndexMap<Box<str>, T, FxBuildHasher>;

/// A reader's result.
pub(super) struct Gathered {
    pub format: Format,
    pub nodes: Vec<TraceNode>,
    /// Nodes that it has not kept, as they are never on the air.
    pub dropped: usize,
    pub survey: Survey,
    pub last_line: usize,
}

/// The simulated time, by the file's clock.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: f64,
    pub end: f64,
    pub presence: Presence,
    pub keep_idle: bool,
    /// Whether a reader may count on the file's order, and ask to read it again if that fails.
    pub frugal: bool,
}

impl Window {
    /// Whether nodes that are not there in the window may be dropped.
    pub fn drops_idle(&self) -> bool {
        self.presence != Presence::Always && !self.keep_idle
    }

    /// Whether a node that first appears at `time` may be.
    pub fn is_too_late(&self, time: f64) -> bool {
        time > self.end && self.drops_idle()
    }

    /// Cuts a node's course and its times on the air, which are in order, to the window.
    pub fn node(&self, name: &str, line: usize, course: Course, on: &[Range<f64>]) -> TraceNode {
        let on = match self.presence {
            Presence::Always => &[ALWAYS],
            _ => on,
        };
        let mut on_air: Vec<Range<f64>> = Vec::new();
        for period in on {
            let from = (period.start - self.start).max(0.0);
            let until = match period.end >= self.end {
                true => f64::INFINITY,
                false => period.end - self.start,
            };
            match on_air.last_mut() {
                _ if from >= until || period.start >= self.end => {}
                Some(last) if last.end >= from => last.end = until,
                _ => on_air.push(from..until),
            }
        }
        TraceNode {
            name: name.to_owned(),
            aliases: Vec::new(),
            course: course.cut(self.start, self.end),
            on_air,
            line,
        }
    }
}

pub(super) const ALWAYS: Range<f64> = 0.0..f64::INFINITY;

/// Of a node's events in any order, those within the window and the nearest on either side.
pub(super) struct Nearby<T> {
    before: Option<(f64, T)>,
    within: Vec<(f64, T)>,
    after: Option<(f64, T)>,
}

impl<T> Default for Nearby<T> {
    fn default() -> Self {
        Self {
            before: None,
            within: Vec::new(),
            after: None,
        }
    }
}

impl<T> Nearby<T> {
    pub fn add(&mut self, window: &Window, time: f64, event: T) {
        if time < window.start {
            if self.before.as_ref().is_none_or(|(kept, _)| time >= *kept) {
                self.before = Some((time, event));
            }
        } else if time <= window.end {
            self.within.push((time, event));
        } else if self.after.as_ref().is_none_or(|(kept, _)| time < *kept) {
            self.after = Some((time, event));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_none() && self.within.is_empty() && self.after.is_none()
    }

    /// In order of time; those of one instant as they came.
    pub fn sorted(self) -> Vec<(f64, T)> {
        let mut all = self.within;
        all.extend(self.before.into_iter().chain(self.after));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }
}

/// What is noted of the whole file.
pub(super) struct Survey {
    pub bounds: Bounds,
    first: f64,
    last: f64,
    shortest_step: f64,
}

impl Survey {
    pub const NEW: Self = Self {
        bounds: Bounds::EMPTY,
        first: f64::INFINITY,
        last: f64::NEG_INFINITY,
        shortest_step: f64::INFINITY,
    };

    pub fn note_time(&mut self, time: f64) {
        if time > self.last {
            self.shortest_step = self.shortest_step.min(time - self.last);
        }
        (self.first, self.last) = (self.first.min(time), self.last.max(time));
    }

    pub fn times(&self) -> RangeInclusive<f64> {
        match self.first <= self.last {
            true => self.first..=self.last,
            false => 0.0..=0.0,
        }
    }

    /// How long a vehicle of SUMO's stays after its last step: one step, as its activity files
    /// have it, but no more than a second. A file of one instant only places its nodes, for good.
    pub fn stay(&self) -> f64 {
        match self.first < self.last {
            true => (self.shortest_step.min(1.0) * 1e6).round() / 1e6,
            false => f64::INFINITY,
        }
    }
}

/// Sorts the nodes by number, if all have one.
pub(super) fn sort_by_number<T>(roster: &mut Roster<T>) -> bool {
    let number = |name: &str| name.parse::<f64>().ok().filter(|number| number.is_finite());
    let numbered = roster.keys().all(|name| number(name).is_some());
    if numbered {
        roster.sort_by(|a, _, b, _| {
            number(a)
                .unwrap_or(0.0)
                .total_cmp(&number(b).unwrap_or(0.0))
        });
    }
    numbered
}
