//! What passes between the scenario's Rust and its C++: a plan one way, counts the other.
//!
//! Times are in seconds, lengths in metres and rates in bits a second. NaN stands for a figure
//! that has no value.

use crate::scenario::{Report, Resolved, SettingError, parameters, respell};

#[cxx::bridge(namespace = "ns3::aodvgw::scenario")]
pub(crate) mod ffi {
    struct Setting {
        name: String,
        value: String,
    }

    /// ns-3's judgement of a list of attributes.
    struct Verdict {
        /// The same attributes, respelled, if all are good.
        canonical: Vec<Setting>,
        /// The first that is not.
        name: String,
        /// What is wrong with its value.
        problem: String,
        /// The names that exist, if it is none of them.
        known: Vec<String>,
        /// Those of the module that ns-3's AODV has too.
        shared: Vec<String>,
    }

    /// What an attribute of ns-3 holds.
    enum AttributeKind {
        Time,
        Rate,
        QueueSize,
        Count,
        Bytes,
        Real,
        Flag,
        Other,
    }

    /// Steady motion from `time` until the next leg.
    struct Leg {
        time: f64,
        x: f64,
        y: f64,
        vx: f64,
        vy: f64,
    }

    struct Course {
        /// The first is at time 0. With none, the start is drawn at random.
        legs: Vec<Leg>,
        /// Above 0, random waypoints follow the start.
        top_speed: f64,
    }

    struct Roaming {
        width: f64,
        height: f64,
        min_speed: f64,
        pause: f64,
        start_paused: bool,
    }

    struct Radio {
        data_mode: String,
        range: f64,
        rts_cts: bool,
        nakagami: bool,
        fill_arp: bool,
    }

    struct Outage {
        from: f64,
        until: f64,
    }

    struct Gateway {
        uplink_rate: u64,
        area_length: f64,
        area_width: f64,
        outages: Vec<Outage>,
    }

    struct Wired {
        routers: u32,
        hosts: u32,
        rate: u64,
        delay: f64,
        uplink_delay: f64,
        home_agent: bool,
    }

    /// A wired host or a mobile node.
    struct EndPoint {
        wired: bool,
        index: u32,
    }

    struct Flow {
        tcp: bool,
        from: EndPoint,
        to: EndPoint,
        /// It starts at random within `spread` after `start`.
        start: f64,
        spread: f64,
        stop: f64,
    }

    struct Plan {
        routing: String,
        attributes: Vec<Setting>,
        seed: u64,
        scheduler: String,
        duration: f64,
        warm_up: f64,
        nodes: u32,
        /// Of the mobile nodes, then of the gateways.
        courses: Vec<Course>,
        roaming: Roaming,
        radio: Radio,
        gateways: Vec<Gateway>,
        wired: Wired,
        flows: Vec<Flow>,
        packet_size: u32,
        packet_interval: f64,
        transfer_size: u64,
        /// Empty for no captures.
        pcap_prefix: String,
        /// 0 for no replay.
        sample_interval: f64,
    }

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

    struct FlowCounts {
        start: f64,
        stop: f64,
        generated: u64,
        delivered: Delays,
        to_gateway: Delays,
        bytes: u64,
        completed: f64,
    }

    /// One radio node at one time. The indices are -1 for none.
    struct Sample {
        time: f64,
        x: f64,
        y: f64,
        gateway: i32,
        next_hop: i32,
    }

    struct Outcome {
        ns3_version: String,
        totals: Totals,
        under_way: u64,
        handoffs: u64,
        drops: Vec<Tally>,
        control: Vec<Tally>,
        gateways: Vec<GatewayCounts>,
        flows: Vec<FlowCounts>,
        samples: Vec<Sample>,
    }

    extern "Rust" {
        type Resolved;

        /// Each parameter's name, with its help as the value.
        fn parameter_help() -> Vec<Setting>;
        fn respell(kind: AttributeKind, text: &str, allowed: &str) -> Result<String>;
        fn merge(settings: &[Setting]) -> Result<Box<Resolved>>;
        fn attribute_settings(self: &Resolved) -> Vec<Setting>;
        fn accept(self: &mut Resolved, verdict: &Verdict) -> Result<()>;
        fn check_memory(self: &Resolved) -> Result<()>;
        fn warnings(self: &Resolved) -> Vec<String>;
        fn plan(self: &Resolved) -> Plan;
        fn render(settings: &Resolved, outcome: &Outcome, json: bool) -> String;
    }
}

pub(crate) fn setting(name: &str, value: &str) -> ffi::Setting {
    ffi::Setting {
        name: name.to_owned(),
        value: value.to_owned(),
    }
}

fn parameter_help() -> Vec<ffi::Setting> {
    let described = parameters().iter().map(|parameter| {
        setting(
            parameter.name,
            &format!("{} ({})", parameter.help, parameter.allowed()),
        )
    });
    described.collect()
}

fn merge(settings: &[ffi::Setting]) -> Result<Box<Resolved>, SettingError> {
    let pairs = settings
        .iter()
        .map(|setting| (setting.name.as_str(), setting.value.as_str()));
    Resolved::merge(pairs).map(Box::new)
}

fn render(settings: &Resolved, outcome: &ffi::Outcome, json: bool) -> String {
    let report = Report::new(settings, outcome);
    if json {
        report.to_json() + "\n"
    } else {
        report.to_string()
    }
}
