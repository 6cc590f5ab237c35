//! The manual, and the parts of the command that explain it. `scripts/test-tutorial.sh` follows
//! the tutorial, which needs an installed library.
#![cfg(feature = "cli")]

mod describes_itself;
mod links_resolve;
mod prints_studies;
mod spells_out_terms;
mod support;
