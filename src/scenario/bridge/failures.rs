//! The failures in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// When something is down.
    struct Outage {
        index: u32,
        from: f64,
        until: f64,
    }

    struct Failures {
        /// By gateway.
        uplinks: Vec<Outage>,
        /// By node, the gateways after the mobile ones.
        nodes: Vec<Outage>,
        /// Each mobile node's joules. Empty for no batteries.
        batteries: Vec<f64>,
    }
}
