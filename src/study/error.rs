//! Why a study cannot go on, in words for its author.

use std::io;
use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}:{mistake}", path.display())]
    File { path: PathBuf, mistake: Mistake },
    #[error("cannot {action} {}: {source}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        source: io::Error,
    },
    #[error("{0}")]
    Refused(String),
}

/// Something wrong at one place in a file.
#[derive(Debug, thiserror::Error)]
#[error("{line}: {key}: {message}")]
pub struct Mistake {
    pub line: usize,
    pub key: String,
    pub message: String,
}

impl Mistake {
    pub fn new(line: usize, key: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            line,
            key: key.into(),
            message: message.into(),
        }
    }

    pub fn within(self, path: &Path) -> Error {
        Error::File {
            path: path.to_owned(),
            mistake: self,
        }
    }
}

/// For `map_err`: says what was being done to which file.
pub fn cannot(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Io {
        action,
        path: path.to_owned(),
        source,
    }
}

pub fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Refused(message.into()))
}

/// `1 run`, `2 runs`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
