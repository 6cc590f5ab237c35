//! The radio that every node and gateway has.

mod design;
mod ns2;
mod path;
mod report;
mod standard;
mod syntax;
mod unused;

use super::concern::{Checked, Concern, refuse};
use super::resolved::Values;
use super::table::{choice, parameters};
use super::unused::{Facts, Idle};
use super::value::Kind::{Flag, Number};
use super::value::{one, structured};
use super::{Resolved, presets};
use crate::quantity::Unit;
use crate::scenario::bridge::outcome::ffi::Outcome;
use crate::scenario::bridge::radio::ffi;
use design::Design;
use path::Loss;
pub use report::RadioReport;
use report::decimetres;
use standard::Standard;
use syntax::{DataRate, Exponent, Power, Width};

const DEFAULT_RADIO: &str = "b";
// In metres.
const MIN_RANGE: f64 = 10.0;
const MAX_RANGE: f64 = 10_000.0;

// Bytes, from the peaks of runs of 1 ms on ns-3.37.
const RADIO_WITH_SCHEME: u64 = 44_000;
const RADIO_WITH_PEER: u64 = 34_000;
const ARP_ENTRY: u64 = 208;

choice! {
    enum RateControl {
        Auto = "auto",
        Constant = "constant",
        Ideal = "ideal",
        Minstrel = "minstrel",
    }
}

choice! {
    enum QueueDisc {
        None = "none",
        Fifo = "fifo",
        PfifoFast = "pfifo-fast",
        Codel = "codel",
        FqCodel = "fq-codel",
        Pie = "pie",
        Ns2 = "ns-2",
    }
}

choice! {
    enum Fading {
        None = "none",
        Nakagami = "nakagami",
    }
}

choice! {
    enum Channel {
        Nearby = "nearby",
        All = "all",
    }
}

choice! {
    enum Arp {
        Auto = "auto",
        Dynamic = "dynamic",
        Filled = "filled",
        Ns2 = "ns-2",
    }
}

choice! {
    /// Whose way a part of the radio follows.
    enum Like {
        Ns3 = "ns-3",
        Ns2 = "ns-2",
    }
}

parameters! {
    /// The radio and its channel.
    struct Radio {
        radio: Standard = "radio", DEFAULT_RADIO, Standard::KIND, "The kind of 802.11, always ad hoc";
        rate_control: RateControl = "rate-control", "auto", RateControl::KIND,
            "How the rate of unicast data is chosen; auto is constant with a data-rate, b or p, and otherwise ideal";
        data_rate: Option<DataRate> = "data-rate", "1",
            structured(&["auto"], "one of the radio's rates in Mb/s, or an MCS such as mcs3", one::<DataRate>),
            "The constant rate of unicast data";
        channel_width: Option<Width> = "channel-width", "auto",
            structured(&["auto"], "one of the radio's widths in MHz", one::<Width>),
            "Width of the channel";
        range: f64 = "range", "250", Number(MIN_RANGE, MAX_RANGE, Unit::METRE),
            "Radio range, set through the transmit power; carrier sense reaches 2.2 times as far";
        tx_power: Option<Power> = "tx-power", "auto",
            structured(&["auto"], "-50 to 100 dBm, also in mW or W", one::<Power>),
            "Transmit power, from which the range then follows";
        loss: Loss = "loss", "two-ray", Loss::KIND, "How a signal weakens with distance";
        loss_exponent: Exponent = "loss-exponent", "3", structured(&[], "1.5 to 6", one::<Exponent>),
            "The exponent of log-distance loss";
        fading: Fading = "fading", "none", Fading::KIND, "Fading on top of the loss";
        channel: Channel = "channel", "nearby", Channel::KIND,
            "Which radios a frame is offered to; it changes the CPU time and no result, and is all with fading";
        rts_cts: bool = "rts-cts", "false", Flag, "RTS/CTS before every unicast frame";
        queue_disc: QueueDisc = "queue-disc", "none", QueueDisc::KIND,
            "The queue disc above each radio's own queue; ns-2 puts routing messages first";
        arp: Arp = "arp", "auto", Arp::KIND,
            "Whether ARP caches are filled beforehand; auto fills them for the peers only, and ns-2 asks and holds one packet";
        reception: Like = "reception", "ns-3", Like::KIND,
            "Which of two overlapping frames survives; in ns-2 only the first, if it is 10 dB stronger";
        carrier_sense: Like = "carrier-sense", "ns-3", Like::KIND,
            "When a radio holds back; in ns-2 any signal that it cannot decode sets its NAV";
        retry_limits: Like = "retry-limits", "ns-3", Like::KIND,
            "When a frame is given up under rts-cts; in ns-2 after 7 RTSs or 4 transmissions";
    }
}

impl Resolved {
    /// Never `Auto`.
    pub(super) fn arp(&self) -> Arp {
        match self.radio().arp {
            Arp::Auto if self.uses_peer() => Arp::Filled,
            Arp::Auto => Arp::Dynamic,
            chosen => chosen,
        }
    }

    /// ns-2's ARP works below a filled cache.
    fn fills_arp(&self) -> bool {
        self.arp() != Arp::Dynamic
    }

    /// How far a frame carries, in metres.
    pub(super) fn range(&self) -> f64 {
        self.radio().range
    }
}

