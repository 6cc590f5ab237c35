//! One node: events in, actions out. It has no clock, socket or random source of its own.

use crate::aodv::{Aodv, Interfaces};
use crate::attribute::SettingError;
use crate::gateway::Router;
use crate::gateway::nat::{LostFlow, Packet};
use crate::gateway::scheme::{Brought, Received};
use crate::io::{
    Action, Context, Datagram, Hop, Host, Origin, Outbox, PacketId, Time, Uplink, Verdict,
};
use crate::settings::Settings;
use crate::wire::{DecodeError, Kind, Message, Registration, Trailer};
use std::net::Ipv4Addr;
use std::time::Duration;

/// Something that has happened to a node, other than a data packet.
#[derive(Clone, Debug)]
pub enum Event<'a> {
    /// The deadline has come.
    Timer,
    /// The node has started, or an interface or address has come or gone.
    Interfaces {
        interfaces: Interfaces,
        uplink: Option<Uplink>,
    },
    /// A UDP payload for port 654.
    Control { from: Hop, ttl: u8, bytes: &'a [u8] },
    /// A UDP payload for port 434.
    Registration { from: Ipv4Addr, bytes: &'a [u8] },
    /// An IP packet came from this neighbour.
    Heard(Hop),
    /// The radio decoded a frame, whoever it was for. Needed only while `Router::listens`.
    Overheard {
        from: Option<Hop>,
        signal_dbm: f64,
        packet: Option<PacketId>,
    },
    /// The neighbour acknowledged a frame.
    Acknowledged(Hop),
    /// A frame reached the retry limit. Report each exchange once, however many frames it held.
    TransmitFailed { to: Hop, was_reply: bool },
    /// A data packet from this address has arrived for the node.
    Delivered { source: Ipv4Addr },
    /// A data packet from the MANET has gone out by a wire on a route that is not ours.
    LeftByWire { source: Ipv4Addr },
}

/// After each call, take the actions with `poll_with_trailer` and arrange an `Event::Timer` for `deadline`.
#[derive(Default)]
pub struct Node {
    router: Router,
    outbox: Outbox,
    /// Time, source and destination of the last data packet that came from a neighbour.
    arrival: Option<(Time, Ipv4Addr, Option<Ipv4Addr>)>,
}

impl Node {
    /// A node whose sequence number and flood id start at `counters`.
    pub fn new(settings: &Settings, counters: u32) -> Result<Self, SettingError> {
        settings.check()?;
        let aodv = Aodv::new(settings.aodv.clone(), counters);
        Ok(Self {
            router: Router::new(aodv, settings.gateway.clone()),
            outbox: Outbox::default(),
            arrival: None,
        })
    }

    /// Changes the settings of a running node.
    pub fn configure(
        &mut self,
        now: Time,
        host: &mut dyn Host,
        settings: &Settings,
    ) -> Result<(), SettingError> {
        settings.check()?;
        let (router, mut cx) = self.enter(now, host);
        router.configure(settings.aodv.clone(), settings.gateway.clone());
        cx.wake_at(now);
        Ok(())
    }

    pub fn router(&self) -> &Router {
        &self.router
    }

    pub fn handle(&mut self, now: Time, host: &mut dyn Host, event: Event) {
        if let Event::Delivered { source } | Event::LeftByWire { source } = event {
            self.arrival = Some((now, source, None));
        }
        let (router, mut cx) = self.enter(now, host);
        let cx = &mut cx;
        match event {
            Event::Timer if cx.outbox.expire(now) => router.on_timer(cx),
            Event::Timer => {}
            Event::Interfaces { interfaces, uplink } => {
                router.aodv.set_interfaces(cx, interfaces);
                router.set_uplink(cx, uplink);
                router.settle(cx);
            }
            Event::Control { from, ttl, bytes } => {
                let interfaces = router.aodv.interfaces();
                // Two radios of one node may hear each other.
                if interfaces.get(from.interface).is_some()
                    && !interfaces.owns(from.address)
                    && let Some(message) =
                        account(cx, from.address, Message::decode(bytes), Message::kind)
                {
                    let trailer = Trailer::decode(bytes);
                    router.on_received(
                        cx,
                        Received {
                            from,
                            ttl,
                            message,
                            trailer,
                        },
                    );
                }
            }
            Event::Registration { from, bytes } => {
                if let Some(message) =
                    account(cx, from, Registration::decode(bytes), Registration::kind)
                {
                    router.on_registration(cx, message);
                }
            }
            Event::Heard(from) => router.aodv.on_heard(now, from),
            Event::Acknowledged(by) => router.on_acknowledged(cx, by),
            Event::TransmitFailed { to, was_reply } => router.on_transmit_failed(cx, to, was_reply),
            Event::Overheard {
                from,
                signal_dbm,
                packet,
            } => router.on_overheard(cx, from, signal_dbm, packet),
            Event::LeftByWire { source } => router.on_left_by_wire(cx, source),
            Event::Delivered { source } => router.on_delivered(cx, source),
        }
    }

    /// An RTS, a BlockAckReq or an aggregate got no answer, and the link layer keeps trying.
    pub fn on_unanswered(&mut self, now: Time, host: &mut dyn Host, to: Hop) {
        let (router, mut cx) = self.enter(now, host);
        if router.aodv.note_unanswered(now, to) {
            router.on_transmit_failed(&mut cx, to, false);
        }
    }

    /// The address to ping through the uplink now, if any. Ask whenever `poll` is done.
    pub fn poll_uplink_probe(&mut self) -> Option<Ipv4Addr> {
        self.router.take_uplink_probe()
    }

    /// Such a ping has been answered.
    pub fn on_uplink_answer(&mut self, now: Time, host: &mut dyn Host) {
        let (router, mut cx) = self.enter(now, host);
        router.on_uplink_answer(&mut cx);
    }

    /// `Host::gateway_cost` has new answers.
    pub fn on_costs_changed(&mut self, now: Time, host: &mut dyn Host) {
        let (router, mut cx) = self.enter(now, host);
        router.settle(&mut cx);
    }

    /// Takes a neighbour for lost, on every interface, although its link works.
    pub fn break_link(&mut self, now: Time, host: &mut dyn Host, neighbour: Ipv4Addr) {
        let (router, mut cx) = self.enter(now, host);
        router.aodv.give_up_on(&mut cx, neighbour);
        // A scheme looks at its next hops when the timers run.
        cx.wake_at(now);
        router.settle(&mut cx);
    }

    /// The verdict on a unicast data packet that is not for this node.
    pub fn route(&mut self, now: Time, host: &mut dyn Host, datagram: Datagram) -> Verdict {
        self.route_flow(now, host, datagram, &[])
    }

    /// Like `route`. Under NAT `head`, the start of the payload, tells the node's flows apart.
    pub fn route_flow(
        &mut self,
        now: Time,
        host: &mut dyn Host,
        datagram: Datagram,
        head: &[u8],
    ) -> Verdict {
        if datagram.origin == Origin::Neighbour {
            self.arrival = Some((now, datagram.source, Some(datagram.destination)));
        }
        let (router, mut cx) = self.enter(now, host);
        router.route_flow(&mut cx, datagram, head)
    }

    /// Under NAT, follows each `Event::Delivered`.
    pub fn on_flow_delivered(&mut self, now: Time, datagram: &Datagram, head: &[u8]) {
        (self.router).on_flow_delivered(now, &Packet::of(datagram, head));
    }

    /// A flow that has lost its NAT gateway. Ask whenever `poll` is done.
    pub fn poll_lost_flow(&mut self) -> Option<LostFlow> {
        self.router.take_lost_flow()
    }

    /// Names the neighbour that brought the data packet which was routed or delivered just now.
    /// ns-3 tells that only after IP is done with the packet.
    pub fn on_brought_by(&mut self, now: Time, from: Hop) {
        if let Some((_, source, destination)) = self.arrival.take().filter(|(at, ..)| *at == now) {
            self.router.on_brought(
                now,
                Brought {
                    from,
                    source,
                    destination,
                },
            );
        }
    }

    /// The verdict on a packet that this node is about to make, if it could leave at once.
    /// If not, pass the finished packet to `route`.
    pub fn route_output(
        &mut self,
        now: Time,
        host: &mut dyn Host,
        datagram: &Datagram,
    ) -> Option<Verdict> {
        let (router, mut cx) = self.enter(now, host);
        router.route_output(&mut cx, datagram)
    }

    /// Whether a broadcast data packet is new here, and so to be delivered.
    pub fn accept_broadcast(&mut self, now: Time, datagram: &Datagram) -> bool {
        self.router.aodv.accept_broadcast(now, datagram)
    }

    /// After how long to repeat a new broadcast data packet, if at all.
    pub fn rebroadcast_delay(
        &mut self,
        now: Time,
        host: &mut dyn Host,
        datagram: &Datagram,
    ) -> Option<Duration> {
        let (router, mut cx) = self.enter(now, host);
        router.aodv.rebroadcast_delay(&mut cx, datagram)
    }

    /// Enough for a caller whose settings use no `Trailer`. Adaptive then leaves downloads, tunnels
    /// and Mobile IP to AODV's routes.
    pub fn poll(&mut self) -> Option<Action> {
        self.router.loses_trailers = true;
        self.outbox.pop()
    }

    /// The next action. For `Action::Send`, write the trailer after the message's bytes.
    pub fn poll_with_trailer(&mut self) -> Option<(Action, Trailer)> {
        self.router.loses_trailers = false;
        let (action, mut trailer) = self.outbox.pop_with_trailer()?;
        if let Action::Send { message, .. } = &action {
            self.router.complete(message, &mut trailer);
        }
        Some((action, trailer))
    }

    pub fn has_action(&self) -> bool {
        self.outbox.has_action()
    }

    pub fn deadline(&self) -> Option<Time> {
        self.outbox.deadline()
    }

    fn enter<'a>(&'a mut self, now: Time, host: &'a mut dyn Host) -> (&'a mut Router, Context<'a>) {
        (
            &mut self.router,
            Context {
                now,
                host,
                outbox: &mut self.outbox,
            },
        )
    }
}

/// Reports a received message, or why it is none.
fn account<M: std::fmt::Debug>(
    cx: &mut Context,
    from: Ipv4Addr,
    decoded: Result<M, DecodeError>,
    kind: fn(&M) -> Kind,
) -> Option<M> {
    match decoded {
        Ok(message) => {
            tracing::trace!(%from, ?message, "received");
            cx.emit(Action::Received {
                from,
                kind: kind(&message),
            });
            Some(message)
        }
        Err(error) => {
            tracing::warn!(%from, %error, "malformed message");
            cx.emit(Action::Malformed { from, error });
            None
        }
    }
}
