//! Telling one build, or one input file, from another.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::error::{Result, cannot, refuse};

/// A file that decides results, as it was when the study was planned.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Watched {
    pub path: PathBuf,
    pub sha256: String,
    stamp: (u64, SystemTime),
}

impl Watched {
    pub fn new(path: &Path) -> Result<Self> {
        let read = || {
            let stamp = stamp(path)?;
            let mut hasher = Sha256::new();
            io::copy(
                &mut io::BufReader::with_capacity(1 << 16, File::open(path)?),
                &mut hasher,
            )?;
            Ok(Self {
                path: path.to_owned(),
                sha256: format!("{:x}", hasher.finalize()),
                stamp,
            })
        };
        read().map_err(cannot("read", path))
    }

    /// Reads the file again only if its size or time differs.
    pub fn check(&self) -> Result<()> {
        if stamp(&self.path).is_ok_and(|now| now == self.stamp)
            || Self::new(&self.path).is_ok_and(|now| now.sha256 == self.sha256)
        {
            return Ok(());
        }
        refuse(format!(
            "{} changed while the study ran; the runs that finished before are kept",
            self.path.display()
        ))
    }
}

fn stamp(path: &Path) -> io::Result<(u64, SystemTime)> {
    let metadata = fs::metadata(path)?;
    Ok((metadata.len(), metadata.modified()?))
}

/// A name for a list of texts. Stored results are found by it, so it may never change.
pub fn digest<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part);
        hasher.update([0]);
    }
    format!("{:x}", hasher.finalize())[..16].to_owned()
}

/// The shared libraries of a program that may hold a model: ns-3's, and all that are not the
/// system's. A rebuilt ns-3 module changes these and leaves the program as it was.
pub fn libraries(program: &Path, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut magic = [0; 4];
    let read = File::open(program).and_then(|mut file| file.read_exact(&mut magic));
    if read.is_err() || magic != *b"\x7fELF" {
        return Ok(Vec::new());
    }
    let mut ldd = Command::new("ldd");
    ldd.arg(program).current_dir(folder).stdin(Stdio::null());
    // It fails for a static program, which has none to list.
    let listing = ldd.output().map_err(cannot("run ldd on", program))?.stdout;
    let listing = String::from_utf8_lossy(&listing);
    let entries = listing.lines().filter_map(|line| {
        let (entry, _address) = line.trim().rsplit_once(" (")?;
        entry
            .split_once(" => ")
            .or(entry.contains('/').then_some((entry, entry)))
    });
    let system = |path: &str| path.starts_with("/lib") || path.starts_with("/usr/lib");
    let wanted = entries.filter(|(name, path)| name.contains("ns3") || !system(path));
    Ok(wanted.map(|(_, path)| folder.join(path)).collect())
}
