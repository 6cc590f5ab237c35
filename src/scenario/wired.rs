//! The gateways' uplinks and the network behind them.

use super::Resolved;
use super::concern::{Checked, Concern, refuse};
use super::movement::Area;
use super::resolved::Values;
use super::syntax::{BitRate, Station};
use super::table::parameters;
use super::traffic::Flow;
use super::unused::{Facts, Idle};
use super::value::Kind::{self, Count, Flag, Number};
use super::value::{list, one, structured};
use crate::quantity::Unit;
use crate::scenario::bridge::ffi;

const DELAY: Kind = Number(0.0, 10_000.0, Unit::MILLISECOND);

// Bytes, from the peaks of runs of 1 ms on ns-3.37.
const UPLINK: u64 = 13_000;
const WIRED_NODE: u64 = 22_000;

parameters! {
    /// What each gateway serves, and the wires.
    struct Wired {
        gateway_areas: Vec<Area> = "gateway-areas", "whole",
            structured(&["whole"], "a list of LENGTHxWIDTH in metres", list::<Area>),
            "The area that each gateway manages, for the LoadBalance metric";
        uplink_rate: Vec<BitRate> = "uplink-rate", "10Mbps",
            structured(&[], "a list of rates from 1kbps to 100Gbps", list::<BitRate>),
            "Each gateway's uplink; a short list repeats";
        uplink_delay: f64 = "uplink-delay", "2", DELAY, "Propagation delay of an uplink";
        routers: u32 = "routers", "1", Count(1, 16), "Wired routers, in a chain";
        hosts: u32 = "hosts", "2", Count(1, 1000), "Wired hosts";
        wired_rate: BitRate = "wired-rate", "100Mbps", structured(&[], "a rate from 1kbps to 100Gbps", one::<BitRate>),
            "Rate of the links behind the routers";
        wired_delay: f64 = "wired-delay", "2", DELAY, "Propagation delay of the links behind the routers";
        mobile_ip: bool = "mobile-ip", "false", Flag,
            "Adds a home agent with which nodes register; the peers run without it";
        nat: bool = "nat", "false", Flag,
            "Gateways translate addresses, and the wired side has no route to the MANET; the peers run without it";
    }
}

impl Resolved {
    pub(super) fn has_home_agent(&self) -> bool {
        self.wired().mobile_ip && !self.uses_peer()
    }

    pub(super) fn has_nat(&self) -> bool {
        self.wired().nat && !self.uses_peer()
    }
}

impl Wired {
    pub fn plan(&self, settings: &Resolved) -> ffi::Wired {
        ffi::Wired {
            routers: self.routers,
            hosts: self.hosts,
            rate: self.wired_rate.0,
            delay: self.wired_delay / 1e3,
            uplink_delay: self.uplink_delay / 1e3,
            home_agent: settings.has_home_agent(),
            nat: settings.has_nat(),
        }
    }

    pub fn plan_gateways(&self, settings: &Resolved) -> Vec<ffi::Gateway> {
        let movement = settings.movement();
        let whole = [movement.area];
        let areas = if self.gateway_areas.is_empty() {
            &whole[..]
        } else {
            &self.gateway_areas
        };
        let gateways = self.uplink_rate.iter().cycle().zip(areas.iter().cycle());
        gateways
            .take(movement.gateways as usize)
            .map(|(rate, area)| ffi::Gateway {
                uplink_rate: rate.0,
                area_length: area.0,
                area_width: area.1,
            })
            .collect()
    }
}

/// The setting that asks for Mobile IP, if any does.
fn mobile_ip_setting<'a>(get: impl Fn(&str) -> Option<&'a str>) -> Option<&'static str> {
    let off = [("mobile-ip", "false"), ("HomeAgent", "0.0.0.0")];
    let mut on = off
        .into_iter()
        .filter(|(name, off)| get(name).is_some_and(|value| value != *off));
    on.next().map(|(name, _)| name)
}

impl Concern for Wired {
    /// The way back that the user chose displaces the preset's.
    fn implied(&self, _: &Resolved, given: &Values) -> Vec<(&'static str, String)> {
        let get = |name: &str| given.get(name).map(String::as_str);
        let displaced = mobile_ip_setting(get).map(|_| "false");
        let nat = get("nat").or(get("Nat")).or(displaced);
        let mobile_ip = nat.filter(|nat| *nat == "true").map(|_| "false");
        let implied = [("nat", nat), ("mobile-ip", mobile_ip)].into_iter();
        implied
            .filter_map(|(name, value)| Some((name, value?.to_owned())))
            .collect()
    }

    fn check(&self, settings: &Resolved) -> Checked {
        if (settings.get("Nat")).is_some_and(|nat| Some(nat) != settings.get("nat")) {
            return refuse(
                "Nat",
                "contradicts the parameter nat; give only one of them",
            );
        }
        match mobile_ip_setting(|name| settings.get(name)) {
            Some(other) if self.nat => refuse(
                "nat",
                format!(
                    "cannot go with {other}: a NAT hides the home address by which Mobile IP \
                     reaches a node; allowed: one of the two"
                ),
            ),
            _ => Ok(()),
        }
    }

    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("AreaLength", "gateway-areas"),
            ("AreaWidth", "gateway-areas"),
            (
                "ns3::PointToPointChannel::Delay",
                "uplink-delay or wired-delay",
            ),
            (
                "ns3::PointToPointNetDevice::DataRate",
                "uplink-rate or wired-rate",
            ),
        ]
    }

    fn bytes(&self, settings: &Resolved) -> u64 {
        u64::from(settings.movement().gateways) * UPLINK
            + u64::from(self.hosts + self.routers) * WIRED_NODE
    }

    fn idle(&self, facts: &Facts, name: &str) -> Option<Idle> {
        let gateways = facts.settings.movement().gateways as usize;
        let surplus = format!("the list has an item for each gateway, and gateways is {gateways}");
        match name {
            "uplink-rate" | "uplink-delay" | "wired-rate" | "wired-delay" | "routers" | "hosts"
                if !carries_anything(facts) =>
            {
                Idle::because("no flow goes to or comes from a wired host")
            }
            "nat" | "Nat" if self.nat && !carries_anything(facts) => {
                Idle::because("no flow goes to or comes from a wired host")
            }
            _ if name.starts_with("Nat") && name != "Nat" && !self.nat => {
                Idle::because("nat is off")
            }
            "uplink-rate" => Idle::items(self.uplink_rate.iter().skip(gateways), surplus),
            "gateway-areas" => Idle::items(self.gateway_areas.iter().skip(gateways), surplus),
            _ => None,
        }
    }
}

fn carries_anything(facts: &Facts) -> bool {
    let is_host = |end| matches!(end, Station::Host(_));
    let is_set = |name| facts.settings.get(name).is_some();
    facts
        .flows
        .iter()
        .any(|flow: &Flow| is_host(flow.from) || is_host(flow.to))
        || facts.settings.has_home_agent()
        || is_set("HomeAgent")
        || is_set("UplinkProbe")
}
