//! Reusing what was read from a file that has not changed since.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::{MobilityError, Stop};

/// A file as it is now.
#[derive(PartialEq)]
pub(super) struct Version {
    path: PathBuf,
    pub bytes: u64,
    modified: Option<SystemTime>,
}

impl Version {
    pub fn of(path: &Path) -> Result<Self, MobilityError> {
        let metadata = fs::metadata(path).map_err(|error| Stop::from(error).within(path))?;
        Ok(Self {
            path: path.to_owned(),
            bytes: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }
}

/// What was read lately, with the number of stretches in each; the oldest first.
pub(super) struct Recent<K, V>(Mutex<Vec<(K, Arc<V>, usize)>>);

impl<K: PartialEq, V> Recent<K, V> {
    /// About 200 MB.
    const MAX_STRETCHES: usize = 4_000_000;

    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn get(
        &self,
        key: K,
        read: impl FnOnce() -> Result<V, MobilityError>,
        stretches: fn(&V) -> usize,
    ) -> Result<Arc<V>, MobilityError> {
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value, _)) = recent.iter().find(|(known, ..)| *known == key) {
            return Ok(value.clone());
        }
        while recent.iter().map(|(.., size)| size).sum::<usize>() > Self::MAX_STRETCHES {
            recent.remove(0);
        }
        let value = Arc::new(read()?);
        recent.push((key, value.clone(), stretches(&value)));
        Ok(value)
    }
}
