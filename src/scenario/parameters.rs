//! The table of scenario parameters. The defaults are the `thesis` preset.

use super::presets::{DEFAULT_PRESET, presets};
use super::syntax::{
    Area, BitRate, Failure, Flow, MAX_SECONDS, MAX_SPEED, Move, Place, SourceRate,
};
use super::value::Kind::{self, Bytes, Choice, Count, File, Flag, Number, Registered, Step};
use super::value::{Reader, count, list, one};
use crate::quantity::Unit;
use crate::settings;

/// A setting of the scenario itself, as opposed to an attribute of the module or of ns-3.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// In kebab-case; also the name of its flag.
    pub name: &'static str,
    /// Its value where neither the preset nor the user gives one.
    pub default: &'static str,
    pub help: &'static str,
    pub(super) kind: Kind,
}

impl Parameter {
    /// The values that it takes, in words.
    pub fn allowed(&self) -> String {
        self.kind.allowed()
    }

    /// Whether its name alone switches it on.
    pub fn is_flag(&self) -> bool {
        matches!(self.kind, Flag)
    }

    /// The parameter called `name`, in which `_` may stand for `-`.
    pub(super) fn find(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        PARAMETERS.iter().find(|parameter| parameter.name == name)
    }
}

/// Every scenario parameter, in the order of the manual.
pub fn parameters() -> &'static [Parameter] {
    PARAMETERS
}

/// What a bare number counts in the parameter or the module's attribute called `name`.
pub fn unit_of(name: &str) -> Option<Unit> {
    match Parameter::find(name) {
        Some(parameter) if parameter.name == "source-rate" => Some(Unit::PACKET_PER_SECOND),
        Some(parameter) => parameter.kind.unit(),
        None => settings::unit_of(short_name(name)),
    }
}

/// What stands between the items of the setting called `name`, if its value is a list.
pub fn list_separator(name: &str) -> Option<&'static str> {
    match Parameter::find(name).map(|parameter| parameter.kind) {
        Some(Kind::Structured { form, .. }) if form.starts_with("a list") => Some(" "),
        _ => (short_name(name) == "ManetPrefix").then_some(","),
    }
}

/// An attribute of the module may be called by its full name too.
pub(super) fn short_name(name: &str) -> &str {
    let short = name.strip_prefix("ns3::aodvgw::RoutingProtocol::");
    short.unwrap_or(name)
}

/// ns-3's own protocols, against which the schemes are compared.
pub(super) const PEERS: [&str; 2] = ["aodv", "olsr"];

/// What `routing` takes: the discovery schemes in lower case, then the peers.
pub fn routings() -> Vec<String> {
    let schemes = crate::gateway::discovery::names();
    let names = schemes.into_iter().chain(PEERS);
    names.map(str::to_lowercase).collect()
}

fn preset_names() -> Vec<String> {
    presets()
        .iter()
        .map(|preset| preset.name.to_owned())
        .collect()
}

const fn row(
    name: &'static str,
    default: &'static str,
    kind: Kind,
    help: &'static str,
) -> Parameter {
    Parameter {
        name,
        default,
        help,
        kind,
    }
}

const fn structured(words: &'static [&'static str], form: &'static str, read: Reader) -> Kind {
    Kind::Structured { words, form, read }
}

const SECONDS: Kind = Number(0.0, MAX_SECONDS, Unit::SECOND);
const SPEED: Kind = Number(0.0, MAX_SPEED, Unit::METRE_PER_SECOND);
const DELAY: Kind = Number(0.0, 10_000.0, Unit::MILLISECOND);
const PLACES: &str = "a list of X,Y in metres";
const TRAFFIC: Kind = Choice(&[
    "udp-upload",
    "udp-download",
    "udp-local",
    "tcp-upload",
    "tcp-download",
    "tcp-local",
]);

