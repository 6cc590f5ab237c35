//! From settings to the plain description of a run that C++ builds.

use super::Resolved;
use crate::scenario::bridge::{ffi, setting};

impl Resolved {
    pub(super) fn plan(&self) -> ffi::Plan {
        let general = self.general();
        ffi::Plan {
            routing: general.routing.clone(),
            attributes: self.attribute_settings(),
            seed: general.seed,
            scheduler: general.scheduler.clone(),
            duration: general.duration,
            warm_up: general.warm_up,
            nodes: self.movement().nodes,
            gateways: self.wired().plan_gateways(self),
            wired: self.wired().plan(self),
            radio: self.radio().plan(self),
            movement: self.movement().plan(self),
            traffic: self.traffic().plan(self),
            failures: self.failures().plan(self),
            pcap_prefix: String::new(),
            sample_interval: 0.0,
            recording: self.details().plan(),
        }
    }

    pub(super) fn attribute_settings(&self) -> Vec<ffi::Setting> {
        self.attributes()
            .map(|(name, value)| setting(name, value))
            .collect()
    }
}
