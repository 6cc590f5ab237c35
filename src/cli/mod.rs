//! The subcommands, a file each, and what `--help` and `--version` add.

pub mod attributes;
pub mod completions;
pub mod examples;
pub mod man;
pub mod new;
pub mod report;
pub mod run;
mod run_settings;
pub mod study;
pub mod version;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// How a subcommand ends. An error is printed and makes the exit status 1.
pub type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

/// Writes to standard output.
pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    printed(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// Judges a write to standard output. A reader that has left, as `head` does, is no error.
pub fn printed(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(error) => {
            let message = format!("cannot write to standard output: {error}");
            Err(io::Error::new(error.kind(), message))
        }
        Ok(()) => Ok(()),
    }
}

/// Writes a line to standard error. If that fails too, only the exit status is left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
