//! Why some text is not the quantity that was wanted.

use super::{Dimension, Unit};

/// Prints as a clause, to follow the text at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("it is not a number")]
    NotANumber,
    #[error(
        "a comma may mark decimals or thousands, so write a point for one and nothing for the other"
    )]
    Comma,
    #[error("{0:?} is not a known unit")]
    UnknownUnit(String),
    #[error("{0:?} may mean bits or bytes, so write bit or B, as in Mbit/s and MB/s")]
    BitsOrBytes(String),
    #[error("m is metres, so write min for minutes or ms for milliseconds")]
    MetresForTime,
    #[error("it is {found}, not {wanted}")]
    WrongDimension { found: Dimension, wanted: Dimension },
    #[error("it takes no unit such as {0}")]
    NeedlessUnit(Unit),
    #[error("it needs a unit")]
    MissingUnit,
    #[error("it is not a whole number that is 0 or more")]
    NotWhole,
}

/// Why a setting's value is refused, where there is more to say than what is allowed.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Option<String>);

impl Fault {
    /// What is allowed says it all.
    pub const PLAIN: Self = Self(None);

    pub fn new(cause: impl Into<String>) -> Self {
        Self(Some(cause.into()))
    }

    /// This one, unless only the other has a cause.
    pub fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0))
    }

    /// The message, to follow the setting's name.
    pub fn refusal(&self, text: &str, allowed: &str) -> String {
        match &self.0 {
            Some(question) if question.ends_with('?') => {
                format!("cannot be {text:?}; {question} Allowed: {allowed}")
            }
            Some(cause) => format!("cannot be {text:?}: {cause}; allowed: {allowed}"),
            None => format!("cannot be {text:?}; allowed: {allowed}"),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::NotANumber => Self::PLAIN,
            error => Self::new(error.to_string()),
        }
    }
}
