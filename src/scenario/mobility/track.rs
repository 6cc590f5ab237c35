//! One node's way on flat ground.

use super::{Course, Manoeuvre, Stretch, Vector};

/// A place in metres, or a velocity in metres a second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    /// `setdest`: go there from wherever the node is. At speed 0 it stops.
    Head {
        to: Point,
        speed: f64,
    },
    /// A timed `set X_`: jump, and stand still.
    JumpX(f64),
    JumpY(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order {
    pub time: f64,
    pub command: Command,
}

/// Steady motion from `time` until the next leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    pub time: f64,
    pub from: Point,
    pub velocity: Point,
}

impl Leg {
    fn at(&self, time: f64) -> Point {
        Point {
            x: self.from.x + self.velocity.x * (time - self.time),
            y: self.from.y + self.velocity.y * (time - self.time),
        }
    }
}

/// Where a node is at every time from 0 on.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    legs: Vec<Leg>,
}

impl Track {
    /// Orders may come in any sequence; those of one instant apply as they are listed.
    pub fn new(start: Point, orders: Vec<Order>) -> Self {
        let manoeuvre = |command| match command {
            Command::JumpX(x) => Manoeuvre::JumpX(x),
            Command::JumpY(y) => Manoeuvre::JumpY(y),
            Command::Head { to, speed } => Manoeuvre::Head {
                x: to.x,
                y: to.y,
                z: None,
                speed,
            },
        };
        let orders = orders.into_iter();
        let orders = orders.map(|order| (order.time, manoeuvre(order.command)));
        let start = Course::standing(Vector::new(start.x, start.y, 0.0));
        Self::below(&start.obeying(orders.collect()))
    }

    pub(super) fn below(course: &Course) -> Self {
        let point = |Vector { x, y, .. }| Point { x, y };
        let leg = |stretch: &Stretch| Leg {
            time: stretch.time,
            from: point(stretch.from),
            velocity: point(stretch.velocity),
        };
        Self {
            legs: course.stretches().iter().map(leg).collect(),
        }
    }

    /// In order of time, the first at 0.
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    pub fn position(&self, time: f64) -> Point {
        let begun = self.legs.partition_point(|leg| leg.time <= time);
        self.legs[begun.saturating_sub(1)].at(time)
    }
}
