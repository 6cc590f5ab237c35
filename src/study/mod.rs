//! Campaigns: from a study file to a paper's figures.
//!
//! A [`Study`] becomes a [`Plan`]; an executor puts a result for each of its runs in the
//! [`Store`]; those are gathered into the table that `runs.csv` holds; and every output is made
//! from that table, which is why the one file is enough to rebuild them.

mod analysis;
pub mod campaign;
mod case;
mod error;
pub mod execute;
mod file;
mod fingerprint;
mod measurable;
mod metric;
mod output;
mod plan;
mod program;
mod rebuild;
mod runs;
pub mod stats;
mod store;
mod student;

pub use crate::replay;
pub use error::{Error, Result};
pub use file::{Seeds, Study, parse_duration};
pub use plan::{MAX_RUNS, Plan, Task};
pub use program::build_id;
pub use store::{Record, Store};
