//! Whether a node's traffic is still flowing.
//!
//! A gateway that went on counting those who have left would drive the others away too, so the
//! wait follows the flow's own pace.

use crate::io::Time;
use std::time::Duration;

const SHORTEST_WAIT: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, Debug, Default)]
pub struct Activity {
    last: Option<Time>,
    /// Three times the longest of the recent gaps between packets.
    wait: Duration,
}

impl Activity {
    pub fn note_packet(&mut self, now: Time, longest_wait: Duration) {
        let wait = self.last.map_or(longest_wait, |last| {
            ((now - last) * 3).max(self.wait * 7 / 8)
        });
        *self = Self {
            last: Some(now),
            wait: wait.max(SHORTEST_WAIT).min(longest_wait),
        };
    }

    pub fn is_flowing(&self, now: Time) -> bool {
        self.last.is_some_and(|last| last + self.wait > now)
    }
}
