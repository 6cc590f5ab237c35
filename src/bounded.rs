//! Collections of bounded size whose order depends only on what was put in.

use crate::io::Time;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::hash::Hash;

/// A hash map that iterates in an order that no hash decides.
pub type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

/// The most entries that a table other than the routing table holds.
pub const CAPACITY: usize = 8192;

/// A set whose members each leave at a given time, or early when it is full.
#[derive(Debug)]
pub struct Expiring<K> {
    until: Map<K, Time>,
    /// The size at which the expired members are next cleared out.
    sweep_at: usize,
}

impl<K> Default for Expiring<K> {
    fn default() -> Self {
        Self {
            until: Map::default(),
            sweep_at: 0,
        }
    }
}

impl<K: Copy + Eq + Hash> Expiring<K> {
    pub fn contains(&self, key: K, now: Time) -> bool {
        self.until.get(&key).is_some_and(|until| *until > now)
    }

    /// Adds a member or renews it.
    pub fn renew(&mut self, key: K, now: Time, until: Time) {
        if let Some(known) = self.until.get_mut(&key) {
            *known = until;
            return;
        }
        if self.until.len() >= self.sweep_at {
            self.until.retain(|_, until| *until > now);
            self.until
                .drain(..self.until.len().saturating_sub(CAPACITY / 2));
            self.sweep_at = (2 * self.until.len()).max(16);
        }
        self.until.insert(key, until);
    }

    /// Adds `key` and returns true, unless it is a member already.
    pub fn admit(&mut self, key: K, now: Time, until: Time) -> bool {
        let new = !self.contains(key, now);
        if new {
            self.renew(key, now, until);
        }
        new
    }

    pub fn remove(&mut self, key: K) -> bool {
        self.until.swap_remove(&key).is_some()
    }

    pub fn members(&self, now: Time) -> impl Iterator<Item = K> {
        self.until
            .iter()
            .filter(move |(_, until)| **until > now)
            .map(|(key, _)| *key)
    }
}
