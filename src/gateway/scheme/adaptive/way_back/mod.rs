//! The way from the Internet to a node. The node announces it to its parent, which passes that on
//! along the gradient, as with the DAO of RPL's storing mode (RFC 6550, section 9).

mod own;
mod stranded;
mod table;

use super::gradient::Parent;
use super::slopes::{Slopes, is_usable};
use crate::gateway::Shared;
use crate::gateway::activity::Activity;
use crate::gateway::locate::is_wired_host;
use crate::io::{Action, Context, Datagram, Hop, Time};
use crate::wire::{Extensions, Message, Reply, Seq, Trailer, WayBack, WaysBack};
use std::net::Ipv4Addr;
use std::time::Duration;

/// When packets stop coming, a parent that has been silent for this long may be out of reach.
const SILENCE: Duration = Duration::from_millis(250);

#[derive(Debug, Default)]
pub struct WaysDown {
    table: table::Table,
    own: own::Own,
    stranded: stranded::Stranded,
    /// Packets from the Internet, for this node or through it, until their end has been noticed.
    inbound: Option<Activity>,
}

/// Whether packets from `source` come down from a gateway.
pub fn is_from_above(now: Time, shared: &Shared, slopes: &Slopes, source: Ipv4Addr) -> bool {
    is_wired_host(now, shared, source)
        || slopes.knows(source)
        || (shared.is_gateway() && shared.aodv.interfaces().owns(source))
}

impl WaysDown {
    /// Whether a packet from above follows the table. Where its way has ended, AODV's will do.
    pub fn leads_to(&self, now: Time, shared: &Shared, node: Ipv4Addr) -> bool {
        let route = || shared.aodv.routes.active(node, now);
        self.table.get(now, node).is_some()
            && (self.below(now, shared, node).is_some()
                || !route().is_some_and(|route| is_usable(now, shared, route.hop)))
    }

    pub fn knows(&self, now: Time, node: Ipv4Addr) -> bool {
        self.table.get(now, node).is_some()
    }

    fn below(&self, now: Time, shared: &Shared, node: Ipv4Addr) -> Option<Hop> {
        let hop = self.table.get(now, node)?.below();
        hop.filter(|hop| is_usable(now, shared, *hop))
    }

    /// Where the way has ended, packets go back up to meet its new branch.
    pub fn next_hop(&self, now: Time, shared: &Shared, node: Ipv4Addr) -> Option<Hop> {
        self.below(now, shared, node).or_else(|| {
            let mut above = self.table.get(now, node)?.above();
            above.find(|hop| !shared.is_gateway() && is_usable(now, shared, *hop))
        })
    }

    pub fn on_announcement(&mut self, now: Time, shared: &Shared, from: Hop, ways: WaysBack) {
        for way in ways.0 {
            if !shared.aodv.interfaces().owns(way.node) {
                self.table.hear(now, from, way);
            }
        }
    }

    pub fn on_sought(&mut self, now: Time, by: Ipv4Addr) {
        self.own.on_sought(now, by);
    }

    pub fn on_sending(&mut self, now: Time, shared: &Shared, wants_answer: bool) {
        self.own.on_sending(now, shared, wants_answer);
    }

    pub fn on_delivered(
        &mut self,
        now: Time,
        shared: &Shared,
        slopes: &mut Slopes,
        source: Ipv4Addr,
    ) {
        if is_wired_host(now, shared, source) {
            self.own.on_inbound(now);
            self.note_inbound(now);
            self.keep_own_busy(now, shared, slopes);
        } else if is_from_above(now, shared, slopes, source) {
            self.own.on_answer(now);
        }
    }

    /// A packet from above is in hand for `node`.
    pub fn on_wanted(
        &mut self,
        cx: &mut Context,
        shared: &mut Shared,
        slopes: &mut Slopes,
        node: Ipv4Addr,
    ) {
        let Some(entry) = self.table.get(cx.now, node) else {
            return;
        };
        for goal in entry.goals() {
            slopes.keep_relaying(cx.now, shared, goal);
        }
        if self.next_hop(cx.now, shared, node).is_none() {
            let is_active = entry.is_active(cx.now);
            self.stranded.search(cx, &mut shared.aodv, node, is_active);
        }
    }

