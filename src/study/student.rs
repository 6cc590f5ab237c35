//! Student's t distribution, from the incomplete beta function.

use special::Beta;

/// Beyond this a quantile changes in its seventh digit only, and the library's series, whose length
/// grows with the degrees of freedom, would take seconds.
const MOST_DEGREES: usize = 1_000_000;

pub struct Student {
    degrees: f64,
    ln_beta: f64,
}

impl Student {
    pub fn new(degrees: usize) -> Self {
        let degrees = degrees.clamp(1, MOST_DEGREES) as f64;
        Self {
            degrees,
            ln_beta: (degrees / 2.0).ln_beta(0.5),
        }
    }

    /// The chance of lying further from 0 than `t`, on either side.
    pub fn tails(&self, t: f64) -> f64 {
        let (half, ratio) = (self.degrees / 2.0, t * t / self.degrees);
        // The second form's argument is too near to 1 to hold the digits of a small t.
        if t.abs() < 1.0 {
            1.0 - (ratio / (1.0 + ratio)).inc_beta(0.5, half, self.ln_beta)
        } else {
            (1.0 / (1.0 + ratio)).inc_beta(half, 0.5, self.ln_beta)
        }
    }

    fn density(&self, t: f64) -> f64 {
        let power = -(self.degrees + 1.0) / 2.0 * (t * t / self.degrees).ln_1p();
        (power - self.ln_beta).exp() / self.degrees.sqrt()
    }

    /// The `t` whose [`tails`](Self::tails) are `chance`.
    pub fn beyond(&self, chance: f64) -> f64 {
        // The tails are convex in t, so Newton's method climbs from 0 and never overshoots.
        let mut t = 0.0;
        loop {
            let step = (self.tails(t) - chance) / (2.0 * self.density(t));
            t += step;
            if step <= 1e-8 * t {
                return t;
            }
        }
    }
}
