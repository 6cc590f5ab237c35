//! The switches that make the radio and the link layer behave as ns-2's.

use super::standard::Standard;
use super::{Arp, Fading, Like, QueueDisc, Radio};
use crate::scenario::Resolved;
use crate::scenario::concern::{Checked, refuse};
use crate::scenario::unused::Idle;

/// The attributes that `retry-limits` takes the place of, by their last names.
const RETRY_LIMITS: [&str; 3] = ["::MaxSsrc", "::MaxSlrc", "::FrameRetryLimit"];
const MAC_QUEUE_SIZE: &str = "ns3::WifiMacQueue::MaxSize";
const QUEUE_SIZE: &str = "ns3::aodvgw::RoutingFirstQueueDisc::MaxSize";

impl Radio {
    /// Without RTS/CTS both simulators try a frame seven times.
    pub(super) fn has_ns2_retry_limits(&self) -> bool {
        self.retry_limits == Like::Ns2 && self.rts_cts
    }
}

pub(super) fn check(radio: &Radio, settings: &Resolved) -> Checked {
    let standard = radio.radio;
    let of_receiver = [
        ("reception", radio.reception),
        ("carrier-sense", radio.carrier_sense),
    ];
    for (name, _) in of_receiver.iter().filter(|(_, like)| *like == Like::Ns2) {
        if standard != Standard::B {
            let message = format!("ns-2 needs radio b, and radio is {standard}; allowed: ns-3");
            return refuse(name, message);
        }
        if radio.fading != Fading::None {
            return refuse(name, "ns-2 needs fading none; allowed with fading: ns-3");
        }
    }
    let of_link = [
        ("retry-limits", radio.retry_limits == Like::Ns2),
        ("queue-disc", radio.queue_disc == QueueDisc::Ns2),
        ("arp", radio.arp == Arp::Ns2),
    ];
    if let Some((name, _)) = of_link.iter().find(|(_, on)| *on && standard.has_mcs()) {
        let message = format!(
            "ns-2 sends one frame at a time, and 802.11{standard} aggregates them; \
             allowed with ns-2: radio a, b, g or p"
        );
        return refuse(name, message);
    }
    if radio.queue_disc == QueueDisc::Ns2 && settings.get(MAC_QUEUE_SIZE).is_some() {
        let message = format!("with queue-disc ns-2 the MAC holds one frame; use {QUEUE_SIZE}");
        return refuse(MAC_QUEUE_SIZE, message);
    }
    Ok(())
}

pub(super) fn idle(radio: &Radio, name: &str) -> Option<Idle> {
    let is_limit = RETRY_LIMITS.iter().any(|limit| name.ends_with(limit));
    let is_of_arp = name.starts_with("ns3::ArpCache::") || name.starts_with("ns3::ArpL3Protocol::");
    Idle::because(match name {
        "retry-limits" if radio.retry_limits == Like::Ns2 && !radio.rts_cts => {
            "they differ from ns-3's only with rts-cts"
        }
        QUEUE_SIZE if radio.queue_disc != QueueDisc::Ns2 => "it belongs to queue-disc ns-2",
        _ if is_limit && radio.has_ns2_retry_limits() => "retry-limits is ns-2",
        _ if is_of_arp && radio.arp == Arp::Ns2 => "arp is ns-2",
        _ => return None,
    })
}
