//! Whether the wired side answers a gateway: `UplinkProbe`.
//!
//! A link can be up with nothing behind it, and some devices never say that theirs is down.

use crate::io::{Context, Time};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_secs(1);
/// A full uplink loses most probes, so an answer that is overdue is asked for this often.
const HURRIED: Duration = Duration::from_millis(200);
/// A gateway withdraws this long after the last answer.
const PATIENCE: Duration = Duration::from_secs(4);

#[derive(Debug, Default)]
pub struct UplinkProbe {
    /// The last answer, or the start of probing. `None` while nothing is probed.
    answered: Option<Time>,
    sent: Option<Time>,
    has_failed: bool,
    is_wanted: bool,
}

impl UplinkProbe {
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Whether a probe is to be sent now; says so once.
    pub fn take_request(&mut self) -> bool {
        std::mem::take(&mut self.is_wanted)
    }

    pub fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    pub fn on_answer(&mut self, now: Time) {
        self.answered = self.answered.map(|_| now);
        self.has_failed = false;
    }

    /// The link is down. A verdict against it stands until a probe is answered.
    pub fn pause(&mut self) {
        self.answered = None;
    }

    pub fn run(&mut self, cx: &mut Context) {
        let answered = *self.answered.get_or_insert(cx.now);
        self.has_failed = self.has_failed || cx.is_due(answered + PATIENCE);
        let is_overdue = !self.has_failed && cx.is_due(answered + INTERVAL + HURRIED);
        let gap = if is_overdue { HURRIED } else { INTERVAL };
        if self.sent.is_none_or(|sent| cx.is_due(sent + gap)) {
            self.sent = Some(cx.now);
            self.is_wanted = true;
            cx.timer(gap);
        }
    }
}
