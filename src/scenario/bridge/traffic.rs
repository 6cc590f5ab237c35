//! The traffic in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// A wired host or a mobile node.
    struct EndPoint {
        wired: bool,
        index: u32,
    }

    enum FlowKind {
        Udp,
        Echo,
        Tcp,
        Fetch,
    }

    struct Flow {
        kind: FlowKind,
        /// The end that begins.
        from: EndPoint,
        to: EndPoint,
        /// It starts at random within `spread` after `start`.
        start: f64,
        spread: f64,
        stop: f64,
    }

    struct Traffic {
        flows: Vec<Flow>,
        packet_size: u32,
        packet_interval: f64,
        transfer_size: u64,
        fetch_size: u64,
        fetch_pause: f64,
        fetch_timeout: f64,
        keepalive: f64,
    }
}
