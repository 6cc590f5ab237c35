//! The path metrics against hop count, where the better path is known beforehand.

use aodv_gateway::scenario::{Report, resolve};

use crate::support::{assert_near, pairs, run};

/// A node at the edge of the gateway's range, and a relay half way.
const EDGE: &str = "--speed 0 --positions 240,0;120,0 --gateway-positions 0,0 --sources 1";

fn hops(report: &Report) -> f64 {
    report.data_transmissions as f64 / report.delivered as f64
}

fn under(metric: &str, line: &str) -> Report {
    run(&format!("{EDGE} {line} --set PathMetric={metric}"))
}

#[test]
fn airtime_takes_two_fast_hops_for_one_slow_and_tcp_gains() {
    let line = "--radio n --loss log-distance --loss-exponent 4 --traffic tcp-upload \
                --set ns3::WifiPhy::RxNoiseFigure=15 --packet-size 1400 --uplink-rate 100Mbps \
                --traffic-start 5 --traffic-spread 0 --warm-up 5.5 --duration 6.5";
    let (direct, relayed) = (under("HopCount", line), under("Airtime", line));
    assert_eq!((hops(&direct).round(), hops(&relayed).round()), (1.0, 2.0));
    let gain = relayed.throughput_kbps / direct.throughput_kbps;
    assert!(gain > 1.3, "{gain}");
}

#[test]
fn airtime_takes_the_one_hop_where_the_rate_is_the_same_on_all() {
    let line = "--radio a --data-rate 12 --traffic-start 5 --duration 8";
    assert_eq!(hops(&under("Airtime", line)).round(), 1.0);
}

#[test]
fn etx_avoids_the_link_that_fades() {
    let line = "--fading nakagami --traffic-start 20 --duration 50 --cool-down 1";
    let (direct, relayed) = (under("HopCount", line), under("Etx", line));
    assert_eq!(relayed.delivered, relayed.generated);
    assert_near(Some(hops(&relayed)), 2.0, 0.05);
    // The source sends again what the one hop loses, so there the loss shows as delay.
    assert!(relayed.delay_ms.unwrap() * 3.0 < direct.delay_ms.unwrap());
}

#[test]
fn a_metric_with_nothing_to_go_by_gets_a_warning() {
    let warnings = |line| resolve("thesis", &pairs(line)).unwrap().warnings();
    assert!(warnings("PathMetric Energy")[0].contains("battery is none"));
    assert!(warnings("PathMetric Custom")[0].contains("sets no costs"));
    assert!(warnings("PathReviewInterval 1")[0].contains("PathMetric is HopCount"));
    assert!(warnings("PathMetric Etx EnableHello false")[0].contains("sends hellos"));
    let sound = "PathMetric Energy battery 9J EnableHello false PathReviewInterval 1";
    assert_eq!(warnings(sound), [""; 0]);
}
