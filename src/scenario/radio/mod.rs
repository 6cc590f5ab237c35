//! The radio that every node and gateway has.

use super::Resolved;
use super::concern::Concern;
use super::table::{choice, parameters};
use super::unused::{Facts, Family, Idle, model_of};
use super::value::Kind::{Flag, Number, Step};
use crate::bridge::scenario_radio::ffi;
use crate::quantity::Unit;

// Bytes, from the peaks of runs of 1 ms on ns-3.37.
const RADIO_WITH_SCHEME: u64 = 44_000;
const RADIO_WITH_PEER: u64 = 34_000;
const ARP_ENTRY: u64 = 208;

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["LossModel"], &["TwoRayGroundPropagationLossModel", "NakagamiPropagationLossModel"],
        "the scenario's loss is two-ray ground; see range and fading"),
    (&["WifiManager"], &["ConstantRateWifiManager"],
        "the scenario's radios have a constant rate; see data-rate"),
    (&["QueueDisc"], &[], "the scenario has no queue disc"),
    (&["ApWifiMac", "StaWifiMac", "Spectrum", "HtConfiguration", "VhtConfiguration", "HeConfiguration"], &[],
        "the scenario's radios are 802.11b, ad hoc, on a YansWifiChannel"),
];

choice! {
    enum Fading {
        None = "none",
        Nakagami = "nakagami",
    }
}

choice! {
    enum Arp {
        Auto = "auto",
        Dynamic = "dynamic",
        Filled = "filled",
    }
}

parameters! {
    /// The radio and its channel.
    struct Radio {
        data_rate: f64 = "data-rate", "1", Step(&["1", "2", "5.5", "11"], Unit::MEGABIT_PER_SECOND),
            "802.11b rate of unicast data, in Mb/s";
        range: f64 = "range", "250", Number(100.0, 10_000.0, Unit::METRE),
            "Radio range, set through the transmit power; carrier sense reaches 2.2 times as far";
        rts_cts: bool = "rts-cts", "false", Flag, "RTS/CTS before every unicast frame";
        fading: Fading = "fading", "none", Fading::KIND, "Fading on top of two-ray ground loss";
        arp: Arp = "arp", "auto", Arp::KIND,
            "Whether ARP caches are filled beforehand; auto fills them for the peers only";
    }
}

impl Resolved {
    pub(super) fn fills_arp(&self) -> bool {
        match self.radio().arp {
            Arp::Auto => self.uses_peer(),
            choice => choice == Arp::Filled,
        }
    }

    /// How far a frame carries, in metres.
    pub(super) fn range(&self) -> f64 {
        self.radio().range
    }
}

impl Radio {
    pub fn plan(&self, settings: &Resolved) -> ffi::Radio {
        ffi::Radio {
            data_mode: format!("DsssRate{}Mbps", self.data_rate).replace('.', "_"),
            range: settings.range(),
            rts_cts: self.rts_cts,
            nakagami: self.fading == Fading::Nakagami,
            fill_arp: settings.fills_arp(),
        }
    }
}

impl Concern for Radio {
    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("ns3::ConstantRateWifiManager::DataMode", "data-rate"),
            ("ns3::WifiPhy::TxPowerEnd", "range"),
            ("ns3::WifiPhy::TxPowerStart", "range"),
            ("ns3::WifiRemoteStationManager::RtsCtsThreshold", "rts-cts"),
        ]
    }

    fn bytes(&self, settings: &Resolved) -> u64 {
        let radios = u64::from(settings.movement().nodes + settings.movement().gateways);
        // The peers share one filled ARP cache, and each node of a scheme has its own.
        let (radio, caches) = match settings.uses_peer() {
            true => (RADIO_WITH_PEER, 1),
            false => (RADIO_WITH_SCHEME, radios),
        };
        radios * radio + u64::from(settings.fills_arp()) * caches * radios * ARP_ENTRY
    }

    fn idle(&self, _: &Facts, name: &str) -> Option<Idle> {
        if model_of(name)?.starts_with("Nakagami") && self.fading == Fading::None {
            return Idle::because("fading is none");
        }
        Idle::among(FAMILIES, name)
    }
}
