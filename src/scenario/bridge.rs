//! What passes between the scenario's Rust and its C++: a plan one way, counts the other.
//!
//! Times are in seconds, lengths in metres and rates in bits a second. Each concern's part of the
//! plan is in a bridge of its own.

#![allow(unsafe_code)]

#[cfg(feature = "cli")]
pub(crate) mod cli;
pub(crate) mod failures;
pub(crate) mod movement;
pub(crate) mod outcome;
pub(crate) mod radio;
pub(crate) mod traffic;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use cxx::CxxString;

use super::{Recording, RunError, attributes::respell, parameters, sequence};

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

    struct Gateway {
        uplink_rate: u64,
        area_length: f64,
        area_width: f64,
    }

    struct Wired {
        routers: u32,
        hosts: u32,
        rate: u64,
        delay: f64,
        uplink_delay: f64,
        home_agent: bool,
        nat: bool,
    }

    /// What is recorded beneath the totals.
    #[derive(Default)]
    struct Recording {
        /// These two are paths, and empty for no file.
        packets_file: Vec<u8>,
        series_file: Vec<u8>,
        series_interval_ns: u64,
        /// Whether the outcome holds the series too.
        keeps_series: bool,
        /// 0 for no distribution of delays.
        delay_bins_in_decade: u32,
        /// For the file of packets.
        flow_names: Vec<String>,
        /// Of a node's ways, the replay keeps this many of the cheapest.
        most_ways: usize,
    }

    struct Plan {
        routing: String,
        attributes: Vec<Setting>,
        seed: u64,
        scheduler: String,
        duration: f64,
        warm_up: f64,
        nodes: u32,
        gateways: Vec<Gateway>,
        wired: Wired,
        radio: Radio,
        movement: Movement,
        traffic: Traffic,
        failures: Failures,
        /// Empty for no captures.
        pcap_prefix: String,
        /// 0 for no replay.
        sample_interval: f64,
        recording: Recording,
    }

    /// A run's results, each ending in a newline.
    struct Printed {
        text: String,
        json: String,
    }

    struct Attributes {
        settings: Vec<Setting>,
    }

    extern "C++" {
        include!("ns3-aodv-gateway/src/scenario/bridge/failures.rs.h");
        include!("ns3-aodv-gateway/src/scenario/bridge/movement.rs.h");
        include!("ns3-aodv-gateway/src/scenario/bridge/outcome.rs.h");
        include!("ns3-aodv-gateway/src/scenario/bridge/radio.rs.h");
        include!("ns3-aodv-gateway/src/scenario/bridge/traffic.rs.h");

        type Failures = crate::scenario::bridge::failures::ffi::Failures;
        type Movement = crate::scenario::bridge::movement::ffi::Movement;
        type Outcome = crate::scenario::bridge::outcome::ffi::Outcome;
        type Radio = crate::scenario::bridge::radio::ffi::Radio;
        type Traffic = crate::scenario::bridge::traffic::ffi::Traffic;
    }

    unsafe extern "C++" {
        include!("ns3/aodv-gateway-scenario-engine.h");

        type Engine;

        #[cxx_name = "Judge"]
        fn judge(self: &Engine, attributes: &Attributes) -> Verdict;
        #[cxx_name = "Simulate"]
        fn simulate(self: &Engine, plan: &Plan) -> Result<Outcome>;
        #[cxx_name = "Warn"]
        fn warn(self: &Engine, warning: &CxxString);
    }

    extern "Rust" {
        /// Each parameter's name, with its help as the value.
        fn parameter_help() -> Vec<Setting>;
        fn respell(kind: AttributeKind, text: &str, allowed: &str) -> Result<String>;
        fn run(
            engine: &Engine,
            settings: &[Setting],
            pcap_prefix: &str,
            packets: &CxxString,
            series: &CxxString,
        ) -> Result<Printed>;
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

impl sequence::Engine for &ffi::Engine {
    fn judge(&self, settings: Vec<ffi::Setting>) -> ffi::Verdict {
        ffi::Engine::judge(self, &ffi::Attributes { settings })
    }

    fn simulate(&mut self, plan: &ffi::Plan) -> Result<ffi::Outcome, cxx::Exception> {
        ffi::Engine::simulate(self, plan)
    }
}

fn run(
    engine: &ffi::Engine,
    settings: &[ffi::Setting],
    pcap_prefix: &str,
    packets: &CxxString,
    series: &CxxString,
) -> Result<ffi::Printed, RunError> {
    let given = settings
        .iter()
        .map(|setting| (setting.name.as_str(), setting.value.as_str()));
    let file =
        |path: &CxxString| (!path.is_empty()).then(|| OsStr::from_bytes(path.as_bytes()).into());
    let recording = Recording {
        pcap_prefix: Some(pcap_prefix.to_owned()),
        replay: false,
        packets: file(packets),
        series: file(series),
    };
    let warn = |warning: &str| {
        cxx::let_cxx_string!(warning = warning);
        engine.warn(&warning);
    };
    let (results, _) = sequence::run(&mut &*engine, given, &recording, warn)?;
    Ok(ffi::Printed {
        text: results.to_string(),
        json: results.to_json() + "\n",
    })
}
