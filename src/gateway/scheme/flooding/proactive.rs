//! Hamidian et al., section 3.1: each gateway floods a GWADV at intervals.

use crate::gateway::scheme::Discovery;
use crate::{aodv, gateway::Config};

pub struct Proactive;

impl Discovery for Proactive {
    fn name(&self) -> &'static str {
        "Proactive"
    }

    fn advertisement_ttl(&self, _config: &Config, aodv: &aodv::Config) -> Option<u8> {
        Some(aodv.net_diameter)
    }

    fn solicits(&self) -> bool {
        false
    }
}
