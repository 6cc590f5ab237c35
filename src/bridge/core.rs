//! The node, as the adapter calls it.

use super::convert::{bits, nanoseconds, time};
use super::{ffi, log, settings::Settings};
use crate::aodv::Interfaces;
use crate::io::{Datagram, Hop, Host, LinkInfo, LinkReport, PacketId, Time, Uplink};
use crate::node::{Event, Node};
use crate::wire::{self, ANY_GATEWAY};
use cxx::let_cxx_string;
use std::net::Ipv4Addr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;

type Ns3<'a> = Pin<&'a mut ffi::Host>;

impl Host for Ns3<'_> {
    fn random(&mut self) -> f64 {
        ffi::Host::random(self.as_mut())
    }

    fn queue_length(&mut self, interface: u32) -> u32 {
        ffi::Host::queue_length(self.as_mut(), interface)
    }

    fn queue_room(&mut self, interface: u32) -> u32 {
        ffi::Host::queue_room(self.as_mut(), interface)
    }

    fn link(&mut self, hop: Hop) -> Option<LinkReport> {
        let mut report = ffi::LinkReport::default();
        self.as_mut()
            .measure_link(hop.interface, hop.address.into(), &mut report)
            .then(|| report.into())
    }

    fn energy_left(&mut self) -> Option<f64> {
        Some(ffi::Host::energy_left(self.as_mut())).filter(|share| *share >= 0.0)
    }

    fn node_cost(&mut self) -> f64 {
        ffi::Host::node_cost(self.as_mut())
    }

    fn link_cost(&mut self, link: &LinkInfo) -> f64 {
        let Hop { interface, address } = link.neighbour;
        ffi::Host::link_cost(self.as_mut(), interface, address.into())
    }

    fn gateway_cost(&mut self, gateway: Ipv4Addr) -> Option<f64> {
        Some(ffi::Host::gateway_cost(self.as_mut(), gateway.into())).filter(|cost| !cost.is_nan())
    }
}

pub fn classify(port: u16, bytes: &[u8]) -> ffi::MessageKind {
    wire::classify(port, bytes).map_or(ffi::MessageKind::None, Into::into)
}

#[derive(Default)]
pub struct Core(Node);

pub fn new_core() -> Box<Core> {
    Box::default()
}

impl Core {
    pub(super) fn node(&self) -> &Node {
        &self.0
    }

