//! The scalar results of a run, described for tables and figures.

use super::syntax::Station;
use super::traffic::Flow;
use super::{Resolved, traffic};

/// One top-level number of a run's [`Results`](super::Results).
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

impl Metric {
    /// Every key that a report's `drops` can have.
    #[rustfmt::skip]
    pub const DROP_CAUSES: &[&str] = &[
        "mac_queue_full", "mac_retry_limit", "mac_expired", "mac_duplicate", "arp", "ttl", "loop",
        "no_route", "no_gateway", "buffer_full", "buffer_timeout", "link_break", "congestion",
        "no_binding", "malformed", "send_buffer", "uplink_queue_full", "wired_queue_full",
        "uplink_down", "mac_reassembly", "fragment_timeout", "ip_other", "queue_disc", "node_off",
        "filtered", "nat_full", "nat_no_mapping", "corrupted",
    ];

    /// Every key that a report's `control` can have.
    #[rustfmt::skip]
    pub const CONTROL_KINDS: &[&str] = &[
        "rreq", "rrep", "rerr", "rrep_ack", "hello", "gwdsc", "gwrep", "gwadv", "reg_request",
        "reg_reply", "olsr", "other",
    ];
}

impl Resolved {
    /// The names in the report's `gateways`.
    pub fn gateway_names(&self) -> Vec<String> {
        let gateways = (0..self.movement().gateways).map(Station::Gateway);
        gateways.map(|gateway| gateway.to_string()).collect()
    }

    /// The names in the report's `flows`, without the number that tells those of one name apart.
    pub fn flow_names(&self) -> Vec<String> {
        let name = |flow| {
            Flow {
                period: None,
                ..flow
            }
            .to_string()
        };
        traffic::flows(self).into_iter().map(name).collect()
    }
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

    metric("fetch_time_ms", "Mean time of a completed fetch", "ms", LOWER),
    metric("fetch_time_median_ms", "Median time of a completed fetch", "ms", LOWER),
    metric("fetch_time_p95_ms", "95th percentile of a completed fetch's time", "ms", LOWER),
    metric("fetch_ratio", "Share of fetches completed", "", HIGHER),
    metric("fetches_started", "Fetches started", "", None),
    metric("fetches_completed", "Fetches completed", "", HIGHER),
    metric("fetches_failed", "Fetches failed", "", LOWER),
    metric("fetches_interrupted", "Fetches interrupted", "", None),
    metric("fetches_under_way", "Fetches under way at the end", "", None),

    metric("rtt_ms", "Mean round-trip time", "ms", LOWER),
    metric("rtt_median_ms", "Median round-trip time", "ms", LOWER),
    metric("rtt_p95_ms", "95th percentile of round-trip time", "ms", LOWER),
    metric("jitter_ms", "Jitter", "ms", LOWER),
    metric("echo_ratio", "Share of requests echoed", "", HIGHER),
    metric("echo_requests", "Requests for an echo", "", None),

    metric("energy_j", "Energy used", "J", LOWER),
    metric("energy_max_j", "Most energy used by a node", "J", LOWER),
    metric("deaths", "Batteries that ran out", "", LOWER),
    metric("first_death_s", "Time of the first death", "s", HIGHER),

    metric("nat_flows_lost", "Flows that lost their NAT gateway", "", LOWER),
    metric("nat_keepalives", "Keepalives through NAT", "", None),
];
