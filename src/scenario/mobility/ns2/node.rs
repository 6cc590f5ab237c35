//! What an ns-2 file says of one node.

use std::ops::Range;

use crate::scenario::mobility::format::DISASTER_AREA;
use crate::scenario::mobility::gather::{ALWAYS, Nearby, Window};
use crate::scenario::mobility::{Course, Manoeuvre, Stop, TraceNode, Vector};

#[derive(Default)]
pub(super) struct Node {
    /// As the file spells it; empty while only an activity file has.
    pub spelled: String,
    pub sumo_name: Option<String>,
    pub line: usize,
    pub switches: Nearby<bool>,
    start: [Option<f64>; 3],
    /// Where the orders before the window have led, and the time of the last.
    early: Option<(f64, Course)>,
    orders: Vec<(f64, Manoeuvre)>,
    /// The times of its first and last orders.
    steps: Option<Range<f64>>,
    /// Where the first leads, if it is a setdest.
    first_goal: Option<[f64; 2]>,
    /// Whether a setdest of four numbers ended in 0.
    ends_in_status: bool,
}

impl Node {
    /// `time` is `None` outside `$ns_ at`.
    pub fn take(
        &mut self,
        time: Option<f64>,
        order: Manoeuvre,
        window: &Window,
    ) -> Result<(), Stop> {
        let time = match (time, jump(order)) {
            (None, Some(_)) if self.early.is_some() => return Err(Stop::Reread),
            (None, Some((axis, value))) => {
                self.start[axis] = Some(value);
                return Ok(());
            }
            _ => time.unwrap_or(0.0),
        };
        if let Manoeuvre::Head { z, speed, .. } = order {
            self.ends_in_status |= z.is_some() && speed == 0.0;
        }
        if self.steps.as_ref().is_none_or(|steps| time < steps.start) {
            self.first_goal = match order {
                Manoeuvre::Head { x, y, .. } => Some([x, y]),
                _ => None,
            };
        }
        let steps = self.steps.get_or_insert(time..time);
        *steps = steps.start.min(time)..steps.end.max(time);
        if time < window.start && window.frugal {
            return self.obey_early(time, order);
        }
        if time <= window.end {
            self.orders.push((time, order));
        }
        Ok(())
    }

    fn obey_early(&mut self, time: f64, order: Manoeuvre) -> Result<(), Stop> {
        let [Some(x), Some(y), z] = self.start else {
            return Err(Stop::Reread);
        };
        let start = || (0.0, Course::standing(Vector::new(x, y, z.unwrap_or(0.0))));
        let (latest, course) = self.early.get_or_insert_with(start);
        if time < *latest {
            return Err(Stop::Reread);
        }
        *latest = time;
        course.obey(time, order);
        course.forget_before(time);
        Ok(())
    }

    /// Whether it is never switched, and its first order is to go where it is.
    pub fn begins_in_place(&self) -> bool {
        let is_start = |[x, y]: [f64; 2]| self.start[..2] == [Some(x), Some(y)];
        self.switches.is_empty() && self.first_goal.is_some_and(is_start)
    }

    pub fn begins_after(&self, time: f64) -> bool {
        self.steps.as_ref().is_some_and(|steps| steps.start > time)
    }

    /// With `stay`, a node that is never switched is on the air from its first order until so
    /// long after its last.
    pub fn finish(
        mut self,
        key: &str,
        window: &Window,
        stay: Option<f64>,
    ) -> Result<TraceNode, Stop> {
        let course = match self.early.take() {
            Some((_, course)) => course,
            None => Course::standing(self.start()?),
        };
        if self.ends_in_status && self.start[2].is_none() {
            let name = &self.spelled;
            return Err(Stop::Line(
                self.line,
                format!(
                    "{name} has a setdest of four numbers and no Z_; add one, unless {DISASTER_AREA}"
                ),
            ));
        }
        let switches = self.switches.sorted();
        let on_air = match (self.steps, stay) {
            _ if !switches.is_empty() => switched_on(&switches),
            (Some(steps), Some(stay)) => vec![steps.start..steps.end + stay; 1],
            _ => vec![ALWAYS],
        };
        let mut node = window.node(key, self.line, course.obeying(self.orders), &on_air);
        node.aliases = [self.spelled].into_iter().chain(self.sumo_name).collect();
        Ok(node)
    }

    fn start(&mut self) -> Result<Vector, Stop> {
        // A jump at time 0 is as good as a start.
        let at_once = self.orders.iter().filter(|(time, _)| *time == 0.0);
        for (axis, value) in at_once.filter_map(|(_, order)| jump(*order)) {
            self.start[axis].get_or_insert(value);
        }
        let missing = |axis| {
            let name = &self.spelled;
            let problem =
                format!("{name} has no position at the start; add `{name} set {axis} ...`");
            Stop::Line(self.line, problem)
        };
        let [x, y, z] = self.start;
        Ok(Vector::new(
            x.ok_or_else(|| missing("X_"))?,
            y.ok_or_else(|| missing("Y_"))?,
            z.unwrap_or(0.0),
        ))
    }
}

/// The axis and the new value.
fn jump(order: Manoeuvre) -> Option<(usize, f64)> {
    match order {
        Manoeuvre::JumpX(x) => Some((0, x)),
        Manoeuvre::JumpY(y) => Some((1, y)),
        Manoeuvre::JumpZ(z) => Some((2, z)),
        Manoeuvre::Head { .. } => None,
    }
}

/// Until its first switch a node is in the other state.
fn switched_on(switches: &[(f64, bool)]) -> Vec<Range<f64>> {
    let before = [(0.0, !switches[0].1)];
    let ends = switches
        .iter()
        .map(|(time, _)| *time)
        .chain([f64::INFINITY]);
    let states = before.iter().chain(switches).zip(ends);
    let on = states.filter(|((_, on), _)| *on);
    on.map(|((from, _), until)| *from..until).collect()
}
