//! Iqbal's thesis, section 4.2: a GWDSC sets off a GWADV that goes as far as the requester is.

use crate::aodv;
use crate::gateway::Config;
use crate::gateway::metric::{GatewayCost, Metric};
use crate::gateway::scheme::{Answer, Discovery, Progress};

pub struct Interactive;

impl Discovery for Interactive {
    fn name(&self) -> &'static str {
        "Interactive"
    }

    fn metric(&self) -> &'static dyn Metric {
        &GatewayCost
    }

    fn always_carries_path(&self) -> bool {
        true
    }

    /// Algorithm 2: the TTL grows linearly.
    fn next_ttl(&self, progress: Progress, config: &Config, _aodv: &aodv::Config) -> u8 {
        progress.last_ttl.map_or(config.ttl_start, |ttl| {
            ttl.saturating_add(config.ttl_increment)
        })
    }

    /// Algorithm 5.
    fn answer(&self, distance: u8) -> Answer {
        Answer::Advertise { ttl: distance }
    }
}
