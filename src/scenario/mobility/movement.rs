//! A whole file, seen from above.

use std::path::Path;
use std::sync::Arc;

use super::recent::{Recent, Version};
use super::{MobilityError, Selection, Stop, Trace, Track};

/// The largest file that [`Movement::load`] reads: 1 GiB. A [`Trace`] has no limit.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The movement of every node in a file, without heights and times off the air.
#[derive(Debug)]
pub struct Movement {
    tracks: Vec<Track>,
    trace: Trace,
}

impl Movement {
    /// Reads a file, or reuses what was read from it if it has not changed since.
    pub fn load(path: &Path) -> Result<Arc<Self>, MobilityError> {
        static RECENT: Recent<Version, Movement> = Recent::new();
        let version = Version::of(path)?;
        if version.bytes > MAX_FILE_BYTES {
            return Err(Stop::File("larger than the limit of 1 GiB".to_owned()).within(path));
        }
        let read = || Trace::read(path, &Selection::default()).map(Self::below);
        RECENT.get(version, read, |movement| movement.trace.stretches())
    }

    /// Reads the contents of a file; `path` only names it in errors.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, MobilityError> {
        Trace::parse(path, bytes, &Selection::default()).map(Self::below)
    }

    fn below(trace: Trace) -> Self {
        let nodes = trace.nodes().iter();
        Self {
            tracks: nodes.map(|node| Track::below(&node.course)).collect(),
            trace,
        }
    }

    /// In the order of the nodes' numbers.
    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    /// Fails unless the file has exactly `expected` nodes.
    pub fn expect_nodes(&self, expected: usize) -> Result<(), MobilityError> {
        self.trace.expect_nodes(expected)
    }
}
