//! Whether a run fits in the memory that this process may have.

mod ceiling;

use std::path::Path;

use super::{Resolved, SettingError};
use ceiling::Ceiling;

impl Resolved {
    /// Refuses a run whose network alone would not fit, before any of it is built.
    pub fn check_memory(&self) -> Result<(), SettingError> {
        match self.memory_shortage(1) {
            Some(shortage) => Err(SettingError::new("nodes", shortage)),
            None => Ok(()),
        }
    }

    /// Routes and queues grow with the traffic, to several times the network's own size.
    pub(super) fn memory_warning(&self) -> Option<String> {
        let shortage = self.memory_shortage(3)?;
        Some(format!(
            "{shortage}, which its routes and queues may outgrow"
        ))
    }

    /// What is needed and what there is, if `times` the network does not fit.
    fn memory_shortage(&self, times: u64) -> Option<String> {
        let network = self.network_bytes();
        let Ceiling { name, limit, used } = ceiling::lowest(Path::new("/"))?;
        (used + times * network > limit).then(|| {
            format!(
                "a run of {} nodes needs at least {} MB of memory, and {name} is {} MB",
                self.movement().nodes,
                (used + network).div_ceil(1_000_000),
                limit / 1_000_000,
            )
        })
    }

    fn network_bytes(&self) -> u64 {
        let concerns = self.typed.concerns().into_iter();
        concerns.map(|concern| concern.bytes(self)).sum()
    }
}
