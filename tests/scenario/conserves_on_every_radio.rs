//! Generated = delivered + dropped + under way, which `run` asserts, on the other radios and with
//! nodes that come and go.

use aodv_gateway::scenario::routings;

use crate::support::{ONE_HOP, drops, run};

const RADIOS: [&str; 7] = ["a", "b", "g", "p", "n", "ac", "ax"];

/// Relays and a gateway come and go under load, a node flies off, and a battery runs out.
const COMINGS_AND_GOINGS: &str = "--speed 0 --positions 200,0;400,0;200,100;380,100 \
    --gateway-positions 0,0 --moves n3@7.3:900,100,500 --battery 100;100;6.5;100 \
    --node-failures n1@0-1;n0@7.1-7.3;n0@7.5-7.5001;n1@7.6-7.7;g0@7.8-7.9 \
    --traffic-start 6.8 --traffic-spread 0.1 --packet-size 1400 --duration 8.1";
const UPLOADS: &str =
    "--sources all --source-rate 200 --transfer-size 500kB --flows tcp:n1-n2;echo:n3-n0";

#[test]
fn under_every_routing() {
    for radio in RADIOS {
        for routing in routings() {
            let report = run(&format!(
                "{COMINGS_AND_GOINGS} {UPLOADS} --radio {radio} --routing {routing}"
            ));
            assert!(
                report.delivered > 0 && report.dropped > 0,
                "{radio}: {report}"
            );
        }
    }
}

#[test]
fn with_fetches_fading_and_rts_cts() {
    for (radio, routing) in [("n", "olsr"), ("ac", "adaptive"), ("ax", "hybrid")] {
        // One faded SYN can leave so short a run without any data.
        let delivered = [1, 2, 3].map(|seed| {
            let report = run(&format!(
                "{COMINGS_AND_GOINGS} --radio {radio} --routing {routing} --traffic fetch \
                 --fetch-pause 0.05 --fading nakagami --rts-cts --range 350 --seed {seed}"
            ));
            report.delivered
        });
        assert_ne!(delivered, [0; 3], "{radio}");
    }
}

#[test]
fn with_several_packets_in_a_frame() {
    for routing in ["interactive", "aodv"] {
        let report = run(&format!(
            "{COMINGS_AND_GOINGS} {UPLOADS} --radio n --routing {routing} --source-rate 600 \
             --packet-size 700 --set ns3::WifiMac::BE_MaxAmsduSize=3839"
        ));
        assert!(drops(&report, "node_off") > 0, "{report}");
    }
}

#[test]
fn when_a_management_frame_pushes_a_packet_out_of_a_full_queue() {
    let report = run(&format!(
        "{ONE_HOP} --positions 200,0;100,0;100,50 --radio n --data-rate mcs0 --routing aodv \
         --flows udp:n0-n1@1-1.2;udp:n0-n2@1.2 --source-rate 30000 --packet-size 1400 \
         --duration 1.6"
    ));
    assert!(drops(&report, "mac_queue_full") > 0, "{report}");
}

#[test]
fn with_a_queue_disc() {
    for (radio, rate, disc) in [
        ("b", "2", "fifo"),
        ("p", "6", "codel"),
        ("a", "6", "pie"),
        ("n", "mcs0", "fq-codel"),
    ] {
        let report = run(&format!(
            "{ONE_HOP} --radio {radio} --data-rate {rate} --queue-disc {disc} --flows udp:n0-h0@1 --source-rate 2000 \
             --packet-size 1400 --node-failures n0@2.5-2.6 --duration 3.5"
        ));
        assert!(
            drops(&report, "queue_disc") > 0 && drops(&report, "node_off") > 0,
            "{disc}: {report}"
        );
        assert_eq!(drops(&report, "mac_queue_full"), 0, "{disc}: {report}");
    }
}

#[test]
fn a_block_ack_agreement_outlasts_either_end_going_off_in_mid_burst() {
    for (radio, who) in [("n", "n0"), ("n", "n1"), ("ax", "n0")] {
        let report = run(&format!(
            "{ONE_HOP} --positions 200,0;400,0 --radio {radio} --routing aodv --packet-size 1400 \
             --flows udp:n1-n0@1-1.5;udp:n1-n0@4-5 --source-rate 1000 \
             --node-failures {who}@1.3-1.31;{who}@1.4-1.6 --duration 6.5"
        ));
        assert!(report.flows[1].ipdr > Some(0.5), "{radio}, {who}: {report}");
    }
}
