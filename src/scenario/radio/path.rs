//! The loss between two antennas, by which a range becomes a transmit power and back.

use std::f64::consts::PI;

use crate::scenario::table::choice;

/// In metres.
pub(super) const ANTENNA_HEIGHT: f64 = 1.5;
const SPEED_OF_LIGHT: f64 = 299_792_458.0;

choice! {
    enum Loss {
        TwoRay = "two-ray",
        LogDistance = "log-distance",
        Friis = "friis",
    }
}

/// Lengths are in metres and losses in dB.
#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    pub model: Loss,
    pub frequency: f64,
    pub exponent: f64,
}

impl Path {
    /// In free space.
    pub fn loss_at_one_metre(self) -> f64 {
        20.0 * (4.0 * PI * self.frequency / SPEED_OF_LIGHT).log10()
    }

    /// Each model is the greatest of some lines: a loss at 1 m, and what a tenfold distance adds.
    fn lines(self) -> impl Iterator<Item = (f64, f64)> {
        let slope = match self.model {
            Loss::LogDistance => 10.0 * self.exponent,
            Loss::TwoRay | Loss::Friis => 20.0,
        };
        let ground = (self.model == Loss::TwoRay).then(|| (-40.0 * ANTENNA_HEIGHT.log10(), 40.0));
        ground
            .into_iter()
            .chain([(self.loss_at_one_metre(), slope)])
    }

    pub fn loss(self, distance: f64) -> f64 {
        let losses = self
            .lines()
            .map(|(first, slope)| first + slope * distance.log10());
        losses.fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn distance(self, loss: f64) -> f64 {
        let distances = self
            .lines()
            .map(|(first, slope)| 10_f64.powf((loss - first) / slope));
        distances.fold(f64::INFINITY, f64::min)
    }
}
