//! The nodes whose Internet traffic passes this gateway.

use super::Config;
use super::activity::Activity;
use crate::aodv;
use crate::bounded::{CAPACITY, Map};
use crate::io::Time;
use std::net::Ipv4Addr;

#[derive(Debug, Default)]
pub struct Users(Map<Ipv4Addr, Activity>);

impl Users {
    /// They are counted only for a metric that needs the load.
    pub fn note_packet(&mut self, now: Time, config: &Config, aodv: &aodv::Config, node: Ipv4Addr) {
        if !config.follows_load() {
            return;
        }
        if self.0.len() >= CAPACITY {
            self.0.retain(|_, activity| activity.is_flowing(now));
            self.0.truncate(CAPACITY - 1);
        }
        let activity = self.0.entry(node).or_default();
        activity.note_packet(now, aodv.active_route_timeout);
    }

    pub fn count(&self, now: Time) -> usize {
        let activities = self.0.values();
        activities.filter(|user| user.is_flowing(now)).count()
    }
}
