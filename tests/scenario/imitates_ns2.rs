//! The switches that make the radio and the link layer behave as ns-2's.

use std::fs;
use std::process::Command;

use aodv_gateway::scenario::{Report, resolve};

use crate::support::{ONE_HOP, RESTLESS, drops, pairs, run};

const ALL: &str = "--rts-cts true --reception ns-2 --carrier-sense ns-2 --retry-limits ns-2 \
                   --queue-disc ns-2 --arp ns-2";
/// What one link carries in the 3 s of `saturate`.
const FULL: f64 = 488.0;
/// The second sender is sensed at the first receiver, 9 dB below the first sender.
const HIDDEN: &str = "0,0 240,0 640,0 840,0";
/// The same by 28 dB, so that the first sender's frames survive if they come first.
const FAINT: &str = "0,0 100,0 600,0 800,0";

/// What each pair of `places` delivers when the first of the two always has a packet, as a share
/// of one link's capacity. The routing keeps out of it.
fn saturate(places: &str, switches: &str) -> Vec<f64> {
    let links = 0..places.split(' ').count() / 2;
    let flows: Vec<_> = links
        .map(|link| format!("udp:n{}-n{}", 2 * link, 2 * link + 1))
        .collect();
    let report = run(&format!(
        "--speed 0 --positions {} --gateway-positions 1900,1900 --flows {} --source-rate 200 \
         --duration 3 --cool-down 0 --traffic-start 0 --traffic-spread 0.02 --rts-cts true \
         --retry-limits ns-2 --set EnableHello=false --set ProbeInterval=0 \
         --set LinkFailureThreshold=1000 --set HelloInterval=100 --set RerouteQueued=false \
         {switches}",
        places.replace(' ', ";"),
        flows.join(";"),
    ));
    let flows = report.flows.iter();
    flows.map(|flow| flow.delivered as f64 / FULL).collect()
}

/// The same on ns-2 itself, which Debian's package `ns2` has.
fn saturate_ns2(places: &str) -> Vec<f64> {
    let links = 0..places.split(' ').count() / 2;
    let flows: Vec<_> = links
        .map(|link| format!("{}-{}", 2 * link, 2 * link + 1))
        .collect();
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/scenario/imitates_ns2.tcl"
    );
    let output = Command::new("ns")
        .args([script, "1", "30", "200", places, &flows.join(" ")])
        .output()
        .expect("ns-2 is installed");
    let text = String::from_utf8(output.stdout).unwrap();
    let counts = text
        .lines()
        .find_map(|line| line.strip_prefix("delivered "));
    let counts = counts.unwrap_or_else(|| panic!("{text}")).split(' ');
    counts
        .map(|count| count.parse::<f64>().unwrap() / (10.0 * FULL))
        .collect()
}

#[test]
fn links_share_the_channel_as_on_ns_2() {
    for places in [
        "0,0 200,0",
        HIDDEN,
        FAINT,
        // The middle link senses both others, which do not sense each other.
        "0,0 0,200 400,0 400,200 800,0 800,200",
        // Only the senders sense each other, and then only the receivers.
        "200,0 0,0 600,0 800,0",
        "0,0 200,0 900,0 700,0",
        // The receivers hear each other, and the senders do not.
        "0,0 200,0 600,0 400,0",
    ] {
        let ours = saturate(places, "--reception ns-2 --carrier-sense ns-2");
        let theirs = saturate_ns2(places);
        println!("{places}: {ours:.2?} against {theirs:.2?}");
        assert_eq!(ours.len(), theirs.len());
        for (ours, theirs) in ours.iter().zip(&theirs) {
            assert!((ours - theirs).abs() < 0.15, "{places}: {ours}, {theirs}");
        }
    }
}

