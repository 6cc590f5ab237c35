//! Settings that belong to another routing or selection metric than the run's.

use super::Facts;
use crate::attribute::Value;
use crate::gateway::discovery::Answer;
use crate::gateway::{self, Config};
use crate::scenario::Resolved;
use crate::settings::Settings;

pub(super) fn reason(facts: &Facts, name: &str) -> Option<String> {
    let settings = facts.settings;
    let routing = settings.general().routing.as_str();
    if let Some(full) = name.strip_prefix("ns3::") {
        let (owner, _) = full.split_once("::")?;
        let short = full.rsplit("::").next()?;
        return match owner {
            "aodv" if routing != owner && Settings::default().get(short).is_some() => Some(
                format!("it belongs to ns-3's AODV, the routing aodv; the schemes take {short}"),
            ),
            "aodv" | "olsr" if routing != owner => {
                Some(format!("it belongs to the routing {owner}"))
            }
            _ => None,
        };
    }
    let is_attribute = facts.module.get(name).is_some();
    if !settings.uses_peer() {
        return among_schemes(facts, name).map(str::to_owned);
    }
    let shared = settings.shared.iter().any(|shared| shared == name);
    match name {
        "mobile-ip" if settings.wired().mobile_ip => {
            Some("the peers run without Mobile IP".to_owned())
        }
        "nat" | "keepalive" if settings.wired().nat => Some("the peers run without NAT".to_owned()),
        "gateway-areas" => among_schemes(facts, name)
            .or(Some("the peers have no selection metric"))
            .map(str::to_owned),
        _ if is_attribute && !(shared && routing == "aodv") => {
            Some("it belongs to this module's schemes".to_owned())
        }
        _ => None,
    }
}

/// A path metric that changes how routes are found, but has nothing to tell paths apart by.
pub(super) fn blind_metric(settings: &Resolved) -> Option<String> {
    let name = settings.module().aodv.path_metric.name();
    let lack = match name {
        _ if settings.uses_peer() => return None,
        "Energy" if settings.failures().battery.is_empty() => "battery is none",
        "Custom" => "the scenario sets no costs",
        _ => return None,
    };
    Some(format!(
        "under PathMetric={name} all hops cost the same: {lack}"
    ))
}

/// Likewise for gateways.
pub(super) fn blind_selection(settings: &Resolved) -> Option<String> {
    let is_custom = settings.module().gateway.metric().name() == "Custom";
    (is_custom && !settings.uses_peer()).then(|| {
        "under Selection=Custom the nearest gateway wins: the scenario sets no costs".to_owned()
    })
}

/// Asks the scheme and the metric rather than going by their names, so that new ones fit in.
fn among_schemes(facts: &Facts, name: &str) -> Option<&'static str> {
    let (config, aodv) = (&facts.module.gateway, &facts.module.aodv);
    let (scheme, needs) = (config.discovery, config.metric().needs(config));
    let is_arbitrary = config.metric().is_arbitrary();
    let periodic = scheme.advertisement_ttl(config, aodv).is_some();
    // A gateway whose uplink fails withdraws for as long as a GWADV would live.
    let lifetime_counts = periodic
        || scheme.answer(1) != Answer::Reply
        || !facts.settings.failures().gateway_failures.is_empty();
    let sets_lifetime = facts.settings.get("AdvertisementLifetime").is_none()
        && config.advertisement_lifetime != Config::default().advertisement_lifetime;
    let (used, reason) = match name {
        "AdvertisementInterval" => (
            periodic || (lifetime_counts && sets_lifetime),
            "only Proactive and Hybrid advertise at intervals",
        ),
        "AdvertisementLifetime" => (lifetime_counts, "no GWADV is sent"),
        "AdvertisementZone" | "GatewayTtlStart" | "GatewayTtlIncrement" => (
            ttls(facts, name, 1) != ttls(facts, name, 2),
            "Hybrid has the zone, and Interactive the TTLs of its own",
        ),
        "BeaconInterval" | "IdleBeaconInterval" | "CongestionWeight" | "InterfaceBacklog"
        | "InterfaceTime" | "Backpressure" | "MaxSojourn" | "Salvage" => {
            (scheme.sends_beacons(), "it belongs to Adaptive")
        }
        "PathReviewInterval" => (aodv.path_metric.has_costs(), "PathMetric is HopCount"),
        "EnableHello" if aodv.path_metric.measures_links() => {
            (false, "this PathMetric always sends hellos")
        }
        "EnableHello" => (
            !scheme.sends_beacons(),
            "Adaptive sends beacons in place of hellos",
        ),
        "Lookahead" | "Hysteresis" | "UplinkWeight" => (
            scheme.sends_beacons() || needs.cost,
            "it belongs to Adaptive and to Selection=Airtime",
        ),
        "gateway-areas" if facts.settings.wired().gateway_areas.is_empty() => return None,
        "HopWeight" | "LoadWeight" | "DensityWeight" | "OptimalDegree" | "RadioRange"
        | "gateway-areas" => (
            needs.load && !is_arbitrary,
            "it belongs to Selection=LoadBalance",
        ),
        "ReviewInterval" => (needs.load, "it belongs to Selection=LoadBalance and Custom"),
        "Forwarding" => (!is_arbitrary, "this Selection always tunnels"),
        _ if Config::listed_attributes().any(|own| own.name() == name) => (
            config.attributes_in_force().any(|own| own.name() == name),
            "it belongs to another scheme or selection metric",
        ),
        _ => return None,
    };
    (!used).then_some(reason)
}

/// How far the scheme's floods would go if the attribute `name` were `hops`.
fn ttls(facts: &Facts, name: &str, hops: u64) -> (Option<u8>, [u8; 2]) {
    let mut module = facts.module.clone();
    module.set(name, &Value::Count(hops));
    let (config, aodv) = (&module.gateway, &module.aodv);
    let request = |last_ttl| {
        let progress = gateway::discovery::Progress {
            last_ttl,
            last_distance: None,
        };
        config.discovery.next_ttl(progress, config, aodv)
    };
    let advertisement = config.discovery.advertisement_ttl(config, aodv);
    (advertisement, [None, Some(1)].map(request))
}