    pub fn on_sent(
        &mut self,
        now: Time,
        shared: &Shared,
        datagram: &Datagram,
        node: Ipv4Addr,
        hop: Hop,
    ) {
        self.table.on_sent(now, datagram, node, hop);
        self.stranded.close(node);
        if is_wired_host(now, shared, datagram.source) && !shared.is_gateway() {
            self.note_inbound(now);
        }
    }

    pub fn on_brought(&mut self, node: Ipv4Addr, from: Hop) {
        self.table.on_brought(node, from);
    }

    pub fn on_failed(&mut self, now: Time, to: Hop) {
        self.table.on_failed(now, to);
        self.own.on_failed(now, to);
    }

    pub fn routes(&self, now: Time) -> impl Iterator<Item = (Ipv4Addr, Hop)> {
        self.table.routes(now)
    }

    /// Tells each parent what it does not know yet, and says whether there was any such thing.
    pub fn announce(&mut self, cx: &mut Context, shared: &Shared, slopes: &Slopes) -> bool {
        if shared.loses_trailers {
            return false;
        }
        let (now, mut news) = (cx.now, Vec::new());
        self.own.collect_news(now, shared, slopes, &mut news);
        let is_usable = |hop| is_usable(now, shared, hop);
        (self.table).collect_news(now, |goal| slopes.hop(goal), is_usable, &mut news);
        news.sort_by_key(|(hop, _)| (hop.interface, hop.address));
        let for_each_parent = news.chunk_by(|(a, _), (b, _)| a == b);
        for batch in for_each_parent.flat_map(|news| news.chunks(WaysBack::MAX)) {
            let ways = batch.iter().map(|(_, way)| *way).collect();
            send(cx, shared, batch[0].0, ways);
        }
        !news.is_empty()
    }

    /// A node that only receives has no failed frame to tell it that its parent is gone. So when
    /// the packets stop it sends one, and it keeps asking for a parent while it has none.
    pub fn tick(&mut self, cx: &mut Context, shared: &mut Shared, slopes: &mut Slopes) {
        let now = cx.now;
        self.stranded.sweep(&shared.aodv);
        self.own.check_entrance(now, slopes);
        if let Some(uplink) = shared
            .uplink
            .offered()
            .filter(|_| shared.uplink.has_visitors())
        {
            self.stranded.hand_back(cx, shared, uplink);
        }
        if self.inbound.take_if(|flow| !flow.is_flowing(now)).is_some() {
            probe(cx, shared, slopes.busy_parents(now), SILENCE);
        }
        let is_cut_off = |goal| slopes.hop(goal).is_none();
        if self.own.expects(now, shared)
            && self.own.goals(now, shared, slopes.chosen()).any(is_cut_off)
        {
            shared.gauges.on_carrying(now, &shared.aodv);
            self.keep_own_busy(now, shared, slopes);
        }
    }

    fn keep_own_busy(&self, now: Time, shared: &Shared, slopes: &mut Slopes) {
        for goal in self.own.goals(now, shared, slopes.chosen()) {
            slopes.keep_busy(now, shared, goal);
        }
    }

    fn note_inbound(&mut self, now: Time) {
        let longest_gap = table::ACTIVE / 2;
        (self.inbound.get_or_insert_default()).note_packet(now, longest_gap);
    }
}

/// Sends an empty announcement to those that have not been heard within `silence`. If it fails,
/// they are gone.
pub fn probe(
    cx: &mut Context,
    shared: &Shared,
    parents: impl Iterator<Item = Parent>,
    silence: Duration,
) {
    let mut probed = Vec::new();
    for hop in parents.map(|parent| parent.hop) {
        if !shared.gauges.was_heard_within(cx.now, hop, silence) && !probed.contains(&hop) {
            probed.push(hop);
            send(cx, shared, hop, Vec::new());
        }
    }
}

/// An announcement is a hello to one neighbour, which promises nothing of later hellos.
fn send(cx: &mut Context, shared: &Shared, to: Hop, ways: Vec<WayBack>) {
    let Some(interface) = shared.aodv.interfaces().get(to.interface) else {
        return;
    };
    let message = Message::Reply(Reply {
        ack_required: false,
        internet: false,
        hops: 0,
        destination: interface.address,
        destination_seq: Seq::default(),
        originator: interface.address,
        lifetime_ms: 0,
        extensions: Extensions::default(),
    });
    let action = Action::Send {
        to,
        ttl: 1,
        message,
    };
    cx.attach(
        &Trailer::of(&WaysBack(ways)),
        |_| true,
        |cx| cx.emit(action),
    );
}
