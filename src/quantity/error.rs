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