#[test]
fn reception_and_carrier_sense_each_starve_a_link_that_ns_3_leaves_alone() {
    for (places, switch, starves) in [
        (HIDDEN, "", false),
        (HIDDEN, "--reception ns-2", true),
        (FAINT, "--carrier-sense ns-2", true),
    ] {
        let shares = saturate(places, switch);
        let expected = if starves { 0.0..0.2 } else { 0.9..1.01 };
        assert!(expected.contains(&shares[0]), "{switch}: {shares:?}");
        assert!(shares[1] > 0.9, "{switch}: {shares:?}");
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Frame {
    Rts,
    Unicast,
    Broadcast,
    ArpRequest,
}

/// A run, and the frames that n0 sent from the second `from` on, but for CTSs and acknowledgements.
fn on_air(line: &str, from: u32) -> (Report, Vec<Frame>) {
    let folder = tempfile::tempdir().unwrap();
    let report = run(&format!("{line} --pcap {}/x", folder.path().display()));
    let capture = fs::read(folder.path().join("x-n0.pcap")).unwrap();
    let number = |at: usize| u32::from_le_bytes(capture[at..at + 4].try_into().unwrap());
    let (mut frames, mut at) = (Vec::new(), 24);
    while at < capture.len() {
        let (second, length) = (number(at), number(at + 8) as usize);
        let radiotap = (number(at + 16) >> 16) as usize;
        let frame = &capture[at + 16 + radiotap..at + 16 + length];
        at += 16 + length;
        if second < from || frame.get(10..16) != Some(&[0, 0, 0, 0, 0, 1]) {
            continue;
        }
        frames.push(match (frame[0], frame[4]) {
            (0xb4, _) => Frame::Rts,
            (_, 0xff) if frame[30..32] == [8, 6] => Frame::ArpRequest,
            (_, 0xff) => Frame::Broadcast,
            _ => Frame::Unicast,
        });
    }
    (report, frames)
}

fn count(frames: &[Frame], kind: Frame) -> u64 {
    frames.iter().filter(|frame| **frame == kind).count() as u64
}

/// OLSR has its route by then, keeps it for seconds, and leaves failed frames alone.
const BY_OLSR: &str = "--routing olsr --rts-cts true --traffic-start 8 --traffic-spread 0 \
                       --duration 9.5 --cool-down 0.75";

#[test]
fn a_frame_gets_seven_rtss_or_four_transmissions() {
    let line = format!("{ONE_HOP} {BY_OLSR} --retry-limits ns-2");
    let (gone, frames) = on_air(&format!("{line} --node-failures g0@7.9"), 8);
    assert_eq!((gone.generated, drops(&gone, "mac_retry_limit")), (8, 8));
    assert_eq!(count(&frames, Frame::Rts), 7 * 8);

    // Noise that lets 1 Mb/s through, but not 11.
    let noisy = "--data-rate 11 --set ns3::WifiPhy::RxNoiseFigure=37.5 \
                 --set ns3::ThresholdPreambleDetectionModel::Threshold=0";
    let (garbled, frames) = on_air(&format!("{line} {noisy}"), 8);
    assert_eq!(drops(&garbled, "mac_retry_limit"), 8);
    assert_eq!(count(&frames, Frame::Unicast), 4 * 8);
}

#[test]
fn routing_messages_pass_a_full_queue() {
    for routing in ["reactive --set HelloInterval=0.25", "olsr"] {
        let line = format!(
            "{ONE_HOP} --routing {routing} --set ns3::olsr::RoutingProtocol::HelloInterval=0.25 \
             --source-rate 1000 --traffic-start 6.5 --traffic-spread 0 --duration 9 --cool-down 0"
        );
        let (_, plain) = on_air(&line, 7);
        let (report, first) = on_air(&format!("{line} --queue-disc ns-2"), 7);
        let hellos = [plain, first].map(|frames| count(&frames, Frame::Broadcast));
        assert!(hellos[0] <= 4 && hellos[1] >= 7, "{routing}: {hellos:?}");
        assert!(drops(&report, "queue_disc") > 1000, "{report}");
        assert!((49..=51).contains(&report.under_way), "{report}");
    }
}

#[test]
fn a_break_takes_its_packets_out_of_that_queue() {
    let report = run(&format!(
        "{ONE_HOP} {ALL} --routing reactive --set LinkFailureThreshold=1 --set RerouteQueued=false \
         --source-rate 400 --traffic-start 0 --traffic-spread 0 --node-failures g0@1 --duration 2"
    ));
    let lost = ["link_break", "mac_retry_limit"].map(|cause| drops(&report, cause));
    assert!(matches!(lost, [48..=50, 0..=1]), "{report}");
}

#[test]
fn arp_asks_once_for_each_packet_and_holds_the_last() {
    let line = format!("{ONE_HOP} {BY_OLSR} --arp ns-2");
    let (calm, frames) = on_air(&line, 0);
    assert_eq!(
        (calm.ipdr, count(&frames, Frame::ArpRequest)),
        (Some(1.0), 1)
    );

    // Two more packets come before the answer can, and no fourth.
    let burst = "--source-rate 2000 --duration 8.5 --cool-down 0.4988";
    let (burst, frames) = on_air(&format!("{line} {burst}"), 0);
    assert_eq!((burst.generated, burst.delivered), (3, 1));
    assert_eq!(
        (drops(&burst, "arp"), count(&frames, Frame::ArpRequest)),
        (2, 3)
    );

    let (gone, frames) = on_air(&format!("{line} --node-failures g0@7.9"), 0);
    assert_eq!((gone.generated, drops(&gone, "arp")), (8, 8));
    assert_eq!(count(&frames, Frame::ArpRequest), 6);
}

#[test]
fn an_unanswered_arp_breaks_the_link() {
    // The gateway's GWADV gives a route, and nothing else would show that it has gone.
    let line = format!(
        "{ONE_HOP} --routing proactive --set EnableHello=false --set ProbeInterval=0 --arp ns-2 \
         --set LinkFailureThreshold=1 --set RerouteQueued=false --node-failures g0@0.9 \
         --traffic-start 1 --traffic-spread 0 --duration 3"
    );
    let (report, frames) = on_air(&line, 0);
    assert_eq!(
        (drops(&report, "arp"), count(&frames, Frame::ArpRequest)),
        (4, 3)
    );
}

#[test]
fn every_routing_accounts_for_its_packets_on_either_channel() {
    let errors = "--set Ns2Errors=true --set NeighbourRoutes=false --set BackupGateways=false";
    for routing in [&format!("reactive {errors}"), "adaptive", "aodv", "olsr"] {
        let line = format!(
            "{RESTLESS} {ALL} --routing {routing} --duration 8 --cool-down 0 \
             --node-failures n1@3-5;g0@6"
        );
        let report = run(&line);
        assert!(report.delivered > 0, "{report}");
        if routing == "aodv" {
            let all = run(&format!("{line} --channel all"));
            assert_eq!((report.flows, report.drops), (all.flows, all.drops));
        }
    }
}

#[test]
fn a_switch_is_refused_or_called_idle_where_it_cannot_work() {
    for (line, name) in [
        ("--reception ns-2 --radio g", "reception"),
        ("--carrier-sense ns-2 --fading nakagami", "carrier-sense"),
        ("--retry-limits ns-2 --radio n", "retry-limits"),
        ("--queue-disc ns-2 --radio ac", "queue-disc"),
        ("--arp ns-2 --radio ax", "arp"),
        (
            "--queue-disc ns-2 ns3::WifiMacQueue::MaxSize 9p",
            "ns3::WifiMacQueue::MaxSize",
        ),
    ] {
        let message = resolve("thesis", &pairs(line)).unwrap_err().to_string();
        assert!(
            message.starts_with(name) && message.contains("ns-2"),
            "{message}"
        );
    }
    let size = "ns3::aodvgw::RoutingFirstQueueDisc::MaxSize";
    for (line, idle) in [
        ("--retry-limits ns-2", &["retry-limits"][..]),
        (
            "--arp ns-2 ns3::ArpCache::MaxRetries 1",
            &["ns3::ArpCache::MaxRetries"],
        ),
        (&format!("{size} 9p"), &[size]),
        (&format!("{ALL} {size} 9p"), &[]),
    ] {
        let unused = resolve("thesis", &pairs(line)).unwrap().unused();
        let names: Vec<_> = unused.iter().map(|one| one.name.as_str()).collect();
        assert_eq!(names, idle, "{line}");
    }
}
