//! Tells a standing queue from one that a lost route has left behind.
//!
//! A standing queue delays every packet and delivers none more. The other kind drains by itself,
//! and is spared for as long as it keeps getting shorter.

use crate::io::Time;

#[derive(Clone, Copy, Debug)]
struct Low {
    waiting: usize,
    at: Time,
}

#[derive(Debug, Default)]
pub struct Shedding {
    /// The shortest that the queue has been since the node last found a parent.
    low: Option<Low>,
}

impl Shedding {
    pub fn note_route(&mut self, now: Time, has_parent: bool) {
        let fresh = Low {
            waiting: usize::MAX,
            at: now,
        };
        self.low = has_parent.then(|| self.low.unwrap_or(fresh));
    }

    pub fn note_queue(&mut self, now: Time, waiting: usize) {
        if let Some(low) = self.low.as_mut().filter(|low| waiting < low.waiting) {
            *low = Low { waiting, at: now };
        }
    }

    /// Since when there has been a route and no new low.
    pub fn standing_since(&self) -> Option<Time> {
        self.low.map(|low| low.at)
    }
}
