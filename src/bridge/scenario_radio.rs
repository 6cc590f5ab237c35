//! The radio in the plan of a run.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    struct Radio {
        data_mode: String,
        range: f64,
        rts_cts: bool,
        nakagami: bool,
        fill_arp: bool,
    }
}