    /// Runs one event. A panic ends the simulation as an ns-3 fatal error, with node and time,
    /// since results from a node in an unknown state would be worse than none.
    fn run<T: Default>(
        &mut self,
        mut host: Ns3,
        work: impl FnOnce(&mut Node, Time, &mut dyn Host) -> T,
    ) -> T {
        let (now, is_logging) = (time(host.now()), host.is_logging());
        let guarded = || catch_unwind(AssertUnwindSafe(|| work(&mut self.0, now, &mut host)));
        let (outcome, lines) = if is_logging {
            log::capture(guarded)
        } else {
            (guarded(), Vec::new())
        };
        for (level, line) in lines {
            let_cxx_string!(line = line);
            host.log(level, &line);
        }
        outcome.unwrap_or_else(|panic| {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref().copied());
            let_cxx_string!(message = format!("internal error: {}", text.unwrap_or("panic")));
            host.fail(&message);
            T::default()
        })
    }

    fn handle(&mut self, host: Ns3, event: Event) {
        self.run(host, |node, now, host| node.handle(now, host, event));
    }

    pub(super) fn configure(&mut self, mut host: Ns3, settings: &Settings) {
        if let Some(error) = self.run(host.as_mut(), |node, now, host| {
            node.configure(now, host, &settings.0).err()
        }) {
            let_cxx_string!(message = error.to_string());
            host.fail(&message);
        }
    }

    pub(super) fn set_interfaces(
        &mut self,
        host: Ns3,
        manet: &[ffi::Interface],
        other_addresses: &[u32],
        uplink: ffi::Hop,
    ) {
        let interfaces = Interfaces {
            manet: manet.iter().map(Into::into).collect(),
            other_addresses: other_addresses
                .iter()
                .map(|address| (*address).into())
                .collect(),
        };
        self.handle(
            host,
            Event::Interfaces {
                interfaces,
                uplink: (uplink.address != 0).then(|| Uplink {
                    interface: uplink.interface,
                    address: uplink.address.into(),
                }),
            },
        );
    }

    pub(super) fn on_timer(&mut self, host: Ns3) {
        self.handle(host, Event::Timer);
    }

    pub(super) fn on_control(&mut self, host: Ns3, from: ffi::Hop, ttl: u8, bytes: &[u8]) {
        self.handle(
            host,
            Event::Control {
                from: from.into(),
                ttl,
                bytes,
            },
        );
    }

    pub(super) fn on_registration(&mut self, host: Ns3, from: u32, bytes: &[u8]) {
        self.handle(
            host,
            Event::Registration {
                from: from.into(),
                bytes,
            },
        );
    }

    pub(super) fn on_heard(&mut self, host: Ns3, from: ffi::Hop) {
        self.run(host, |node, now, host| {
            node.handle(now, host, Event::Heard(from.into()));
            node.on_brought_by(now, from.into());
        });
    }

    pub(super) fn on_overheard(
        &mut self,
        host: Ns3,
        from: ffi::Hop,
        signal_dbm: f64,
        source: u32,
        identification: u16,
    ) {
        let from = (from.address != 0).then(|| from.into());
        let packet = (source != 0).then(|| PacketId {
            source: source.into(),
            identification,
        });
        self.handle(
            host,
            Event::Overheard {
                from,
                signal_dbm,
                packet,
            },
        );
    }

    pub(super) fn on_acknowledged(&mut self, host: Ns3, by: ffi::Hop) {
        self.handle(host, Event::Acknowledged(by.into()));
    }

    pub(super) fn on_transmit_failed(&mut self, host: Ns3, to: ffi::Hop, was_reply: bool) {
        self.handle(
            host,
            Event::TransmitFailed {
                to: to.into(),
                was_reply,
            },
        );
    }

    pub(super) fn on_unanswered(&mut self, host: Ns3, to: ffi::Hop) {
        self.run(host, |node, now, host| {
            node.on_unanswered(now, host, to.into())
        });
    }

    pub(super) fn on_uplink_answer(&mut self, host: Ns3) {
        self.run(host, Node::on_uplink_answer);
    }

    pub(super) fn on_costs_changed(&mut self, host: Ns3) {
        self.run(host, Node::on_costs_changed);
    }

    pub(super) fn break_link(&mut self, host: Ns3, neighbour: u32) {
        self.run(host, |node, now, host| {
            node.break_link(now, host, neighbour.into())
        });
    }

    pub(super) fn on_delivered(&mut self, host: Ns3, source: u32) {
        self.handle(
            host,
            Event::Delivered {
                source: source.into(),
            },
        );
    }

    pub(super) fn on_left_by_wire(&mut self, host: Ns3, source: u32) {
        self.handle(
            host,
            Event::LeftByWire {
                source: source.into(),
            },
        );
    }

    pub(super) fn route(&mut self, host: Ns3, datagram: &ffi::Datagram) -> ffi::Verdict {
        self.run(host, |node, now, host| {
            node.route(now, host, datagram.into()).into()
        })
    }

    pub(super) fn route_flow(
        &mut self,
        host: Ns3,
        datagram: &ffi::Datagram,
        head: &[u8],
    ) -> ffi::Verdict {
        self.run(host, |node, now, host| {
            node.route_flow(now, host, datagram.into(), head).into()
        })
    }

    pub(super) fn on_flow_delivered(&mut self, host: Ns3, datagram: &ffi::Datagram, head: &[u8]) {
        self.run(host, |node, now, _| {
            node.on_flow_delivered(now, &datagram.into(), head)
        });
    }

    pub(super) fn next_lost_flow(&mut self) -> ffi::LostFlow {
        self.0
            .poll_lost_flow()
            .expect("the adapter asks only when status() has a lost flow")
            .into()
    }

    pub(super) fn route_output(&mut self, host: Ns3, datagram: &ffi::Datagram) -> ffi::Verdict {
        let verdict = self.run(host, |node, now, host| {
            node.route_output(now, host, &datagram.into())
        });
        verdict.map(Into::into).unwrap_or_default()
    }

    pub(super) fn accept_broadcast(&mut self, host: Ns3, datagram: &ffi::Datagram) -> bool {
        self.run(host, |node, now, _| {
            node.accept_broadcast(now, &datagram.into())
        })
    }

    pub(super) fn rebroadcast_delay(&mut self, host: Ns3, datagram: &ffi::Datagram) -> i64 {
        nanoseconds(self.run(host, |node, now, host| {
            node.rebroadcast_delay(now, host, &datagram.into())
        }))
    }

    pub(super) fn status(&self) -> ffi::Status {
        let router = self.0.router();
        ffi::Status {
            has_action: self.0.has_action(),
            has_uplink_probe: router.has_uplink_probe(),
            has_lost_flow: router.has_lost_flow(),
            is_uplink_silent: router.is_uplink_silent(),
            listens: router.listens(),
            deadline: nanoseconds(self.0.deadline()),
        }
    }

    pub(super) fn next_action(&mut self) -> ffi::Action {
        let (action, trailer) = self
            .0
            .poll_with_trailer()
            .expect("the adapter asks only when status() has an action");
        let mut action = ffi::Action::from(action);
        trailer.write(&mut action.bytes);
        action
    }

    pub(super) fn next_uplink_probe(&mut self) -> u32 {
        bits(self.0.poll_uplink_probe())
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        self.0.router().aodv.config.warnings()
    }

    pub(super) fn is_outside(&self, now: i64, datagram: &ffi::Datagram) -> bool {
        let Datagram {
            destination,
            origin,
            ..
        } = datagram.into();
        self.0.router().target(time(now), destination, origin) == ANY_GATEWAY
    }

    pub(super) fn gateway(&self) -> u32 {
        bits(self.0.router().gateway())
    }

    pub(super) fn gateway_next_hop(&self, now: i64) -> u32 {
        bits(
            self.0
                .router()
                .gateway_next_hop(time(now))
                .map(|hop| hop.address),
        )
    }

    pub(super) fn print_table(&self, now: i64) -> String {
        self.0.router().print_table(time(now))
    }
}