impl Radio {
    /// Only once the settings are checked.
    fn design(&self) -> Design {
        Design::new(self).expect("the radio was checked")
    }

    pub fn plan(&self, settings: &Resolved) -> ffi::Radio {
        self.design().plan(settings)
    }

    /// Why leaving out the radios that are far away would change the results, if it would.
    fn needs_all(&self) -> Option<&'static str> {
        (self.fading != Fading::None).then_some("fading draws a random number for every radio")
    }

    fn is_nearby(&self) -> bool {
        self.channel == Channel::Nearby && self.needs_all().is_none()
    }

    /// The preset's choices that do not fit what the user gave, and go back to `auto`.
    fn displaced(&self, settings: &Resolved, given: &Values) -> &'static [&'static str] {
        let preset = presets()
            .iter()
            .filter(|preset| preset.name == settings.general().preset);
        let mut own = preset.flat_map(|preset| preset.settings);
        let usual = own
            .find(|(name, _)| *name == "radio")
            .map_or(DEFAULT_RADIO, |own| own.1);
        let adapts = matches!(
            self.rate_control,
            RateControl::Ideal | RateControl::Minstrel
        );
        if self.radio.to_string() != usual {
            &["rate-control", "data-rate", "channel-width"]
        } else if given.contains_key("rate-control") && adapts {
            &["data-rate"]
        } else if given.contains_key("data-rate") && self.data_rate.is_some() {
            &["rate-control"]
        } else {
            &[]
        }
    }
}

impl Concern for Radio {
    fn implied(&self, settings: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        let displaced = self
            .displaced(settings, given)
            .iter()
            .filter(|name| !given.contains_key(**name));
        let mut implied: Vec<_> = displaced.map(|name| (*name, "auto".to_owned())).collect();
        let mut values: Values = settings
            .pairs()
            .map(|(name, value)| (name.into(), value.into()))
            .collect();
        values.extend(
            implied
                .iter()
                .map(|(name, value)| (name.to_string(), value.clone())),
        );
        if let (Some(_), Ok(design)) = (self.tx_power, Design::new(&Self::read(&values))) {
            implied.push(("range", decimetres(design.range).to_string()));
        }
        if self.needs_all().is_some() {
            implied.push(("channel", Channel::All.to_string()));
        }
        implied
    }

    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("ns3::ConstantRateWifiManager::DataMode", "data-rate"),
            ("ns3::WifiPhy::TxPowerEnd", "range or tx-power"),
            ("ns3::WifiPhy::TxPowerStart", "range or tx-power"),
            ("ns3::WifiRemoteStationManager::RtsCtsThreshold", "rts-cts"),
        ]
    }

    fn check(&self, settings: &Resolved) -> Checked {
        let design = Design::new(self)?;
        ns2::check(self, settings)?;
        if self.rts_cts && self.radio == Standard::P && design.control == RateControl::Ideal {
            return refuse(
                "rts-cts",
                "ns-3's Ideal rate control makes every RTS 20 MHz wide, which no 802.11p radio \
                 receives; allowed with both: rate-control constant or minstrel",
            );
        }
        let mut channel = [
            "ChannelSettings",
            "ChannelWidth",
            "ChannelNumber",
            "Frequency",
        ]
        .map(|name| format!("ns3::WifiPhy::{name}"))
        .into_iter();
        if let Some(name) =
            channel.find(|name| self.radio != Standard::B && settings.get(name).is_some())
        {
            return refuse(
                &name,
                "the scenario sets this; use the parameters radio and channel-width",
            );
        }
        let Some(power) = self.tx_power else {
            return Ok(());
        };
        let range = decimetres(design.range);
        let gives = format!(
            "{power} dBm gives a range of {range} m with 802.11{} and {} loss",
            self.radio, self.loss
        );
        if !(MIN_RANGE..=MAX_RANGE).contains(&range) {
            refuse(
                "tx-power",
                format!("{gives}; allowed: a power that gives {MIN_RANGE} to {MAX_RANGE} m"),
            )
        } else if (range - self.range).abs() > 0.15 {
            refuse(
                "tx-power",
                format!(
                    "{gives}, but range is {}; allowed: one of the two",
                    self.range
                ),
            )
        } else {
            Ok(())
        }
    }

    fn bytes(&self, settings: &Resolved) -> u64 {
        let radios = u64::from(settings.movement().nodes + settings.movement().gateways);
        let radio = match settings.uses_peer() {
            true => RADIO_WITH_PEER,
            false => RADIO_WITH_SCHEME,
        };
        radios * (radio + u64::from(settings.fills_arp()) * ARP_ENTRY)
    }

    fn idle(&self, _: &Facts, name: &str) -> Option<Idle> {
        ns2::idle(self, name).or_else(|| unused::idle(self, name))
    }

    fn findings(&self, _: &Resolved, outcome: &Outcome) -> Vec<String> {
        let (found, asked) = (decimetres(outcome.range), self.range);
        let changed = format!(
            "the attributes given to ns-3's models make the radio's range {found} m, not {asked} m"
        );
        let changed = ((found - asked).abs() > 0.02 * asked).then_some(changed);
        let refused = self.needs_all().filter(|_| self.channel == Channel::Nearby);
        let refused = refused.map(|reason| format!("channel nearby fell back to all: {reason}"));
        changed.into_iter().chain(refused).collect()
    }
}
