//! Traces of movement, as setdest, BonnMotion, SUMO and spreadsheets write them.
//!
//! [`Trace`] reads the part of a file that a run needs. [`Movement`] is a whole file, seen from
//! above.

mod bonnmotion;
mod course;
mod fcd;
mod format;
mod gather;
mod movement;
mod ns2;
mod recent;
mod samples;
mod space;
mod table;
mod text;
mod trace;
mod track;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use course::Manoeuvre;
pub use course::{Course, Stretch};
pub use format::Format;
pub use movement::{MAX_FILE_BYTES, Movement};
pub use space::{Bounds, Vector};
pub use trace::{Presence, Selection, Trace, TraceNode};
pub use track::{Command, Leg, Order, Point, Track};

/// Far beyond any map or run, and small enough for arithmetic to stay exact to the millimetre.
const MAX_MAGNITUDE: f64 = 1e12;

/// Why a movement file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum MobilityError {
    #[error("{}: {problem}", path.display())]
    File { path: PathBuf, problem: String },
    #[error("{}:{line}: {problem}", path.display())]
    Line {
        path: PathBuf,
        line: usize,
        problem: String,
    },
}

/// Why a reader gives up.
enum Stop {
    File(String),
    Line(usize, String),
    /// It has dropped something to save memory, and a line out of order now needs it.
    Reread,
}

impl Stop {
    fn within(self, path: &Path) -> MobilityError {
        let path = path.to_owned();
        match self {
            Self::File(problem) => MobilityError::File { path, problem },
            Self::Line(line, problem) => MobilityError::Line {
                path,
                line,
                problem,
            },
            Self::Reread => unreachable!("a second reading drops nothing"),
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::File(error.to_string())
    }
}

fn number(text: &str, what: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.abs() <= MAX_MAGNITUDE => Ok(value + 0.0),
        Ok(_) => Err(format!(
            "{what} must be finite and within ±{MAX_MAGNITUDE:e}"
        )),
        Err(_) if text.is_empty() => Err(format!("{what} is missing")),
        Err(_) if text.contains(',') => Err(format!(
            "{what} must be written with a decimal point and no comma"
        )),
        Err(_) => Err(format!("{what} is not a number")),
    }
}

fn non_negative(text: &str, what: &str) -> Result<f64, String> {
    let value = number(text, what)?;
    if value < 0.0 {
        return Err(format!("{what} is negative"));
    }
    Ok(value)
}

/// Seconds, or a clock's `[D:]H:M:S` as SUMO writes with `--human-readable-time`.
fn seconds(text: &str) -> Result<f64, String> {
    let parts = text.rsplit(':');
    if !(3..=4).contains(&parts.clone().count()) {
        return non_negative(text, "the time");
    }
    let part = |(text, unit): (&str, f64)| Ok(non_negative(text, "the time")? * unit);
    parts.zip([1.0, 60.0, 3600.0, 86_400.0]).map(part).sum()
}

/// Says that `text` is at fault, without repeating much of it.
fn misread(line: usize, text: &str, problem: &str) -> Stop {
    let excerpt: String = text.chars().take(100).collect();
    Stop::Line(line, format!("cannot understand {excerpt:?}: {problem}"))
}