#[rustfmt::skip]
const PARAMETERS: &[Parameter] = &[
    row("preset", DEFAULT_PRESET, Registered(preset_names),
        "The paper whose experiment fills in every setting that is not given"),
    row("routing", "interactive", Registered(routings),
        "A discovery scheme of this module, or one of ns-3's protocols"),
    row("seed", "1", Count(0, u64::MAX),
        "ns-3's RngRun; one seed gives the same movement and traffic under every routing"),
    row("duration", "500", Number(0.001, MAX_SECONDS, Unit::SECOND), "Simulated time"),
    row("warm-up", "0", SECONDS, "Time at the start that is left out of the results"),

    row("nodes", "30", Count(1, 20_000), "Mobile nodes, not counting gateways"),
    row("area", "1000x1000", structured(&[], "WIDTHxHEIGHT in metres", one::<Area>),
        "Where nodes roam and gateways are laid out"),
    row("speed", "30", SPEED, "Top speed of the random waypoint model; at 0 nodes stand still"),
    row("min-speed", "0", SPEED, "Lowest speed of the random waypoint model"),
    row("pause", "20", SECONDS, "Rest at each waypoint"),
    row("start-paused", "true", Flag, "Whether nodes begin with a rest"),
    row("positions", "random", structured(&["random"], PLACES, list::<Place>),
        "Where nodes start"),
    row("moves", "none",
        structured(&["none"], "a list of WHO@TIME:X,Y,SPEED such as n3@50:200,500,10", list::<Move>),
        "Scripted moves of nodes and gateways; whoever has one makes no random moves"),
    row("mobility", "none", File,
        "An ns-2 movement file that places and moves the nodes"),

    row("gateways", "4", Count(1, 1000), "Gateways"),
    row("gateway-positions", "edges",
        structured(&["edges", "corners", "grid"], PLACES, list::<Place>),
        "Where gateways start"),
    row("gateway-speed", "0", SPEED, "Top speed of gateways, which then roam as nodes do"),
    row("gateway-areas", "whole",
        structured(&["whole"], "a list of LENGTHxWIDTH in metres", list::<Area>),
        "The area that each gateway manages, for the LoadBalance metric"),
    row("gateway-failures", "none",
        structured(&["none"], "a list of GATEWAY@FROM or GATEWAY@FROM-UNTIL such as g0@30-60", list::<Failure>),
        "When uplinks are down"),
    row("uplink-rate", "10Mbps",
        structured(&[], "a list of rates from 1kbps to 100Gbps", list::<BitRate>),
        "Each gateway's uplink; a short list repeats"),
    row("uplink-delay", "2", DELAY, "Propagation delay of an uplink"),
    row("routers", "1", Count(1, 16), "Wired routers, in a chain"),
    row("hosts", "2", Count(1, 1000), "Wired hosts"),
    row("wired-rate", "100Mbps", structured(&[], "a rate from 1kbps to 100Gbps", one::<BitRate>),
        "Rate of the links behind the routers"),
    row("wired-delay", "2", DELAY, "Propagation delay of the links behind the routers"),
    row("mobile-ip", "false", Flag,
        "Adds a home agent with which nodes register; the peers run without it"),

    row("sources", "all", structured(&["all"], "a whole number", count),
        "Nodes that have one flow each, counted from n0"),
    row("traffic", "udp-upload", TRAFFIC, "The kind of those flows"),
    row("flows", "none",
        structured(&["none"], "a list of PROTOCOL:FROM-TO@START-STOP such as tcp:h0-n2@5 or udp:n0-n1", list::<Flow>),
        "Further flows, one by one"),
    row("packet-size", "512", Bytes(1, 2000), "Bytes of payload in a UDP packet or a TCP segment"),
    row("source-rate", "10",
        structured(&[], "0.001 to 100000 packets a second, or a rate such as 20kbps", one::<SourceRate>),
        "How fast a UDP flow sends"),
    row("transfer-size", "0", Bytes(0, u64::MAX), "Bytes that a TCP flow sends; 0 is no limit"),
    row("traffic-start", "0.5", SECONDS, "Earliest start of a flow"),
    row("traffic-spread", "1", SECONDS, "Flows start at random within this time"),
    row("cool-down", "0", SECONDS, "Time at the end in which flows send nothing new"),

    row("data-rate", "1", Step(&["1", "2", "5.5", "11"], Unit::MEGABIT_PER_SECOND),
        "802.11b rate of unicast data, in Mb/s"),
    row("range", "250", Number(100.0, 10_000.0, Unit::METRE),
        "Radio range, set through the transmit power; carrier sense reaches 2.2 times as far"),
    row("rts-cts", "false", Flag, "RTS/CTS before every unicast frame"),
    row("fading", "none", Choice(&["none", "nakagami"]), "Fading on top of two-ray ground loss"),
    row("arp", "auto", Choice(&["auto", "dynamic", "filled"]),
        "Whether ARP caches are filled beforehand; auto fills them for the peers only"),
    row("scheduler", "priority-queue", Choice(&["map", "heap", "priority-queue", "calendar", "list"]),
        "ns-3's event scheduler; it changes the CPU time and no result"),
];
