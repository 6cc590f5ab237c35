//! Kinds of flow, gateways that fail or differ, and the presets.

use aodv_gateway::scenario::presets;

use crate::support::{CHAIN, assert_near, run};

/// A node that walks from one gateway to the other, which are out of each other's reach.
const WALK: &str =
    "--speed 0 --positions 100,0 --gateway-positions 0,0;450,0 --moves n0@3:400,0,50";

#[test]
fn tcp_transfers_complete_in_every_direction() {
    for routing in ["interactive", "olsr"] {
        let report = run(&format!(
            "{CHAIN} --routing {routing} --sources 0 --flows tcp:n0-h0;tcp:h1-n0;tcp:n0-n2 --routers 2 --transfer-size 20001 --duration 40"
        ));
        for flow in &report.flows {
            assert_eq!(flow.bytes, 20_001, "{report}");
            assert!(
                flow.completed_s.is_some() && flow.delivered >= 40,
                "{report}"
            );
        }
        let gateway = &report.gateways[0];
        assert_eq!(
            (gateway.outbound, gateway.inbound),
            (report.flows[0].delivered, report.flows[1].generated)
        );
    }
}

#[test]
fn each_kind_of_traffic_names_its_flows() {
    for (kind, names) in [
        ("udp-upload", ["udp:n0-h0", "udp:n1-h1"]),
        ("udp-download", ["udp:h0-n0", "udp:h1-n1"]),
        ("udp-local", ["udp:n0-n1", "udp:n1-n2"]),
    ] {
        let report = run(&format!(
            "{CHAIN} --sources 2 --traffic {kind} --duration 5 --cool-down 1"
        ));
        assert_eq!(
            report
                .flows
                .iter()
                .map(|flow| &flow.name)
                .collect::<Vec<_>>(),
            names
        );
        assert_eq!(report.ipdr, Some(1.0), "{report}");
        let crossed = if kind == "udp-local" {
            0
        } else {
            report.delivered
        };
        assert_eq!(report.gateways[0].packets, crossed);
    }
}

#[test]
fn a_flow_keeps_to_its_period_and_rate() {
    let report = run(&format!(
        "{CHAIN} --sources 0 --flows udp:n2-h0@1-3;udp:n2-h0@9 --source-rate 40kbps --packet-size 1000 --duration 5"
    ));
    let [first, late] = &report.flows[..] else {
        panic!("{report}")
    };
    assert_eq!(
        (first.start_s, first.generated, first.bytes),
        (1.0, 10, 10_000)
    );
    assert_near(first.throughput_kbps, 40.0, 1e-9);
    assert_eq!(
        (late.name.as_str(), late.generated, late.throughput_kbps),
        ("udp:n2-h0/2", 0, None)
    );
}

#[test]
fn a_walk_between_gateways_is_one_handoff() {
    let report = run(&format!("{WALK} --duration 12"));
    assert_eq!(report.handoffs, Some(1));
    assert!(
        report.gateways.iter().all(|gateway| gateway.outbound > 30),
        "{report}"
    );
    assert_eq!(
        run(&format!("{WALK} --duration 12 --warm-up 10")).handoffs,
        Some(0)
    );
}

#[test]
fn with_mobile_ip_a_download_follows_the_node() {
    let report = run(&format!(
        "{WALK} --mobile-ip --traffic tcp-download --set AlwaysRegister=true --routers 2 --transfer-size 700000 --duration 40"
    ));
    assert_eq!(report.flows[0].bytes, 700_000, "{report}");
    assert!(
        report.gateways.iter().all(|gateway| gateway.inbound > 100),
        "{report}"
    );
    assert!(
        report.setup.home_agent
            && report.control["reg_request"] >= 2
            && report.control["reg_reply"] >= 2
    );
}

#[test]
fn traffic_leaves_a_failed_gateway_and_can_return() {
    for routing in ["interactive", "aodv", "olsr"] {
        let line = format!(
            "--speed 0 --positions 100,0 --gateway-positions 0,0;300,0 --routing {routing} --source-rate 5 --gateway-failures g0@0-30;g1@31"
        );
        let early = run(&format!("{line} --warm-up 20 --duration 29 --cool-down 1"));
        assert_eq!(
            [
                early.gateways[0].packets,
                early.gateways[1].packets,
                early.delivered
            ],
            [0, 40, 40],
            "{early}"
        );
        let late = run(&format!("{line} --warm-up 55 --duration 64 --cool-down 1"));
        assert_eq!(
            [
                late.gateways[0].packets,
                late.gateways[1].packets,
                late.delivered
            ],
            [40, 0, 40],
            "{late}"
        );
    }
}

#[test]
fn each_gateway_has_its_own_uplink_rate() {
    let report = run(
        "--speed 0 --positions 100,0;2100,0 --gateway-positions 0,0;2000,0 --uplink-rate 100kbps,10Mbps --warm-up 3 --duration 6",
    );
    let [slow, fast] = [0, 1].map(|flow| report.flows[flow].delay_ms.unwrap());
    // 542 bytes take 43.4 ms and 0.4 ms.
    assert_near(Some(slow - fast), 42.9, 0.5);
}

#[test]
fn every_preset_delivers() {
    for preset in presets() {
        // The presets with radios of their own carry ten times the traffic.
        let modern = preset.settings.iter().any(|(name, _)| *name == "radio");
        let duration = if modern { 3 } else { 12 };
        let report = run(&format!(
            "--preset {} --warm-up 0 --traffic-spread 1 --duration {duration}",
            preset.name
        ));
        assert!(report.ipdr.unwrap() > 0.3, "{report}");
    }
}

#[test]
fn a_thousand_nodes_start() {
    let report = run(
        "--nodes 1000 --area 5800x5800 --gateways 36 --gateway-positions grid --sources 3 --traffic-start 0 --traffic-spread 0 --duration 0.3 --set EnableHello=false",
    );
    assert_eq!((report.gateways.len(), report.generated), (36, 9));
}
