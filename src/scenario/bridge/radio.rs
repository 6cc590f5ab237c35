//! The radio in the plan of a run. Powers are in dBm, and models have their names in ns-3.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    struct Loss {
        model: String,
        frequency: f64,
        antenna_height: f64,
        exponent: f64,
        /// In dB.
        at_one_metre: f64,
    }

    /// The parts that behave as ns-2's.
    struct Ns2 {
        reception: bool,
        carrier_sense: bool,
        retry_limits: bool,
        arp: bool,
    }

    struct Radio {
        /// The letters after 802.11.
        standard: String,
        /// In MHz.
        width: u32,
        manager: String,
        /// The constant one, or else the slowest.
        data_mode: String,
        /// Of broadcasts and RTS frames.
        basic_mode: String,
        rts_cts: bool,
        power: f64,
        /// The weakest signal that is received, that keeps the medium busy, and that interferes.
        received: f64,
        sensed: f64,
        heard: f64,
        loss: Loss,
        nakagami: bool,
        /// Whether a frame is offered only to the radios that may hear it.
        nearby: bool,
        /// In packets.
        queue_size: u32,
        /// How long a frame may wait there.
        lifetime: f64,
        /// Empty for none.
        queue_disc: String,
        range: f64,
        fill_arp: bool,
        /// Whether the scenario watches block-ack agreements, as the module does for itself.
        guard_agreements: bool,
        ns2: Ns2,
    }
}
