//! Next hops from the gateways down to the nodes, which cannot form a loop.
//!
//! An entry has the node's sequence number and a distance. It is replaced only by an announcement
//! with a newer number, or from a neighbour at a smaller distance, and for one number its own
//! distance never grows. So along every way the entries get strictly nearer to the node.
//!
//! Distances are no hop counts. A relay that changes its parent announces its nodes again with a
//! quarter of the stride, so the new branch wins where it meets the old one even if it is longer,
//! and the nodes themselves need not be asked.

use crate::bounded::{CAPACITY, Map};
use crate::gateway::scheme::adaptive::rounds::Rounds;
use crate::gateway::scheme::adaptive::slope::Goal;
use crate::io::{Datagram, Hop, Time};
use crate::wire::{Seq, WayBack};
use std::net::Ipv4Addr;
use std::time::Duration;

/// An entry lasts this long after its last packet or announcement.
pub const LIFETIME: Duration = Duration::from_secs(20);
/// For this long after either it follows the relay's parent.
pub const ACTIVE: Duration = Duration::from_secs(3);
/// An announcement may have been the frame that fails within this time of it.
pub const IN_FLIGHT: Duration = Duration::from_millis(300);
/// Leaves room for 255 hops, and for twelve new branches.
pub const FIRST_STRIDE: u8 = 24;
const MAX_GOALS: usize = 8;

/// An entry's continuation toward one goal.
#[derive(Clone, Copy, Debug)]
struct Branch {
    goal: Goal,
    /// The parent that was told last, and when.
    told: Option<(Hop, Time)>,
    /// That parent is to be told again.
    is_due: bool,
    /// It has been, after a frame failed.
    is_repeated: bool,
}

#[derive(Clone, Debug)]
pub struct Entry {
    hop: Hop,
    seq: Seq,
    distance: u32,
    stride: u8,
    /// The next hop has handed a packet back.
    is_refused: bool,
    used: Time,
    branches: Vec<Branch>,
    rounds: Rounds,
}

impl Entry {
    /// The next hop toward the node, unless that has lost the way.
    pub fn below(&self) -> Option<Hop> {
        (!self.is_refused).then_some(self.hop)
    }

    /// The neighbours that have been told to send the node's packets here.
    pub fn above(&self) -> impl Iterator<Item = Hop> {
        let told = self.branches.iter().filter_map(|branch| branch.told);
        told.map(|(hop, _)| hop)
    }

    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        self.branches.iter().map(|branch| branch.goal)
    }

    pub fn is_active(&self, now: Time) -> bool {
        self.used + ACTIVE > now
    }
}

#[derive(Debug, Default)]
pub struct Table {
    entries: Map<Ipv4Addr, Entry>,
}

impl Table {
    pub fn get(&self, now: Time, node: Ipv4Addr) -> Option<&Entry> {
        let entry = self.entries.get(&node);
        entry.filter(|entry| entry.used + LIFETIME > now)
    }

    pub fn hear(&mut self, now: Time, from: Hop, way: WayBack) {
        let stride = 1u32.checked_shl(way.stride.into());
        let Some(distance) = stride.and_then(|stride| way.distance.checked_add(stride)) else {
            return;
        };
        self.entries.retain(|_, entry| entry.used + LIFETIME > now);
        if self.entries.len() >= CAPACITY && !self.entries.contains_key(&way.node) {
            return;
        }
        let offered = Entry {
            hop: from,
            seq: way.seq,
            distance,
            stride: way.stride,
            is_refused: false,
            used: now,
            branches: Vec::new(),
            rounds: Rounds::default(),
        };
        let entry = self.entries.entry(way.node).or_insert(offered.clone());
        if way.seq.is_newer_than(entry.seq) {
            *entry = offered;
        } else if way.seq != entry.seq {
            return;
        } else if way.distance < entry.distance {
            *entry = Entry {
                distance: distance.min(entry.distance),
                stride: way.stride.min(entry.stride),
                branches: std::mem::take(&mut entry.branches),
                ..offered
            };
        }
        let goal = Goal::of(way.gateway);
        if entry.branches.len() < MAX_GOALS && entry.goals().all(|known| known != goal) {
            entry.branches.push(Branch {
                goal,
                told: None,
                is_due: true,
                is_repeated: false,
            });
        }
    }

    /// A packet for `node` goes to `hop`. If that is back up, the parents stop sending more, so
    /// they must be told when there is a way again. A hop that a packet comes round from is given up.
    pub fn on_sent(&mut self, now: Time, datagram: &Datagram, node: Ipv4Addr, hop: Hop) {
        let Some(entry) = self.entries.get_mut(&node) else {
            return;
        };
        let has_come_round = entry.rounds.has_come_round(now, datagram, hop);
        if entry.below() == Some(hop) {
            (entry.used, entry.is_refused) = (now, has_come_round);
            return;
        }
        for branch in &mut entry.branches {
            branch.is_due = true;
            (branch.told).take_if(|(told, _)| has_come_round && *told == hop);
        }
    }

    /// A packet for `node` has come from `from`.
    pub fn on_brought(&mut self, node: Ipv4Addr, from: Hop) {
        if let Some(entry) = self.entries.get_mut(&node) {
            entry.is_refused |= entry.hop == from;
        }
    }

    pub fn on_failed(&mut self, now: Time, to: Hop) {
        let entries = self.entries.values_mut();
        for branch in entries.flat_map(|entry| &mut entry.branches) {
            let is_doubtful = |(hop, at): (Hop, Time)| hop == to && at + IN_FLIGHT > now;
            if !branch.is_repeated && branch.told.is_some_and(is_doubtful) {
                (branch.is_due, branch.is_repeated) = (true, true);
            }
        }
    }

    pub fn routes(&self, now: Time) -> impl Iterator<Item = (Ipv4Addr, Hop)> {
        let nodes = self.entries.keys();
        nodes.filter_map(move |&node| Some((node, self.get(now, node)?.below()?)))
    }

    /// Adds to `news` what the present parents have not been told.
    pub fn collect_news(
        &mut self,
        now: Time,
        parent: impl Fn(Goal) -> Option<Hop>,
        is_usable: impl Fn(Hop) -> bool,
        news: &mut Vec<(Hop, WayBack)>,
    ) {
        let entries = self.entries.iter_mut();
        for (&node, entry) in entries.filter(|(_, entry)| entry.is_active(now)) {
            for branch in &mut entry.branches {
                // A child that has become the parent announces the node itself.
                let Some(parent) = parent(branch.goal).filter(|parent| *parent != entry.hop) else {
                    continue;
                };
                let has_moved = branch.told.is_some_and(|(told, _)| told != parent);
                if !(branch.is_due || has_moved) || entry.is_refused || !is_usable(entry.hop) {
                    continue;
                }
                if has_moved {
                    branch.is_repeated = false;
                    entry.stride = entry.stride.saturating_sub(2);
                }
                (branch.told, branch.is_due) = (Some((parent, now)), false);
                let way = WayBack {
                    node,
                    gateway: branch.goal.address(),
                    seq: entry.seq,
                    distance: entry.distance,
                    stride: entry.stride,
                };
                news.push((parent, way));
            }
        }
    }
}
