//! One node's way, as stretches of steady motion.

use super::Vector;

/// Some files make a jump by a move at a speed far above this, in metres a second.
pub(super) const JUMP_SPEED: f64 = 1e5;

/// Steady motion from `time` until the next stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub time: f64,
    pub from: Vector,
    pub velocity: Vector,
}

impl Stretch {
    pub(super) fn standing(time: f64, from: Vector) -> Self {
        Self {
            time,
            from,
            velocity: Vector::default(),
        }
    }

    pub fn at(&self, time: f64) -> Vector {
        self.from + self.velocity * (time - self.time)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Manoeuvre {
    /// Go there from wherever the node is, at its present height if none is given. At speed 0 it
    /// stops.
    Head {
        x: f64,
        y: f64,
        z: Option<f64>,
        speed: f64,
    },
    /// Jump along one axis, and stand still.
    JumpX(f64),
    JumpY(f64),
    JumpZ(f64),
}

/// Where a node is at every time from 0 on.
#[derive(Clone, Debug, PartialEq)]
pub struct Course {
    stretches: Vec<Stretch>,
}

impl Course {
    pub(crate) fn standing(start: Vector) -> Self {
        Self {
            stretches: vec![Stretch::standing(0.0, start)],
        }
    }

    /// Orders may come in any sequence; those of one instant apply as they are listed.
    pub(crate) fn obeying(mut self, mut orders: Vec<(f64, Manoeuvre)>) -> Self {
        orders.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (time, manoeuvre) in orders {
            self.obey(time, manoeuvre);
        }
        self
    }

    /// In order of time, the first at 0.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    pub fn position(&self, time: f64) -> Vector {
        self.stretches[self.index_at(time)].at(time)
    }

    /// The ends of each straight line that it covers between two times, jumps aside.
    pub fn lines(&self, from: f64, until: f64) -> impl Iterator<Item = (Vector, Vector)> {
        let covered = self.index_at(from)..=self.index_at(until);
        let is_move = |index: &usize| self.stretches[*index].velocity.length() < JUMP_SPEED;
        covered.filter(is_move).map(move |index| {
            let (stretch, next) = (self.stretches[index], self.stretches.get(index + 1));
            let begins = stretch.time.max(from);
            let ends = next.map_or(until, |next| next.time.min(until));
            // A course that goes on for ever ends standing.
            let ends = if ends.is_finite() { ends } else { begins };
            (stretch.at(begins), stretch.at(ends))
        })
    }

    fn index_at(&self, time: f64) -> usize {
        let begun = self.stretches.partition_point(|next| next.time <= time);
        begun.saturating_sub(1)
    }

    /// Replaces all from the stretch's time on, such as an arrival that an earlier order led to.
    pub(super) fn turn(&mut self, stretch: Stretch) {
        let earlier = |old: &Stretch| old.time < stretch.time;
        self.stretches
            .truncate(self.stretches.partition_point(earlier));
        self.stretches.push(stretch);
    }

    pub(super) fn obey(&mut self, time: f64, manoeuvre: Manoeuvre) {
        let here = self.position(time);
        let to = match manoeuvre {
            Manoeuvre::JumpX(x) => Vector { x, ..here },
            Manoeuvre::JumpY(y) => Vector { y, ..here },
            // Flat files repeat their height.
            Manoeuvre::JumpZ(z) if z == here.z => return,
            Manoeuvre::JumpZ(z) => Vector { z, ..here },
            Manoeuvre::Head { x, y, z, speed } => {
                return self.head(time, here, Vector::new(x, y, z.unwrap_or(here.z)), speed);
            }
        };
        self.turn(Stretch::standing(time, to));
    }

    fn head(&mut self, time: f64, from: Vector, to: Vector, speed: f64) {
        let takes = (to - from).length() / speed;
        if !takes.is_finite() {
            return self.turn(Stretch::standing(time, from));
        }
        self.turn(Stretch {
            time,
            from,
            velocity: (to - from) / takes,
        });
        self.turn(Stretch::standing(time + takes, to));
    }

    pub(super) fn forget_before(&mut self, time: f64) {
        self.stretches.drain(..self.index_at(time));
    }

    /// The part from `start` to `end`, with `start` as its time 0.
    pub(crate) fn cut(mut self, start: f64, end: f64) -> Self {
        self.stretches.truncate(self.index_at(end) + 1);
        self.forget_before(start);
        let first = &mut self.stretches[0];
        (first.from, first.time) = (first.at(start), start);
        for stretch in &mut self.stretches {
            stretch.time -= start;
        }
        self.stretches.shrink_to_fit();
        self
    }
}
