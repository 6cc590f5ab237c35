//! What stops working during a run.

mod syntax;

use super::Resolved;
use super::concern::{Checked, Concern, exists, refuse};
use super::syntax::Station;
use super::table::parameters;
use super::unused::{Facts, Family, Idle, model_of};
use super::value::{list, structured};
use crate::scenario::bridge::failures::ffi;
use syntax::{Failure, Joules};

#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    (&["Energy", "Battery"], &["BasicEnergySource", "WifiRadioEnergyModel"],
        "a battery is a BasicEnergySource that a WifiRadioEnergyModel drains"),
];

parameters! {
    /// Failures at given times, and batteries.
    struct Failures {
        gateway_failures: Vec<Failure<true>> = "gateway-failures", "none",
            structured(&["none"], "a list of GATEWAY@FROM or GATEWAY@FROM-UNTIL such as g0@30-60", list::<Failure<true>>),
            "When uplinks are down";
        node_failures: Vec<Failure<false>> = "node-failures", "none",
            structured(&["none"], "a list of WHO@FROM or WHO@FROM-UNTIL such as n3@30-60", list::<Failure<false>>),
            "When nodes, or whole gateways, are off the air";
        battery: Vec<Joules> = "battery", "none",
            structured(&["none"], "a list of energies from 0.001 J to 10000 kJ", list::<Joules>),
            "What each mobile node's battery holds; a short list repeats";
    }
}

impl Failures {
    pub fn plan(&self, settings: &Resolved) -> ffi::Failures {
        let nodes = settings.movement().nodes;
        let batteries = self.battery.iter().cycle().take(nodes as usize);
        ffi::Failures {
            uplinks: outages(&self.gateway_failures, 0),
            nodes: outages(&self.node_failures, nodes),
            batteries: batteries.map(|joules| joules.0).collect(),
        }
    }
}

/// By index, which for gateways counts from `first_gateway`.
fn outages<const UPLINK: bool>(
    failures: &[Failure<UPLINK>],
    first_gateway: u32,
) -> Vec<ffi::Outage> {
    let outage = |Failure { who, period }: &Failure<UPLINK>| ffi::Outage {
        index: match *who {
            Station::Gateway(index) => first_gateway + index,
            Station::Node(index) | Station::Host(index) => index,
        },
        from: period.from,
        until: period.until.unwrap_or(f64::INFINITY),
    };
    let mut outages: Vec<_> = failures.iter().map(outage).collect();
    outages.sort_by_key(|outage| outage.index);
    outages
}

fn check<const UPLINK: bool>(
    settings: &Resolved,
    name: &str,
    failures: &[Failure<UPLINK>],
) -> Checked {
    for failure in failures {
        exists(settings, name, failure.who)?;
    }
    let mut failures = failures.to_vec();
    failures.sort_by(|a, b| a.period.from.total_cmp(&b.period.from));
    failures.sort_by_cached_key(|failure| failure.who.to_string());
    for (first, second) in failures.iter().zip(failures.iter().skip(1)) {
        let over = first
            .period
            .until
            .is_some_and(|until| until < second.period.from);
        if first.who == second.who && !over {
            let one = if UPLINK { "gateway" } else { "node" };
            return refuse(
                name,
                format!("{first} and {second} overlap; allowed: one failure of a {one} at a time"),
            );
        }
    }
    Ok(())
}

fn too_late<const UPLINK: bool>(facts: &Facts, failures: &[Failure<UPLINK>]) -> Option<Idle> {
    let duration = facts.settings.general().duration;
    let late = failures.iter().filter(|one| one.period.from >= duration);
    Idle::items(late, facts.run_ends())
}

impl Concern for Failures {
    #[rustfmt::skip]
    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("ns3::BasicEnergySource::BasicEnergySourceInitialEnergyJ", "battery"),
            ("ns3::BasicEnergySource::BasicEnergyLowBatteryThreshold", "battery"),
            ("ns3::energy::BasicEnergySource::BasicEnergySourceInitialEnergyJ", "battery"),
            ("ns3::energy::BasicEnergySource::BasicEnergyLowBatteryThreshold", "battery"),
        ]
    }

    fn check(&self, settings: &Resolved) -> Checked {
        check(settings, "gateway-failures", &self.gateway_failures)?;
        check(settings, "node-failures", &self.node_failures)?;
        let is_draw = |name: &str| {
            name.contains("Energy") && (name.ends_with("CurrentA") || name.ends_with("VoltageV"))
        };
        let is_sound = |text: &str| text.parse().is_ok_and(|n: f64| (0.0..=1000.0).contains(&n));
        match (settings.attributes()).find(|(name, text)| is_draw(name) && !is_sound(text)) {
            Some((name, text)) => refuse(name, format!("cannot be {text}; allowed: 0 to 1000")),
            None => Ok(()),
        }
    }

    fn idle(&self, facts: &Facts, name: &str) -> Option<Idle> {
        // Later releases have these models in a namespace of their own.
        let name = &name.replace("ns3::energy::", "ns3::");
        match name.as_str() {
            "gateway-failures" => too_late(facts, &self.gateway_failures),
            "node-failures" => too_late(facts, &self.node_failures),
            _ if self.battery.is_empty() && model_of(name)?.contains("Energy") => {
                Idle::because("battery is none")
            }
            "ns3::WifiRadioEnergyModel::SleepCurrentA"
            | "ns3::WifiRadioEnergyModel::SwitchingCurrentA" => {
                Idle::because("a radio that is on neither sleeps nor changes channel")
            }
            _ => Idle::among(FAMILIES, name),
        }
    }
}
