//! A node of which a file lists positions, between which it moves in straight lines.

use std::ops::Range;

use super::gather::{Nearby, Window};
use super::{Course, Stretch, TraceNode, Vector};

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub place: Vector,
    /// Whether the node was away since its last sample.
    pub returns: bool,
}

impl Sample {
    pub fn at(place: Vector) -> Self {
        Self {
            place,
            returns: false,
        }
    }
}

pub(super) struct Sampled {
    /// The line that first has the node.
    pub line: usize,
    pub samples: Nearby<Sample>,
}

impl Sampled {
    pub fn new(line: usize) -> Self {
        Self {
            line,
            samples: Nearby::default(),
        }
    }

    /// On the air from its first sample until `stay` after its last.
    pub fn into_node(self, name: &str, window: &Window, stay: f64) -> TraceNode {
        let (course, on_air) = join(&self.samples.sorted(), stay);
        window.node(name, self.line, course, &on_air)
    }
}

/// The way through `samples`, of which there is at least one, and the times on it, each
/// lengthened by `stay`. Two places at one time are a jump.
pub(super) fn join(samples: &[(f64, Sample)], stay: f64) -> (Course, Vec<Range<f64>>) {
    let mut course = Course::standing(samples[0].1.place);
    let mut on_air = Vec::new();
    for visit in samples.chunk_by(|_, next| !next.1.returns) {
        for (&(time, from), &(arrival, to)) in visit.iter().zip(&visit[1..]) {
            let velocity = (to.place - from.place) / (arrival - time);
            if velocity.length().is_finite() {
                course.turn(Stretch {
                    time,
                    from: from.place,
                    velocity,
                });
            }
        }
        let (time, last) = visit[visit.len() - 1];
        course.turn(Stretch::standing(time, last.place));
        on_air.push(visit[0].0..time + stay);
    }
    (course, on_air)
}
