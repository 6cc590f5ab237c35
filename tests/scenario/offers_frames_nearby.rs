//! `--channel nearby` gives the results of `--channel all`, to the last digit.

use aodv_gateway::scenario::Results;
use serde_json::json;

use crate::support::{command, results, stdout};

/// Long enough that most radios are out of each other's reach, and fast enough that this changes.
const STRIP: &str = "--nodes 14 --sources 4 --area 2400x200 --gateways 3 \
    --gateway-positions 400,100;1200,100;2000,100 --traffic-start 0.1 --traffic-spread 0.2";
const FAST: &str = "--min-speed 100 --speed 300 --pause 0";

fn on_channel(line: &str, channel: &str) -> Results {
    let mut found = results(&format!("{line} --channel {channel}"));
    let named = found.report.parameters.remove("channel");
    assert_eq!(named, Some(json!(channel)));
    found
}

#[track_caller]
fn assert_same(line: &str) {
    let all = on_channel(line, "all");
    assert!(all.report.delivered > 0, "{line}");
    assert_eq!(on_channel(line, "nearby"), all, "{line}");
}

#[test]
fn under_every_routing() {
    let routings = [
        "interactive",
        "proactive",
        "adaptive",
        "aodv",
        "olsr --set ns3::olsr::RoutingProtocol::HelloInterval=0.1s \
        --set ns3::olsr::RoutingProtocol::HnaInterval=0.2s",
    ];
    for (seed, routing) in (1..).zip(routings) {
        assert_same(&format!(
            "{STRIP} {FAST} --routing {routing} --seed {seed} --duration 2"
        ));
    }
}

#[test]
fn on_every_radio() {
    let radios = [
        "a --loss log-distance",
        "g --rts-cts",
        "p",
        "n --channel-width 40 --traffic tcp-upload --transfer-size 10000",
        "ac --channel-width 160 --loss friis --range 150",
        "ax --traffic tcp-download --transfer-size 10000",
    ];
    for (seed, radio) in (6..).zip(radios) {
        assert_same(&format!(
            "{STRIP} {FAST} --radio {radio} --seed {seed} --duration 1.5"
        ));
    }
}

#[test]
fn with_every_kind_of_movement() {
    let kinds = [
        "--speed 0",
        "--movement gauss-markov --altitude 0-250 --min-speed 50 --speed 150",
        "--movement highway --min-speed 100 --speed 400",
        "--movement street-grid --min-speed 100 --speed 400",
        "--gateway-speed 300 --pause 0",
    ];
    for (seed, kind) in (12..).zip(kinds) {
        assert_same(&format!("{STRIP} {kind} --seed {seed} --duration 2.5"));
    }
}

#[test]
fn when_nodes_jump_appear_late_and_fail() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("jumps.csv");
    let rows = "time,id,x,y,z\n\
        0,a,5000,0,0\n1,a,5000,0,0\n1.001,a,400,0,0\n4,a,400,0,0\n\
        0,b,200,0,3000\n0.5,b,200,0,3000\n0.501,b,200,0,0\n4,b,200,0,0\n\
        2,c,600,0,0\n4,c,550,0,0\n";
    std::fs::write(&trace, rows).unwrap();
    assert_same(&format!(
        "--mobility {} --trace-presence steps --gateway-positions 0,0 --routing proactive \
         --set AdvertisementInterval=0.3 --node-failures n1@2.5-3 --duration 4",
        trace.display()
    ));
}

#[test]
fn the_reach_follows_the_attributes_of_the_models() {
    // Nothing but the gains lets these two hear each other.
    assert_same(
        "--speed 0 --positions 2000,0 --gateway-positions 0,0 --duration 2 \
         --set ns3::WifiPhy::RxGain=20 --set ns3::WifiPhy::TxGain=20",
    );
}

#[test]
fn where_every_radio_is_asked_as_in_a_users_own_study() {
    let line = format!("{STRIP} {FAST} --seed 17 --duration 2");
    let predict = "ns3::aodvgw::NearbyWifiPhy::Predict";
    let mut asked = on_channel(&format!("{line} --set {predict}=false"), "nearby");
    asked.report.parameters.remove(predict).unwrap();
    assert_eq!(asked, on_channel(&line, "all"));
}

#[test]
fn fading_falls_back_to_all_and_says_so() {
    let line = "--nodes 3 --duration 1 --fading nakagami";
    let reason = "fading draws a random number for every radio";
    let usual = results(line);
    assert_eq!(usual.report.parameters["channel"], "all");
    assert_eq!(usual.warnings, [""; 0]);
    assert!(stdout(command(line)).contains(&format!("Channel     all, since {reason}")));

    let mut asked = on_channel(line, "nearby");
    let warning = format!("channel nearby fell back to all: {reason}");
    assert_eq!(std::mem::take(&mut asked.warnings), [warning]);
    assert_eq!(asked, on_channel(line, "all"));
}

#[test]
fn nearby_is_the_default() {
    let found = results("--nodes 2 --duration 0.1");
    assert_eq!(found.report.parameters["channel"], "nearby");
    assert_eq!(found.radio.unwrap().channel_fallback, None);
}
