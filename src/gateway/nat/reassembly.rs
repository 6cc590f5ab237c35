//! Gathers fragments, in whatever order they come (RFC 4787, REQ-14), since only the first has ports.

use crate::bounded::Map;
use crate::io::Time;
use std::net::Ipv4Addr;
use std::ops::Range;
use std::time::Duration;

/// As long as ns-3's IP waits by default.
const TIMEOUT: Duration = Duration::from_secs(30);
/// Beyond so many fragments, the packet that has waited longest makes way.
const MAX_FRAGMENTS: usize = 1024;
const MAX_PAYLOAD: u32 = 65_535 - 20;

/// Source, destination, protocol and IP identification.
pub type PacketName = (Ipv4Addr, Ipv4Addr, u8, u16);

/// Its bytes stay with the caller, under `handle`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    pub handle: u64,
    /// Its place in the packet's payload.
    pub bytes: Range<u32>,
    pub is_last: bool,
}

/// Why a fragment is given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Timeout,
    Full,
    /// It ends beyond the largest packet.
    Malformed,
}

#[derive(Debug)]
struct Partial {
    expires: Time,
    /// In order of their starts.
    fragments: Vec<Fragment>,
}

impl Partial {
    /// The part of each fragment that goes into the payload, once that has no gap.
    fn pieces(&self) -> Option<Vec<(u64, Range<u32>)>> {
        let last = self.fragments.iter().find(|fragment| fragment.is_last)?;
        let mut reached = 0;
        let mut pieces = Vec::new();
        for Fragment { handle, bytes, .. } in &self.fragments {
            let end = bytes.end.min(last.bytes.end);
            if end <= reached {
                pieces.push((*handle, 0..0));
                continue;
            }
            pieces.push((
                *handle,
                reached.checked_sub(bytes.start)?..end - bytes.start,
            ));
            reached = end;
        }
        (reached == last.bytes.end).then_some(pieces)
    }
}

/// Each fragment that is put in comes out exactly once: as a piece, or as abandoned.
#[derive(Debug, Default)]
pub struct Reassembly {
    /// The oldest comes first.
    partials: Map<PacketName, Partial>,
    held: usize,
    abandoned: Vec<(u64, Abandoned)>,
}

impl Reassembly {
    /// If the packet is now whole: its fragments in order, each with the range to take from it.
    pub fn add(
        &mut self,
        now: Time,
        name: PacketName,
        fragment: Fragment,
    ) -> Option<Vec<(u64, Range<u32>)>> {
        self.expire(now);
        if fragment.bytes.end > MAX_PAYLOAD {
            self.abandoned.push((fragment.handle, Abandoned::Malformed));
            return None;
        }
        if self.held >= MAX_FRAGMENTS {
            self.abandon_oldest(Abandoned::Full);
        }
        let partial = self.partials.entry(name).or_insert_with(|| Partial {
            expires: now + TIMEOUT,
            fragments: Vec::new(),
        });
        let fragments = &mut partial.fragments;
        let place = fragments.partition_point(|known| known.bytes.start <= fragment.bytes.start);
        fragments.insert(place, fragment);
        self.held += 1;
        let pieces = partial.pieces()?;
        self.held -= pieces.len();
        self.partials.shift_remove(&name);
        Some(pieces)
    }

    /// When `take_abandoned` will next have something, if no fragment comes before.
    pub fn deadline(&self) -> Option<Time> {
        self.partials.first().map(|(_, partial)| partial.expires)
    }

    pub fn take_abandoned(&mut self, now: Time) -> Vec<(u64, Abandoned)> {
        self.expire(now);
        std::mem::take(&mut self.abandoned)
    }

    fn expire(&mut self, now: Time) {
        while self.deadline().is_some_and(|deadline| deadline <= now) {
            self.abandon_oldest(Abandoned::Timeout);
        }
    }

    fn abandon_oldest(&mut self, why: Abandoned) {
        if let Some((_, Partial { fragments, .. })) = self.partials.shift_remove_index(0) {
            self.held -= fragments.len();
            let handles = fragments.iter().map(|fragment| (fragment.handle, why));
            self.abandoned.extend(handles);
        }
    }
}
