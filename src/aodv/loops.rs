//! Notices a data packet that comes round again.
//!
//! Sequence numbers order the routes to one destination. They cannot order default routes that
//! end at different gateways, nor routes that a node has forgotten and its neighbours have not.

use crate::io::Datagram;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::net::Ipv4Addr;

/// A packet may lose its slot to another; one that keeps it is enough to end a loop.
const SLOTS: usize = 128;

#[derive(Clone, Copy, Debug, Default)]
struct Passage {
    digest: u64,
    ttl: u8,
}

#[derive(Debug)]
pub struct LoopDetector {
    recent: [Passage; SLOTS],
}

impl Default for LoopDetector {
    fn default() -> Self {
        Self {
            recent: [Passage::default(); SLOTS],
        }
    }
}

impl LoopDetector {
    /// Notes that `datagram` is about to go to `next`, and says whether it has gone there before.
    pub fn came_back(&mut self, datagram: &Datagram, next: Ipv4Addr) -> bool {
        let addresses = [datagram.source, datagram.destination, next].map(Ipv4Addr::to_bits);
        let digest =
            FxBuildHasher.hash_one((addresses[0], addresses[1], addresses[2], datagram.identity));
        let passage = Passage {
            digest,
            ttl: datagram.ttl,
        };
        let before = std::mem::replace(&mut self.recent[(digest % SLOTS as u64) as usize], passage);
        before.digest == digest && before.ttl > datagram.ttl
    }
}
