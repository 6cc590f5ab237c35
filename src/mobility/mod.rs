//! ns-2 movement files, as setdest, BonnMotion and SUMO write them.

mod assemble;
mod statement;
mod track;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

pub use track::{Command, Leg, Order, Point, Track};

/// The largest file that is read: 1 GiB.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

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

/// The movement of every node in a file, in the order of their numbers.
#[derive(Debug)]
pub struct Movement {
    path: PathBuf,
    tracks: Vec<Track>,
    /// Each node's name in the file, and the line that first has it.
    mentions: Vec<(String, usize)>,
    last_line: usize,
}

impl Movement {
    /// Reads a file, or reuses what was read from it if it has not changed since.
    ///
    /// A study checks each of its runs, and thousands may share one large file.
    pub fn load(path: &Path) -> Result<Arc<Self>, MobilityError> {
        type Version = (u64, Option<SystemTime>);
        static LOADED: Mutex<BTreeMap<PathBuf, (Version, Arc<Movement>)>> =
            Mutex::new(BTreeMap::new());

        let unreadable = |error: std::io::Error| file_error(path, error.to_string());
        let too_large = || file_error(path, "larger than the limit of 1 GiB");
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        if metadata.len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let version = (metadata.len(), metadata.modified().ok());
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, movement)) = loaded.get(path).filter(|(known, _)| *known == version) {
            return Ok(movement.clone());
        }

        // A pipe has no length to check beforehand.
        let mut bytes = Vec::new();
        let room = bytes.try_reserve_exact(metadata.len() as usize + 1);
        room.map_err(|_| file_error(path, "too large for the memory at hand"))?;
        file.take(MAX_FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let movement = Arc::new(Self::parse(path, &bytes)?);
        loaded.insert(path.to_owned(), (version, movement.clone()));
        Ok(movement)
    }

    /// Reads the contents of a file; `path` only names it in errors.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, MobilityError> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            return Err(file_error(path, "compressed with gzip; unpack it first"));
        }
        assemble::movement(path, &crate::text::decode_lossy(bytes))
    }

    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    /// Fails unless the file has exactly `expected` nodes.
    pub fn expect_nodes(&self, expected: usize) -> Result<(), MobilityError> {
        let found = self.tracks.len();
        let (line, problem) = match self.mentions.get(expected) {
            Some((name, line)) => (*line, format!("{name} is one node too many")),
            None if found < expected => (self.last_line, "the file ends too soon".to_owned()),
            None => return Ok(()),
        };
        let problem = format!("{problem}: it has {found} nodes and the run has {expected}");
        Err(line_error(&self.path, line, problem))
    }
}

fn file_error(path: &Path, problem: impl Into<String>) -> MobilityError {
    MobilityError::File {
        path: path.to_owned(),
        problem: problem.into(),
    }
}

fn line_error(path: &Path, line: usize, problem: String) -> MobilityError {
    MobilityError::Line {
        path: path.to_owned(),
        line,
        problem,
    }
}
