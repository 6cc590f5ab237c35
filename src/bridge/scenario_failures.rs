//! The failures in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// When a gateway's uplink is down.
    struct Outage {
        gateway: u32,
        from: f64,
        until: f64,
    }

    struct Failures {
        outages: Vec<Outage>,
    }
}
