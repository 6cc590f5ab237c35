//! The cxx bridge between the routing core and the ns-3 adapter.
//!
//! Addresses cross as `u32` in host order, times as nanoseconds, and data packets as handles.

#![allow(unsafe_code)]

mod convert;
mod core;
mod home_agent;
mod link;
mod log;
mod messages;
mod nat;
mod settings;
mod tables;

use self::core::{Core, classify, new_core};
use self::settings::{Settings, attributes, new_settings};

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod ffi {
    enum ValueKind {
        Seconds,
        Count,
        Real,
        Flag,
        Address,
        Text,
    }

    /// `text` for `ValueKind::Text`, otherwise `number`.
    struct Value {
        kind: ValueKind,
        number: f64,
        text: String,
    }

    struct Attribute {
        name: String,
        help: String,
        initial: Value,
        derived: bool,
    }

    #[derive(Clone, Copy, Default)]
    struct Hop {
        interface: u32,
        address: u32,
    }

    struct Interface {
        index: u32,
        address: u32,
        prefix_length: u8,
        link_feedback: bool,
    }

    /// `io::LinkReport`, flattened. A rate that is not known is 0.
    #[derive(Default)]
    struct LinkReport {
        attempts: u64,
        acknowledged: u64,
        transmissions: u64,
        bytes: u64,
        airtime: i64,
        payload_time: i64,
        rate: f64,
        expected_rate: f64,
        top_rate: f64,
        overhead: i64,
        aggregates: bool,
        signal_dbm: f64,
        heard_rate: f64,
    }

    enum Origin {
        Local,
        Wired,
        Neighbour,
        Tunnel,
        Requeued,
        Failed,
    }

    struct Datagram {
        handle: u64,
        origin: Origin,
        source: u32,
        destination: u32,
        identity: u64,
        ttl: u8,
    }

    enum DropReason {
        NoRoute,
        NoGateway,
        BufferFull,
        BufferTimeout,
        LinkBreak,
        Loop,
        Congestion,
    }

    enum MessageKind {
        Rreq,
        Rrep,
        Rerr,
        RrepAck,
        Hello,
        Gwdsc,
        Gwrep,
        Gwadv,
        RegRequest,
        RegReply,
        None,
    }

    enum VerdictKind {
        Forward,
        Tunnel,
        Uplink,
        Hold,
        Drop,
    }

    struct Verdict {
        kind: VerdictKind,
        hop: Hop,
        gateway: u32,
        reason: DropReason,
    }

    enum ActionKind {
        Send,
        Register,
        Release,
        LinkBroken,
        GatewayChanged,
        Received,
        Malformed,
    }

    /// `io::Action`, flattened: each kind uses the fields that its variant has.
    struct Action {
        kind: ActionKind,
        /// The other party; for `GatewayChanged` the new gateway.
        peer: Hop,
        old_gateway: u32,
        ttl: u8,
        message: MessageKind,
        bytes: Vec<u8>,
        handle: u64,
        verdict: Verdict,
    }

    struct Status {
        has_action: bool,
        has_uplink_probe: bool,
        has_lost_flow: bool,
        /// The uplink's probes go unanswered.
        is_uplink_silent: bool,
        /// Overheard frames are of use.
        listens: bool,
        /// Negative if there is none.
        deadline: i64,
    }

    /// `nat::LostFlow`, flattened.
    struct LostFlow {
        protocol: u8,
        source: u32,
        source_port: u16,
        destination: u32,
        destination_port: u16,
        old_gateway: u32,
        new_gateway: u32,
    }

    unsafe extern "C++" {
        include!("ns3/aodv-gateway-host.h");

        type Host;
        #[rust_name = "now"]
        fn Now(self: &Host) -> i64;
        #[rust_name = "random"]
        fn Random(self: Pin<&mut Host>) -> f64;
        #[rust_name = "queue_length"]
        fn QueueLength(self: Pin<&mut Host>, interface: u32) -> u32;
        #[rust_name = "queue_room"]
        fn QueueRoom(self: Pin<&mut Host>, interface: u32) -> u32;
        #[rust_name = "measure_link"]
        fn MeasureLink(
            self: Pin<&mut Host>,
            interface: u32,
            neighbour: u32,
            report: &mut LinkReport,
        ) -> bool;
        #[rust_name = "energy_left"]
        fn EnergyLeft(self: Pin<&mut Host>) -> f64;
        #[rust_name = "node_cost"]
        fn NodeCost(self: Pin<&mut Host>) -> f64;
        #[rust_name = "link_cost"]
        fn LinkCost(self: Pin<&mut Host>, interface: u32, neighbour: u32) -> f64;
        #[rust_name = "gateway_cost"]
        fn GatewayCost(self: Pin<&mut Host>, gateway: u32) -> f64;
        #[rust_name = "is_logging"]
        fn IsLogging(self: &Host) -> bool;
        #[rust_name = "log"]
        fn Log(self: &Host, level: u8, line: &CxxString);
        #[rust_name = "fail"]
        fn Fail(self: &Host, message: &CxxString);
    }

    extern "Rust" {
        fn attributes() -> Vec<Attribute>;
        fn classify(port: u16, bytes: &[u8]) -> MessageKind;

        type Settings;
        fn new_settings() -> Box<Settings>;
        fn set(self: &mut Settings, name: &str, value: &Value);
        fn get(self: &Settings, name: &str) -> Value;
        /// What is wrong with the settings; empty if nothing is.
        fn problem(self: &Settings) -> String;

        type Core;
        fn new_core() -> Box<Core>;
        fn configure(self: &mut Core, host: Pin<&mut Host>, settings: &Settings);
        /// `uplink` has our own address on it, or 0 unless the node is a gateway.
        fn set_interfaces(
            self: &mut Core,
            host: Pin<&mut Host>,
            manet: &[Interface],
            other_addresses: &[u32],
            uplink: Hop,
        );
        fn on_timer(self: &mut Core, host: Pin<&mut Host>);
        fn on_control(self: &mut Core, host: Pin<&mut Host>, from: Hop, ttl: u8, bytes: &[u8]);
        fn on_registration(self: &mut Core, host: Pin<&mut Host>, from: u32, bytes: &[u8]);
        fn on_heard(self: &mut Core, host: Pin<&mut Host>, from: Hop);
        /// The address of a sender that is not known is 0, as is the source if there is no IP packet.
        fn on_overheard(
            self: &mut Core,
            host: Pin<&mut Host>,
            from: Hop,
            signal_dbm: f64,
            source: u32,
            identification: u16,
        );
        fn on_acknowledged(self: &mut Core, host: Pin<&mut Host>, by: Hop);
        fn on_transmit_failed(self: &mut Core, host: Pin<&mut Host>, to: Hop, was_reply: bool);
        fn on_unanswered(self: &mut Core, host: Pin<&mut Host>, to: Hop);
        fn on_uplink_answer(self: &mut Core, host: Pin<&mut Host>);
        fn on_costs_changed(self: &mut Core, host: Pin<&mut Host>);
        fn break_link(self: &mut Core, host: Pin<&mut Host>, neighbour: u32);
        fn on_delivered(self: &mut Core, host: Pin<&mut Host>, source: u32);
        fn on_left_by_wire(self: &mut Core, host: Pin<&mut Host>, source: u32);
        fn route(self: &mut Core, host: Pin<&mut Host>, datagram: &Datagram) -> Verdict;
        /// Like `route`, under NAT. `head` is the start of the payload.
        fn route_flow(
            self: &mut Core,
            host: Pin<&mut Host>,
            datagram: &Datagram,
            head: &[u8],
        ) -> Verdict;
        fn on_flow_delivered(
            self: &mut Core,
            host: Pin<&mut Host>,
            datagram: &Datagram,
            head: &[u8],
        );
        /// Only while `status` says that there is one.
        fn next_lost_flow(self: &mut Core) -> LostFlow;
        /// Here `Hold` means that nothing is held yet: pass the finished packet to `route`.
        fn route_output(self: &mut Core, host: Pin<&mut Host>, datagram: &Datagram) -> Verdict;
        fn accept_broadcast(self: &mut Core, host: Pin<&mut Host>, datagram: &Datagram) -> bool;
        /// Negative if the packet is not to be repeated.
        fn rebroadcast_delay(self: &mut Core, host: Pin<&mut Host>, datagram: &Datagram) -> i64;
        fn status(self: &Core) -> Status;
        /// Only while `status` says that there is one.
        fn next_action(self: &mut Core) -> Action;
        /// The address to ping; only while `status` says that there is one.
        fn next_uplink_probe(self: &mut Core) -> u32;
        /// Settings that work but are unwise.
        fn warnings(self: &Core) -> Vec<String>;
        fn is_outside(self: &Core, now: i64, datagram: &Datagram) -> bool;
        fn gateway(self: &Core) -> u32;
        fn gateway_next_hop(self: &Core, now: i64) -> u32;
        fn print_table(self: &Core, now: i64) -> String;
    }
}
