//! Packets that wait at a gateway whose way to their node has ended.
//!
//! The gateway searches for a node that does not announce itself again. Under Mobile IP the node
//! may be at another gateway by now, which only the home agent knows.

use crate::aodv::{Aodv, Waiting};
use crate::bounded::Map;
use crate::gateway::Shared;
use crate::gateway::gauges::TICK;
use crate::gateway::locate::is_wired_host;
use crate::io::{Context, Time, Uplink, Verdict};
use std::net::Ipv4Addr;
use std::time::Duration;

/// The time that a node with traffic gets to mend the way itself, and the first between searches.
const PATIENCE: Duration = Duration::from_secs(1);
/// The most packets of one node that go back to the wire at a time.
const BATCH: u32 = 32;
/// A packet with less keeps what it has for the MANET.
const SPARE_TTL: u8 = 24;

#[derive(Clone, Copy, Debug)]
struct Case {
    next_search: Time,
    searches: u32,
    /// How often the packets have gone back to the wire, to no avail if they are here again.
    returns: u32,
}

#[derive(Debug, Default)]
pub struct Stranded {
    cases: Map<Ipv4Addr, Case>,
}

impl Stranded {
    /// A packet waits for `node`. One that has had none lately does not know that it is wanted.
    pub fn search(&mut self, cx: &mut Context, aodv: &mut Aodv, node: Ipv4Addr, is_active: bool) {
        let case = self.cases.entry(node).or_insert(Case {
            next_search: cx.now + if is_active { PATIENCE } else { Duration::ZERO },
            searches: 0,
            returns: 0,
        });
        if !cx.is_due(case.next_search) {
            return;
        }
        let ttl = match case.searches {
            0 => aodv.config.ttl_threshold.min(aodv.config.net_diameter),
            _ => aodv.config.net_diameter,
        };
        match aodv.originate_request(cx, node, ttl, |request| request.destination_only = true) {
            Ok(()) => {
                case.searches += 1;
                case.next_search = cx.timer(PATIENCE * (1 << case.searches.min(3)));
            }
            Err(later) => cx.wake_at(later),
        }
    }

    /// Where no more packets come for a node, its binding may have moved. Those that wait then go
    /// back to the wire, and so to the home agent.
    pub fn hand_back(&mut self, cx: &mut Context, shared: &mut Shared, uplink: Uplink) {
        let (now, mut room) = (cx.now, cx.host.queue_room(uplink.interface) / 2);
        for (&node, case) in &mut self.cases {
            let goes = |shared: &Shared, waiting: &Waiting| {
                let packet = waiting.datagram;
                waiting.target == node
                    && packet.ttl >= SPARE_TTL
                    && is_wired_host(now, shared, packet.source)
            };
            let first = |shared: &Shared| {
                shared
                    .aodv
                    .buffer
                    .iter()
                    .position(|waiting| goes(shared, waiting))
            };
            let waiting = shared
                .aodv
                .buffer
                .iter()
                .filter(|waiting| goes(shared, waiting));
            let latest = waiting.map(|waiting| waiting.since).max();
            if latest.is_none_or(|latest| latest + TICK * (1 << case.returns.min(4)) > now) {
                continue;
            }
            for _ in 0..BATCH.min(room) {
                let Some(index) = first(shared) else { break };
                shared.aodv.buffer.release(cx, index, Verdict::Uplink);
                room -= 1;
            }
            case.returns += u32::from(first(shared).is_none());
        }
    }

    /// Forgets the nodes that nothing waits for.
    pub fn sweep(&mut self, aodv: &Aodv) {
        (self.cases).retain(|node, _| aodv.buffer.first_for(*node).is_some());
    }

    pub fn close(&mut self, node: Ipv4Addr) {
        self.cases.swap_remove(&node);
    }
}
