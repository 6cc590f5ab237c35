//! The scalar results of a run, described for tables and figures.

/// One top-level number of a [`Report`](super::Report).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metric {
    /// Its key in the JSON.
    pub key: &'static str,
    pub label: &'static str,
    /// Empty for a ratio or a count.
    pub unit: &'static str,
    /// `None` where neither direction is better.
    pub higher_is_better: Option<bool>,
}

/// Every scalar metric, the thesis's three first.
pub fn metrics() -> &'static [Metric] {
    METRICS
}

const HIGHER: Option<bool> = Some(true);
const LOWER: Option<bool> = Some(false);

const fn metric(
    key: &'static str,
    label: &'static str,
    unit: &'static str,
    higher_is_better: Option<bool>,
) -> Metric {
    Metric {
        key,
        label,
        unit,
        higher_is_better,
    }
}

#[rustfmt::skip]
const METRICS: &[Metric] = &[
    metric("ipdr", "Delivery ratio (IPDR)", "", HIGHER),
    metric("delay_ms", "Mean delay", "ms", LOWER),
    metric("nco", "Control overhead (NCO)", "", LOWER),
    metric("delay_median_ms", "Median delay", "ms", LOWER),
    metric("delay_p95_ms", "95th percentile of delay", "ms", LOWER),
    metric("gateway_delay_ms", "Mean delay to the gateway", "ms", LOWER),
    metric("throughput_kbps", "Throughput", "kb/s", HIGHER),
    metric("fairness", "Fairness among flows", "", HIGHER),
    metric("handoffs", "Handoffs", "", None),
    metric("control_packets", "Control transmissions", "", LOWER),
    metric("byte_overhead", "Control share of bytes", "", LOWER),
    metric("signalling_overhead", "Control per data transmission", "", LOWER),
    metric("data_transmissions", "Data transmissions", "", None),
    metric("generated", "Packets generated", "", None),
    metric("delivered", "Packets delivered", "", HIGHER),
    metric("dropped", "Packets dropped", "", LOWER),
    metric("under_way", "Packets under way at the end", "", None),
    metric("unaccounted", "Packets not accounted for", "", None),
];
