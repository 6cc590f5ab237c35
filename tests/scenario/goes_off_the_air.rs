//! Nodes that fail, leave and come back.

use aodv_gateway::scenario::{Replay, routings};

use crate::recording::{Recording, SENT};
use crate::support::{CHAIN, ONE_HOP, assert_near, command, drops, refusal, replay, run};

#[test]
fn a_failed_relay_is_silent_and_relays_again_under_every_routing() {
    for routing in routings() {
        let recording = Recording::of(&format!(
            "{CHAIN} --routing {routing} --traffic-start 9 --node-failures n1@12-15 --duration 36"
        ));
        let frames = recording.frames("n1", "frame", &["radiotap.dbm_antsignal", "udp.dstport"]);
        let within = |from: f64, until: f64| {
            let frames = frames.iter();
            frames.filter(move |(time, _)| (from..until).contains(time))
        };
        let relayed = |from, until| {
            let data = within(from, until).filter(|(_, cells)| cells[..] == ["", "9"]);
            data.count()
        };
        assert_eq!(within(12.006, 15.0).count(), 0, "{routing}");
        assert!(
            relayed(9.0, 12.0) > 0 && relayed(31.0, 36.0) >= 45,
            "{routing}"
        );
    }
}

#[test]
fn ns3s_aodv_says_hello_again() {
    let recording = Recording::of(&format!(
        "{ONE_HOP} --routing aodv --sources 0 --node-failures n0@2-3 --duration 8"
    ));
    let filter = format!("{SENT} && aodv.type == 2 && frame.time_epoch > 3");
    assert_eq!(recording.frames("n0", &filter, &[]).len(), 5);
}

#[test]
fn a_node_that_is_off_generates_nothing_and_its_control_is_not_counted() {
    for routing in routings() {
        let line = format!("{ONE_HOP} --routing {routing} --traffic-spread 0 --duration 5.45");
        let report = run(&format!("{line} --node-failures n0@0-1.05;n0@2.05-4.05"));
        assert_eq!(report.generated, 10 + 14, "{routing}");
        let dead = run(&format!("{line} --node-failures n0@0;g0@0"));
        assert_eq!((dead.generated, dead.control_packets), (0, 0), "{routing}");
    }
}

#[test]
fn what_it_holds_is_dropped_and_does_not_come_back_with_it() {
    // 15 packets wait for a route, which appears while the node is off.
    for routing in ["interactive", "adaptive", "aodv"] {
        let report = run(&format!(
            "{ONE_HOP} --positions 900,0 --routing {routing} --flows udp:n0-h0@0.5-1.95 \
             --node-failures n0@2-3 --moves n0@2:100,0,1000 --duration 12"
        ));
        assert_eq!((report.generated, drops(&report, "node_off")), (15, 15));
    }
    // The radio's queue is full.
    let report = run(&format!(
        "{ONE_HOP} --routing olsr --flows udp:n0-h0@7-8 --source-rate 400 --node-failures n0@8-9 --duration 11"
    ));
    assert!((49..=50).contains(&drops(&report, "node_off")), "{report}");
}

#[test]
fn a_transfer_goes_on_where_it_was_cut() {
    for flow in ["tcp:n0-h0@1", "tcp:h0-n0@1"] {
        let report = run(&format!(
            "{ONE_HOP} --flows {flow} --transfer-size 200kB --node-failures n0@2-4 --duration 12"
        ));
        let flow = &report.flows[0];
        assert_eq!(flow.bytes, 200_000, "{report}");
        assert!(flow.completed_s > Some(5.0), "{report}");
    }
}

#[test]
fn a_failed_gateway_takes_its_uplink_with_it() {
    for routing in ["interactive", "aodv", "olsr"] {
        // The outage of its uplink ends while it is off, and must not bring it back.
        let report = run(&format!(
            "{ONE_HOP} --gateway-positions 0,0;420,0 --routing {routing} --node-failures g0@3 \
             --gateway-failures g0@2-4 --warm-up 25 --duration 28 --cool-down 1"
        ));
        assert_eq!(report.ipdr, Some(1.0), "{report}");
        assert_eq!(report.gateways[1].outbound, report.generated, "{report}");
    }
}

#[test]
fn nobody_sends_to_an_absent_node_and_its_throughput_is_over_its_stay() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("stay.csv");
    let rows = "time,node,x,y\n0,0,100,0\n9,0,100,0\n2,1,200,0\n6,1,200,0\n8,2,50,0\n9,2,50,0\n";
    std::fs::write(&file, rows).unwrap();
    let report = run(&format!(
        "--mobility {} --gateway-positions 0,0 --duration 7 \
         --flows udp:h0-n0@0.05;udp:h0-n1@0.05;udp:h0-n2@0.05",
        file.display()
    ));
    let generated = Vec::from_iter(report.flows.iter().map(|flow| flow.generated));
    assert_eq!(generated, [70, 40, 0]);
    assert_near(report.flows[1].throughput_kbps, 10.0 * 4.096, 1.1);
    assert_eq!(report.flows[2].throughput_kbps, None);
    assert_near(report.fairness, 1.0, 0.01);
}

#[test]
fn the_replay_has_no_place_for_it() {
    let played = replay(&format!(
        "{ONE_HOP} --node-failures n0@0-1;n0@3.2-4.2 --duration 6"
    ));
    let stored: Replay = serde_json::from_str(&serde_json::to_string(&played).unwrap()).unwrap();
    let off = stored
        .frames
        .iter()
        .filter(|frame| frame.nodes[0].x.is_nan());
    let times: Vec<_> = off.map(|frame| frame.time).collect();
    assert_eq!(times, [0.0, 0.5, 3.5, 4.0]);
}

#[test]
fn failures_that_cannot_be_are_refused() {
    for (line, cause) in [
        ("--node-failures n30@1", "there is no n30"),
        ("--node-failures n1@1-5;n1@4", "overlap"),
        ("--node-failures h0@1", "WHO@FROM"),
        ("--gateway-failures n0@1", "node-failures"),
    ] {
        let message = refusal(command(line));
        assert!(message.contains(cause), "{message}");
    }
}
