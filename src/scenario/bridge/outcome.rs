//! What the scenario's C++ counted in a run. NaN stands for a figure that has no value.

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    /// What `AodvGatewayStats` measured.
    struct Totals {
        generated: u64,
        delivered: u64,
        ipdr: f64,
        delay: f64,
        delay_median: f64,
        delay_p95: f64,
        nco: f64,
        control_packets: u64,
        control_bytes: u64,
        data_transmissions: u64,
        data_bytes: u64,
    }

    struct Tally {
        name: String,
        count: u64,
    }

    /// Packets that reached some point, and the sum of their ages there.
    struct Delays {
        packets: u64,
        seconds: f64,
    }

    struct GatewayCounts {
        address: String,
        outbound: Delays,
        inbound: u64,
    }

    /// A flow's fetches, or its requests for an echo.
    struct Exchanges {
        started: u64,
        /// With the sum of their times.
        completed: Delays,
        /// The differences between the times of successive echoes.
        variation: Delays,
        /// These three are of fetches only.
        failed: u64,
        interrupted: u64,
        under_way: u64,
    }

    struct Quantiles {
        median: f64,
        p95: f64,
    }

    struct BatteryCounts {
        used: f64,
        death: f64,
    }

    struct FlowCounts {
        start: f64,
        stop: f64,
        generated: u64,
        delivered: Delays,
        to_gateway: Delays,
        bytes: u64,
        completed: f64,
        /// The time after the warm-up in which it ran and both its ends were there.
        active: f64,
        exchanges: Exchanges,
        keepalives: u64,
    }

    /// One radio node at one time. The indices are -1 for none.
    struct Sample {
        time: f64,
        x: f64,
        y: f64,
        gateway: i32,
        next_hop: i32,
    }

    /// A way that the node of a sample could take.
    struct WaySample {
        /// An index into the samples.
        sample: usize,
        gateway: i32,
        next_hop: i32,
        /// 0 if they are not known.
        hops: u32,
        cost: f64,
        is_current: bool,
        is_usable: bool,
    }

    /// The packets that one node dropped for one cause, between a frame of samples and the next.
    struct LossCount {
        frame: u32,
        node: String,
        cause: String,
        packets: u64,
    }

    struct Column {
        name: String,
        values: Vec<f64>,
    }

    /// The packets whose delay, in milliseconds, is at most 10 to the power of `index` over the
    /// bins in a decade, and more than the last bin's.
    struct DelayBin {
        index: i32,
        packets: u64,
    }

    struct Outcome {
        ns3_version: String,
        /// The least distance seen between a node and a gateway, until one is within range.
        nearest: f64,
        range: f64,
        carrier_sense_range: f64,
        totals: Totals,
        under_way: u64,
        handoffs: u64,
        flows_lost: u64,
        drops: Vec<Tally>,
        control: Vec<Tally>,
        gateways: Vec<GatewayCounts>,
        flows: Vec<FlowCounts>,
        fetch_times: Quantiles,
        round_trips: Quantiles,
        batteries: Vec<BatteryCounts>,
        samples: Vec<Sample>,
        ways: Vec<WaySample>,
        losses: Vec<LossCount>,
        series: Vec<Column>,
        /// In order, without those that are empty.
        delay_bins: Vec<DelayBin>,
    }
}
