//! Whether a run fits in the memory that this process may have.

mod ceiling;

use std::path::Path;

use super::{Resolved, SettingError, traffic};
use ceiling::Ceiling;

// Bytes that each part takes once it is built, from the peaks of runs of 1 ms on ns-3.37.
const RADIO_WITH_SCHEME: u64 = 44_000;
const RADIO_WITH_PEER: u64 = 34_000;
const UPLINK: u64 = 13_000;
const WIRED_NODE: u64 = 22_000;
const UDP_FLOW: u64 = 4_000;
const TCP_FLOW: u64 = 9_400;
const ARP_ENTRY: u64 = 208;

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
        let arp = match self.fills_arp() && !self.uses_peer() {
            true => " with filled ARP caches",
            false => "",
        };
        (used + times * network > limit).then(|| {
            format!(
                "a run of {} nodes{arp} needs at least {} MB of memory, and {name} is {} MB",
                self.text("nodes"),
                (used + network).div_ceil(1_000_000),
                limit / 1_000_000,
            )
        })
    }

    fn network_bytes(&self) -> u64 {
        let count = |name| self.value::<u64>(name);
        let radios = count("nodes") + count("gateways");
        // The peers share one filled ARP cache, and each node of a scheme has its own.
        let (radio, caches) = match self.uses_peer() {
            true => (RADIO_WITH_PEER, 1),
            false => (RADIO_WITH_SCHEME, radios),
        };
        let flows = traffic::flows(self).into_iter();
        let flows = flows.map(|flow| if flow.tcp { TCP_FLOW } else { UDP_FLOW });
        radios * radio
            + u64::from(self.fills_arp()) * caches * radios * ARP_ENTRY
            + count("gateways") * UPLINK
            + (count("hosts") + count("routers")) * WIRED_NODE
            + flows.sum::<u64>()
    }
}
