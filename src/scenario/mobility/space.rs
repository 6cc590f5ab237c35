//! Points and boxes in three dimensions.

use std::ops::{Add, Div, Mul, Sub};

/// A place in metres, or a velocity in metres a second. `z` is the height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y).hypot(self.z)
    }

    /// The point on the ground below.
    pub fn flat(self) -> Self {
        Self { z: 0.0, ..self }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    fn zip(self, other: Self, f: fn(f64, f64) -> f64) -> Self {
        Self::new(f(self.x, other.x), f(self.y, other.y), f(self.z, other.z))
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, f64::sub)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, by: f64) -> Self {
        Self::new(self.x * by, self.y * by, self.z * by)
    }
}

impl Div<f64> for Vector {
    type Output = Self;

    fn div(self, by: f64) -> Self {
        Self::new(self.x / by, self.y / by, self.z / by)
    }
}

/// The smallest box around some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: Vector,
    pub high: Vector,
}

impl Bounds {
    pub(super) const EMPTY: Self = Self {
        low: Vector::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        high: Vector::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn size(&self) -> Vector {
        self.high - self.low
    }

    /// A coordinate that is NaN is passed over.
    pub(super) fn include(&mut self, point: Vector) {
        self.low = self.low.zip(point, f64::min);
        self.high = self.high.zip(point, f64::max);
    }

    /// Whether x and y could be a longitude and a latitude.
    pub(super) fn could_be_degrees(&self) -> bool {
        let fits = |corner: Vector| corner.x.abs() <= 180.0 && corner.y.abs() <= 180.0;
        fits(self.low) && fits(self.high)
    }
}
