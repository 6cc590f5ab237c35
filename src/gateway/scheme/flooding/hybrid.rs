//! Hamidian et al., section 3.3: proactive within a zone around each gateway, reactive beyond.

use crate::gateway::scheme::Discovery;
use crate::{aodv, gateway::Config};

pub struct Hybrid;

impl Discovery for Hybrid {
    fn name(&self) -> &'static str {
        "Hybrid"
    }

    fn advertisement_ttl(&self, config: &Config, aodv: &aodv::Config) -> Option<u8> {
        Some(config.advertisement_zone.min(aodv.net_diameter))
    }
}
