//! Sequence numbers that wrap.

/// A destination sequence number. It has no `Ord`, because the order is not transitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seq(pub u32);

impl Seq {
    #[must_use]
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    /// Compares in signed 32-bit arithmetic (RFC 3561, section 6.1).
    pub fn is_newer_than(self, other: Self) -> bool {
        self.0.wrapping_sub(other.0).cast_signed() > 0
    }

    /// The newer of the two.
    #[must_use]
    pub fn newest(self, other: Option<Self>) -> Self {
        other
            .filter(|other| other.is_newer_than(self))
            .unwrap_or(self)
    }
}
