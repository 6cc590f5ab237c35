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
        ("speed", "72km/h", "20"),
        ("duration", "5min", "300"),
        ("uplink-delay", "0.05 s", "50"),
        ("range", "1 km", "1000"),
        ("area", "1000*1000", "1000x1000"),
        ("area", "1.5 km x 800 m", "1500x800"),
        ("data-rate", "2Mbps", "2"),
        ("data-rate", "2.0", "2"),
        ("data-rate", "5500 kb/s", "5.5"),
        ("packet-size", "512B", "512"),
        ("transfer-size", "1MiB", "1048576"),
        ("source-rate", "4pps", "4"),
        ("source-rate", "20kBps", "160kbps"),
        ("uplink-rate", "1MB/s", "8Mbps"),
        ("uplink-rate", "10 Mbps 1 KiB/s", "10Mbps 8.192kbps"),
        ("gateway-areas", "600x1000,400 x 1000", "600x1000 400x1000"),
        ("gateway-positions", "(0, 0) (1 km, -20 m)", "0,0 1000,-20"),
        (
            "gateway-failures",
            "g0@1s, g1@90 s - 2 min",
            "g0@1 g1@90-120",
        ),
        (
            "moves",
            "g0@1min:1km,5m,36 km/h g1@1e-3:0,0,1",
            "g0@60:1000,5,10 g1@0.001:0,0,1",
        ),
        ("flows", "udp:n0-h1@500ms-1min", "udp:n0-h1@0.5-60"),
        ("mobility", "None", "none"),
        ("EnableHello", "False", "false"),
        ("HelloInterval", "2 sec", "2s"),
        ("AdvertisementZone", "2.0", "2"),
        ("RadioRange", "0.3km", "300"),
        ("ns3::WifiPhy::RxSensitivity", "-80 dBm", "-80"),
        ("MaxQueueLen", "64p", "64"),
        ("ns3::WifiMacQueue::MaxSize", "100 packets", "100p"),
        ("ns3::WifiMacQueue::MaxDelay", "500 ms", "0.5s"),
        ("ns3::TcpSocket::RcvBufSize", "64KiB", "65536"),
        ("ns3::TcpSocketBase::Sack", "No", "false"),
        (
            "ns3::TcpSocketState::MaxPacingRate",
            "4.1 Mbit/s",
            "4100000bps",
        ),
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
fn a_source_sends_the_bytes_of_its_rate() {
    let line = format!("{ONE_HOP} --duration 2 --traffic-start 0 --traffic-spread 0");
    let report = run(&format!("{line} --packet-size 1kB --source-rate 20kBps"));
    assert_eq!(report.generated, 40);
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
