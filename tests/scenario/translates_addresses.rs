//! Every kind of traffic through NAT gateways.

use aodv_gateway::scenario;

use crate::support::{ONE_HOP, command, drops, pairs, refusal, results};

/// The node is next to g1, and g0 is where the wired side would send without NAT.
const BETWEEN: &str = "--nat --speed 0 --positions 400,0;200,0 --gateway-positions 0,0;600,0 \
                       --data-rate 11 --source-rate 4 --traffic-start 1.5";

#[test]
fn replies_return_by_the_gateway_that_their_flow_left_by() {
    let flows = "udp:n0-h0;udp:h1-n0;echo:n0-h1;echo:h0-n0;tcp:n0-h0;tcp:h0-n0;fetch:n0-h1";
    let line = format!("{BETWEEN} --flows {flows} --transfer-size 5kB --duration 5 --cool-down 1");
    let results = results(&line);
    let report = &results.report;
    assert_eq!(
        (report.ipdr, report.gateways[0].packets),
        (Some(1.0), 0),
        "{report}"
    );
    // The applications' own counts, in which keepalives have no part.
    for flow in &report.flows[..4] {
        assert!(
            flow.generated > 0 && flow.bytes == 512 * flow.generated,
            "{flow:?}"
        );
    }
    assert_eq!([report.flows[4].bytes, report.flows[5].bytes], [5000; 2]);
    let fetches = results.fetches.unwrap().all.fetches_completed;
    assert!(fetches > 0 && report.flows[6].bytes == 5000 * fetches);
    assert_eq!(results.echoes.unwrap().all.echo_ratio, Some(1.0));
    let nat = results.nat.unwrap();
    assert_eq!((nat.nat_flows_lost, nat.nat_keepalives >= 2), (0, true));
}

#[test]
fn flows_start_again_when_their_gateway_is_lost() {
    let line = format!(
        "{BETWEEN} --flows udp:h1-n0@1;tcp:n0-h0@1.9;tcp:h0-n0@1.9;fetch:n0-h1@1.9 \
         --transfer-size 30kB --gateway-failures g1@2 --duration 9 --fetch-pause 0.5"
    );
    let results = results(&line);
    let report = &results.report;
    assert_eq!(results.nat.unwrap().nat_flows_lost, 4, "{report}");
    // The download is out for the keepalive's second and the three of patience.
    let download = &report.flows[0];
    assert!(
        (11..=18).contains(&(download.generated - download.delivered)),
        "{download:?}"
    );
    for flow in &report.flows[1..3] {
        assert!(
            flow.bytes == 30_000 && flow.completed_s > Some(5.0),
            "{flow:?}"
        );
    }
    let fetches = results.fetches.unwrap().all;
    assert!(
        fetches.fetches_failed == 1 && fetches.fetches_completed > 0,
        "{fetches:?}"
    );
}

#[test]
fn what_a_nat_turns_away_is_counted() {
    let line = "--nat --flows udp:n0-h0@0.1;udp:h0-n0@2 --set NatTableSize=1 --duration 3";
    let report = results(&format!("{ONE_HOP} {line}")).report;
    assert_eq!(drops(&report, "nat_no_mapping"), report.flows[1].generated);
    let line = "--nat --flows udp:n0-h0@0.1;udp:n0-h1@2 --set NatTableSize=1 --duration 3";
    let report = results(&format!("{ONE_HOP} {line}")).report;
    assert_eq!(
        (drops(&report, "nat_full"), report.flows[1].generated),
        (10, 10)
    );
}

#[test]
fn the_way_back_that_is_given_displaces_the_presets_and_both_are_refused() {
    for (line, nat, mobile_ip) in [
        ("--preset campus", "true", "false"),
        ("--preset campus --mobile-ip true", "false", "true"),
        ("--preset drones --HomeAgent 172.16.0.2", "false", "false"),
        ("--preset le-trung --nat true", "true", "false"),
        ("--Nat true", "true", "false"),
    ] {
        let settings = scenario::resolve("thesis", &pairs(line)).unwrap();
        let found = (settings.get("nat"), settings.get("mobile-ip"));
        assert_eq!(found, (Some(nat), Some(mobile_ip)), "{line}");
    }
    assert!(refusal(command("--nat --mobile-ip")).contains("cannot go with mobile-ip"));
    assert!(refusal(command("--nat --set Nat=false")).contains("contradicts"));
}
