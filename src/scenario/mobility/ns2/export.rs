//! Whether a file is SUMO's export, in which vehicles enter and leave without a word.
//!
//! The exporter goes by time. It sets a vehicle's X_, Y_ and Z_ just before its first step, which
//! leads to that very place. setdest places all nodes first, and BonnMotion's first step leads away.

use super::statement::{Action, Statement};
use crate::scenario::mobility::Manoeuvre::{Head, JumpX, JumpY, JumpZ};

#[derive(Clone, Copy, Default, PartialEq)]
enum Seen {
    #[default]
    Nothing,
    X(f64),
    Y(f64, f64),
    Z(f64, f64),
    Step,
    Otherwise,
}

#[derive(Default)]
pub(super) struct Export {
    seen: Seen,
    /// The vehicle that is being placed.
    entering: String,
    time: f64,
}

impl Export {
    /// Whether the statement is a vehicle's first step.
    pub fn follow(&mut self, statement: &Statement) -> bool {
        let same = statement.node.key == self.entering;
        let before = self.seen;
        self.seen = match (before, statement.time, statement.action) {
            (_, _, Action::Activity(_)) => return false,
            (Seen::Nothing | Seen::Step, None, Action::Move(JumpX(x))) => {
                statement.node.key.clone_into(&mut self.entering);
                Seen::X(x)
            }
            (Seen::X(x), None, Action::Move(JumpY(y))) if same => Seen::Y(x, y),
            (Seen::Y(x, y), None, Action::Move(JumpZ(_))) if same => Seen::Z(x, y),
            (_, Some(time), Action::Move(Head { x, y, .. }))
                if time >= self.time
                    && (before == Seen::Step || same && before == Seen::Z(x, y)) =>
            {
                self.time = time;
                Seen::Step
            }
            _ => Seen::Otherwise,
        };
        self.seen == Seen::Step && before != Seen::Step
    }

    pub fn is_possible(&self) -> bool {
        self.seen != Seen::Otherwise
    }

    /// At the end of the file.
    pub fn is_certain(&self) -> bool {
        self.seen == Seen::Step
    }
}
