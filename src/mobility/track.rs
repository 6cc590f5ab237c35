//! One node's orders, turned into stretches of steady motion.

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
    fn standing(time: f64, from: Point) -> Self {
        Self {
            time,
            from,
            velocity: Point::default(),
        }
    }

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
    pub fn new(start: Point, mut orders: Vec<Order>) -> Self {
        orders.sort_by(|a, b| a.time.total_cmp(&b.time));
        let mut track = Self {
            legs: vec![Leg::standing(0.0, start)],
        };
        for order in orders {
            track.obey(order);
        }
        track.legs.shrink_to_fit();
        track
    }

    /// In order of time, the first at 0.
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    pub fn position(&self, time: f64) -> Point {
        let begun = self.legs.partition_point(|leg| leg.time <= time);
        self.legs[begun.saturating_sub(1)].at(time)
    }

    fn obey(&mut self, Order { time, command }: Order) {
        let here = self.position(time);
        // An order cancels the arrival that the one before it would have led to.
        self.legs
            .truncate(self.legs.partition_point(|leg| leg.time < time));
        match command {
            Command::JumpX(x) => self.legs.push(Leg::standing(time, Point { x, ..here })),
            Command::JumpY(y) => self.legs.push(Leg::standing(time, Point { y, ..here })),
            Command::Head { to, speed } => self.head(time, here, to, speed),
        }
    }

    fn head(&mut self, time: f64, from: Point, to: Point, speed: f64) {
        let (dx, dy) = (to.x - from.x, to.y - from.y);
        let takes = dx.hypot(dy) / speed;
        if !takes.is_finite() {
            self.legs.push(Leg::standing(time, from));
            return;
        }
        if time + takes > time {
            let velocity = Point {
                x: dx / takes,
                y: dy / takes,
            };
            self.legs.push(Leg {
                time,
                from,
                velocity,
            });
        }
        self.legs.push(Leg::standing(time + takes, to));
    }
}
