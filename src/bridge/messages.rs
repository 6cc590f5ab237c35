//! Control messages as C++ shows them to a filter: one flat record for every kind.
//!
//! Numbers cross wider than they travel, so that one which does not fit can be named.

mod read;
mod write;

use crate::aodv::PathMetric;
use crate::attribute::{Setting, Value};
use crate::wire::Kind;
use read::read_message;
use write::write_message;

/// In the order of C++'s `MessageKind`.
const KINDS: [Kind; 10] = [
    Kind::Rreq,
    Kind::Rrep,
    Kind::Rerr,
    Kind::RrepAck,
    Kind::Hello,
    Kind::Gwdsc,
    Kind::Gwrep,
    Kind::Gwadv,
    Kind::RegRequest,
    Kind::RegReply,
];

/// The number under which a path metric's costs travel; HopCount has none.
fn number_of(path_metric: &str) -> Option<u8> {
    let metric = PathMetric::from_value(&Value::Text(path_metric.into()));
    metric.ok()?.number()
}

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod ffi {
    #[derive(Debug, PartialEq)]
    struct UnreachableFields {
        destination: u32,
        seq: u32,
    }

    #[derive(Debug, Default, PartialEq)]
    struct RegistrationFields {
        home_address: u32,
        home_agent: u32,
        care_of: u32,
        code: u32,
        identification: u64,
    }

    /// The extensions that metrics add.
    #[derive(Debug, Default, PartialEq)]
    struct Figures {
        has_gateway_cost: bool,
        gateway_cost: f64,
        has_path: bool,
        queue: u32,
        neighbours: u32,
        has_load: bool,
        registered: u32,
        nodes: u32,
        length: u32,
        width: u32,
    }

    #[derive(Debug, Default, PartialEq)]
    struct BeaconFields {
        is_present: bool,
        /// 0 if there is no way.
        gateway: u32,
        next_hop: u32,
        hops: u32,
        cost: f64,
        epoch: u32,
        asks: bool,
        whom: u32,
        has_later_than: bool,
        later_than: u32,
    }

    #[derive(Debug, PartialEq)]
    struct ExtensionFields {
        kind: u32,
        value: Vec<u8>,
    }

    #[derive(Debug, Default, PartialEq)]
    struct Fields {
        /// An index into `KINDS`.
        kind: u32,
        hops: u32,
        id: u32,
        destination: u32,
        destination_seq: u32,
        originator: u32,
        originator_seq: u32,
        lifetime_ms: i64,
        unknown_seq: bool,
        gratuitous: bool,
        destination_only: bool,
        ack_required: bool,
        no_delete: bool,
        unreachable: Vec<UnreachableFields>,
        registration: RegistrationFields,
        has_path_cost: bool,
        path_cost: f64,
        figures: Figures,
        beacon: BeaconFields,
        /// Those that no other field stands for.
        extensions: Vec<ExtensionFields>,
    }

    #[derive(Default)]
    struct Written {
        bytes: Vec<u8>,
        /// Empty if the fields make a message.
        problem: String,
    }

    extern "Rust" {
        /// Whether the UDP payload is a message. `path_metric` names the node's own.
        fn read_message(port: u16, bytes: &[u8], path_metric: &str, fields: &mut Fields) -> bool;
        fn write_message(fields: &Fields, path_metric: &str) -> Written;
    }
}
