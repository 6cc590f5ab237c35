//! Presets, overrides and canonical spelling.

use aodv_gateway::scenario::{Resolved, presets, resolve, setting_names};

use crate::support::{ONE_HOP, pairs, run};

fn resolved(preset: &str, line: &str) -> Resolved {
    resolve(preset, &pairs(line)).unwrap()
}

#[test]
fn resolving_is_idempotent_for_every_preset() {
    for preset in presets() {
        let once = resolved(preset.name, "");
        let pairs: Vec<_> = once.pairs().collect();
        assert!(pairs.is_sorted());
        assert_eq!(
            resolve("thesis", &pairs)
                .unwrap()
                .pairs()
                .collect::<Vec<_>>(),
            pairs
        );
    }
}

#[test]
fn spellings_of_one_value_become_one() {
    for (name, typed, canonical) in [
        ("routing", "OLSR", "olsr"),
        ("nodes", "20.0", "20"),
        ("duration", "1e2s", "100"),
        ("rts-cts", "On", "true"),
        ("area", "800.0X500", "800x500"),
        ("uplink-rate", "128000bps, 0.01Gb/s", "128kbps 10Mbps"),
        ("gateway-positions", "1,2;3.50,4", "1,2 3.5,4"),
        ("flows", "TCP:H0-N2@5.0-9", "tcp:h0-n2@5-9"),
        ("AdvertisementInterval", "1500ms", "1.5s"),
        ("EnableHello", "0", "false"),
        ("ns3::WifiPhy::RxGain", "2.50", "2.5"),
    ] {
        assert_eq!(
            resolve("thesis", &[(name, typed)]).unwrap().get(name),
            Some(canonical)
        );
    }
    let aliases = resolved(
        "thesis",
        "min_speed 2 ns3::aodvgw::RoutingProtocol::AdvertisementZone 2",
    );
    assert_eq!(
        (aliases.get("min-speed"), aliases.get("AdvertisementZone")),
        (Some("2"), Some("2"))
    );
}

#[test]
fn a_list_brings_its_count_unless_that_is_given() {
    assert_eq!(
        resolved("thesis", "gateway-positions 1,1;2,2").get("gateways"),
        Some("2")
    );
    assert_eq!(
        resolved("thesis", "gateway-positions 1,1;2,2 gateways 1").get("gateways"),
        Some("1")
    );
    assert_eq!(
        resolved("thesis", "positions 1,1;2,2;3,3").get("nodes"),
        Some("3")
    );
    assert_eq!(
        resolved("thesis", "flows udp:n0-n1").get("sources"),
        Some("0")
    );
    assert_eq!(
        resolved("thesis", "flows udp:n0-n1 sources 2").get("sources"),
        Some("2")
    );
}

#[test]
fn the_last_value_on_the_command_line_wins() {
    let report = run(&format!(
        "{ONE_HOP} --duration 9 --set duration=1 --set seed=3 --seed 2 --seed 4"
    ));
    assert_eq!(
        (&report.parameters["duration"], &report.parameters["seed"]),
        (&1.into(), &4.into())
    );
}

#[test]
fn attributes_that_ns3s_aodv_shares_reach_it() {
    let line = format!("{ONE_HOP} --routing aodv --duration 3 --set AdvertisementZone=2");
    assert!(run(&line).control.contains_key("hello"));
    assert!(
        !run(&format!("{line} --set EnableHello=false"))
            .control
            .contains_key("hello")
    );
}

#[test]
fn all_three_kinds_of_name_are_listed() {
    let names = setting_names();
    for name in [
        "nodes",
        "AdvertisementInterval",
        "ns3::WifiMacQueue::MaxSize",
    ] {
        assert!(names.iter().any(|known| known == name), "{name}");
    }
}
