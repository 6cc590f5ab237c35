//! At most so many messages in any second (RFC 3561, sections 6.3 and 6.11).

use crate::io::Time;
use std::collections::VecDeque;
use std::time::Duration;

const WINDOW: Duration = Duration::from_secs(1);

#[derive(Debug, Default)]
pub struct RateLimit {
    sent: VecDeque<Time>,
}

impl RateLimit {
    /// Counts one message, or says when there will be room for it.
    pub fn take(&mut self, now: Time, limit: u32) -> Result<(), Time> {
        let past = self.sent.partition_point(|time| *time + WINDOW <= now);
        self.sent.drain(..past);
        match self.sent.front() {
            Some(oldest) if self.sent.len() >= limit as usize => Err(*oldest + WINDOW),
            _ => {
                self.sent.push_back(now);
                Ok(())
            }
        }
    }
}
