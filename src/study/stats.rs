//! Means with Student-t intervals, the paired t test, and Holm's correction.

use super::student::Student;

/// The level of the tests, and one minus that of the intervals.
pub const ALPHA: f64 = 0.05;

/// What a sample says of its mean. Only one that varies has an interval.
///
/// No method here or of [`Paired`] returns NaN or an infinity: a figure that overflows is `None`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Estimate {
    Empty,
    Single(f64),
    Constant { mean: f64, n: usize },
    Varied { mean: f64, sd: f64, n: usize },
}

impl Estimate {
    pub fn of(values: &[f64]) -> Self {
        Self::above_noise(values, largest(values.iter().copied()))
    }

    /// `magnitude` is that of the numbers that `values` were computed from. A spread as small as
    /// their rounding errors is none: 0.3 - 0.2 and 0.4 - 0.3 would otherwise give a t of 1e15.
    fn above_noise(values: &[f64], magnitude: f64) -> Self {
        let n = values.len();
        let first = match values {
            [] => return Self::Empty,
            [only] => return Self::Single(*only),
            [first, ..] => *first,
        };
        // In this unit no square overflows or vanishes.
        let unit = power_of_two(magnitude);
        let (first, values) = (first / unit, values.iter().map(|value| value / unit));
        let mean = first + values.clone().map(|value| value - first).sum::<f64>() / n as f64;
        let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
        let sd = (squares / (n - 1) as f64).sqrt() * unit;
        let noise = 8.0 * f64::EPSILON * magnitude;
        // A spread that is NaN, since a difference overflowed, must not pass for none.
        let sd = if sd.is_nan() { f64::INFINITY } else { sd };
        Self::from_moments(mean * unit, if sd > noise { sd } else { 0.0 }, n)
    }

    pub fn from_moments(mean: f64, sd: f64, n: usize) -> Self {
        if sd > 0.0 {
            Self::Varied { mean, sd, n }
        } else {
            Self::Constant { mean, n }
        }
    }

    pub fn n(&self) -> usize {
        match *self {
            Self::Empty => 0,
            Self::Single(_) => 1,
            Self::Constant { n, .. } | Self::Varied { n, .. } => n,
        }
    }

    pub fn mean(&self) -> Option<f64> {
        match *self {
            Self::Empty => None,
            Self::Single(mean) | Self::Constant { mean, .. } | Self::Varied { mean, .. } => {
                finite(mean)
            }
        }
    }

    pub fn sd(&self) -> Option<f64> {
        match *self {
            Self::Varied { sd, .. } => finite(sd),
            Self::Constant { .. } => Some(0.0),
            Self::Empty | Self::Single(_) => None,
        }
    }

    /// Half the width of the 95% interval.
    pub fn margin(&self) -> Option<f64> {
        match *self {
            Self::Varied { sd, n, .. } => finite(sd / (n as f64).sqrt() * critical_t(n - 1)),
            _ => None,
        }
    }

    /// Whether a figure is missing only because no double can hold it.
    pub(super) fn overflows(&self) -> bool {
        match self {
            Self::Empty => false,
            Self::Single(_) | Self::Constant { .. } => self.mean().is_none(),
            Self::Varied { .. } => self.interval().is_none(),
        }
    }

    pub fn interval(&self) -> Option<(f64, f64)> {
        let (mean, margin) = self.mean().zip(self.margin())?;
        finite(mean - margin).zip(finite(mean + margin))
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// One near to `size`. Dividing by it rounds nothing.
fn power_of_two(size: f64) -> f64 {
    2_f64.powi(size.log2().clamp(-1000.0, 1000.0) as i32)
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| value.abs().max(most))
}

/// The two-tailed 5% point of Student's t.
pub fn critical_t(degrees: usize) -> f64 {
    Student::new(degrees).beyond(ALPHA)
}

/// A routing against the baseline, seed by seed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paired {
    /// Of the routing minus the baseline.
    pub difference: Estimate,
    /// The mean difference over the size of the baseline's mean on the same seeds.
    pub relative: Option<f64>,
}

impl Paired {
    /// Each pair is the baseline's value, then the routing's.
    pub fn of(pairs: &[(f64, f64)]) -> Self {
        let (baseline, differences): (Vec<_>, Vec<_>) =
            pairs.iter().map(|&(a, b)| (a, b - a)).unzip();
        let magnitude = largest(pairs.iter().flat_map(|&(a, b)| [a, b]));
        let difference = Estimate::above_noise(&differences, magnitude);
        let means = difference.mean().zip(Estimate::of(&baseline).mean());
        let relative = means.map(|(difference, baseline)| difference / baseline.abs());
        Self {
            difference,
            relative: relative.and_then(finite),
        }
    }

    pub fn t(&self) -> Option<f64> {
        let (mean, sd) = self.difference.mean().zip(self.difference.sd())?;
        finite(mean / sd * (self.difference.n() as f64).sqrt())
    }

    /// Two-tailed, and never 0: one too small for a double is the smallest that it holds.
    pub fn p(&self) -> Option<f64> {
        let t = self.t()?;
        let tails = Student::new(self.difference.n() - 1).tails(t);
        Some(tails.clamp(f64::MIN_POSITIVE, 1.0))
    }
}

/// Holm's step-down adjustment of a family of p values.
///
/// A comparison that could not be tested still counts towards the family's size, so a failed run
/// never makes another comparison significant.
pub fn holm(family: &[Option<f64>]) -> Vec<Option<f64>> {
    let tested = family.iter().enumerate();
    let mut tested: Vec<_> = tested.filter_map(|(at, p)| Some((at, (*p)?))).collect();
    tested.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut adjusted = vec![None; family.len()];
    let mut floor = 0.0_f64;
    for (rank, (at, p)) in tested.into_iter().enumerate() {
        floor = floor.max(p * (family.len() - rank) as f64).min(1.0);
        adjusted[at] = Some(floor);
    }
    adjusted
}
