//! What a run records beside its results, and the files that it goes to.

use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::report::numbered_flow_names;
use super::{Playback, Replay, Resolved, RunError, RunOptions};
use crate::scenario::bridge::ffi::Plan;

/// [`RunOptions`] and more: programs build those by their fields, so they cannot grow. None of it
/// changes a run's results.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recording {
    /// Captures every device, in files whose names begin with this.
    pub pcap_prefix: Option<String>,
    pub replay: bool,
    /// A CSV file with a row for each packet.
    pub packets: Option<PathBuf>,
    /// A CSV file with a row for each `series-interval`.
    pub series: Option<PathBuf>,
}

impl From<&RunOptions> for Recording {
    fn from(options: &RunOptions) -> Self {
        Self {
            pcap_prefix: options.pcap_prefix.clone(),
            replay: options.replay,
            ..Self::default()
        }
    }
}

impl Recording {
    /// Finds out before a long run whether its files and `others` can be written, and leaves them
    /// as they were.
    pub fn check_files<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Path>,
    ) -> Result<(), RunError> {
        let own = [&self.packets, &self.series].map(Option::as_deref);
        let mut made = Vec::new();
        let mut seen = Vec::new();
        let outcome = own
            .into_iter()
            .flatten()
            .chain(others)
            .try_for_each(|path| {
                let checked = identify(path, &mut made).and_then(|identity| {
                    if identity.is_some() && seen.contains(&identity) {
                        return Err(io::Error::other("another output goes there too"));
                    }
                    seen.push(identity);
                    Ok(())
                });
                checked.map_err(|error| RunError::File(path.to_owned(), error))
            });
        for path in made {
            fs::remove_file(&path).map_err(|error| RunError::File(path, error))?;
        }
        outcome
    }

    pub(super) fn warning(&self, settings: &Resolved) -> Option<String> {
        let name = "series-interval";
        let is_used = self.series.is_some() || settings.details().keeps_series();
        let is_given = settings.given.iter().any(|given| given == name);
        let value = settings.get(name).filter(|_| is_given && !is_used)?;
        Some(format!(
            "{name}={value} has no effect: neither --series nor details asks for a series"
        ))
    }

    pub(super) fn add_to(&self, plan: &mut Plan, settings: &Resolved) {
        let bytes = |path: &Option<PathBuf>| {
            let path = path.as_deref().map(Path::as_os_str);
            path.map(OsStr::as_bytes).unwrap_or_default().to_vec()
        };
        plan.pcap_prefix = self.pcap_prefix.clone().unwrap_or_default();
        plan.recording.packets_file = bytes(&self.packets);
        plan.recording.series_file = bytes(&self.series);
        if self.packets.is_some() {
            plan.recording.flow_names = numbered_flow_names(settings);
        }
        if self.replay {
            plan.sample_interval = Replay::interval(plan);
            plan.recording.most_ways = Playback::most_ways(plan);
        }
    }
}

/// The device and inode of a file that can be written; `None` for a pipe or a device, whose
/// reader would take a trial for the end. A file that had to be made is added to `made`.
fn identify(path: &Path, made: &mut Vec<PathBuf>) -> io::Result<Option<(u64, u64)>> {
    let file: File = match fs::metadata(path) {
        Ok(found) if !found.is_file() && !found.is_dir() => return Ok(None),
        Ok(_) => OpenOptions::new().append(true).open(path)?,
        Err(_) => {
            let file = OpenOptions::new().append(true).create(true).open(path)?;
            // The path may be a link to a file that did not exist.
            made.push(fs::canonicalize(path)?);
            file
        }
    };
    let metadata = file.metadata()?;
    Ok(Some((metadata.dev(), metadata.ino())))
}
