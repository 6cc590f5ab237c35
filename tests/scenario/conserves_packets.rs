//! Generated = delivered + dropped + under way, which `run` asserts, with true causes. The files of
//! packets and of the series say the same.

use aodv_gateway::scenario::routings;

use crate::records::run;
use crate::support::{CHAIN, ONE_HOP, RESTLESS, drops};

#[test]
fn under_every_routing_while_links_break_and_queues_fill() {
    for routing in routings() {
        let report = run(&format!(
            "{RESTLESS} --routing {routing} --duration 14 --source-rate 30"
        ));
        assert!(
            report.delivered > 0 && report.dropped > 0 && report.under_way > 0,
            "{report}"
        );
    }
}

#[test]
fn with_tcp_tunnels_mobile_ip_rts_cts_and_fading() {
    let report = run(&format!(
        "{RESTLESS} --duration 12 --sources 3 --traffic tcp-download --flows tcp:n4-h0;udp:n5-n6;udp:h1-n7 \
         --mobile-ip --set Forwarding=Tunnel --rts-cts --fading nakagami --gateway-failures g0@4-8 --warm-up 2"
    ));
    assert!(report.delivered > 0 && report.dropped > 0, "{report}");
}

#[test]
fn packets_that_wait_for_a_route_are_found_in_the_buffer() {
    for routing in ["interactive", "aodv"] {
        let report = run(&format!(
            "{ONE_HOP} --positions 900,0 --routing {routing} --traffic-spread 0 --duration 2.5"
        ));
        assert_eq!((report.generated, report.under_way), (20, 20), "{report}");
    }
}

#[test]
fn packets_on_a_long_wire_are_found() {
    let report = run(&format!(
        "{ONE_HOP} --wired-delay 1000 --traffic-spread 0 --duration 4.55"
    ));
    assert_eq!(
        (report.generated, report.under_way, report.dropped),
        (41, 10, 0)
    );
}

#[test]
fn packets_that_a_wire_spoils_are_named_and_not_found_on_it() {
    let report = run(&format!(
        "{ONE_HOP} --duration 5 --cool-down 1 \
         --set ns3::PointToPointNetDevice::ReceiveErrorModel=ns3::RateErrorModel[ErrorRate=0.0005]"
    ));
    assert!(report.dropped > 3, "{report}");
    assert_eq!(
        (drops(&report, "corrupted"), report.under_way),
        (report.dropped, 0)
    );
}

#[test]
fn packets_that_wait_for_arp_are_found() {
    // The request is put off for longer than the run lasts.
    let report = run(&format!(
        "{ONE_HOP} --routing olsr --arp dynamic --traffic-start 8 --duration 10 \
         --set ns3::ArpCache::WaitReplyTimeout=60s \
         --set ns3::ArpL3Protocol::RequestJitter=ns3::ConstantRandomVariable[Constant=60000]"
    ));
    assert_eq!((report.under_way, report.delivered), (3, 0));
    assert_eq!(drops(&report, "arp"), report.generated - 3);
}

#[test]
fn an_overloaded_radio_drops_at_its_queue() {
    let report = run(&format!(
        "{ONE_HOP} --source-rate 400 --traffic-start 2 --duration 5 --routing proactive --set ns3::WifiMacQueue::MaxSize=20p"
    ));
    assert!(drops(&report, "mac_queue_full") > 200, "{report}");
    assert!((18..=22).contains(&report.under_way), "{report}");
}

#[test]
fn frames_that_wait_too_long_expire() {
    let report = run(&format!(
        "{ONE_HOP} --routing olsr --source-rate 250 --traffic-start 6 --duration 9 --set ns3::WifiMacQueue::MaxDelay=50ms"
    ));
    assert!(report.dropped > 50, "{report}");
    assert_eq!(drops(&report, "mac_expired"), report.dropped, "{report}");
}

#[test]
fn a_slow_uplink_drops_at_its_queue() {
    for routing in ["interactive", "aodv"] {
        let report = run(&format!(
            "{ONE_HOP} --routing {routing} --uplink-rate 8kbps --source-rate 50 --duration 6"
        ));
        assert!(report.dropped > 50, "{report}");
        assert_eq!(
            drops(&report, "uplink_queue_full"),
            report.dropped,
            "{report}"
        );
        assert!((100..=103).contains(&report.under_way), "{report}");
    }
}

#[test]
fn a_vanished_neighbour_costs_frames_at_the_retry_limit() {
    let report = run(&format!(
        "{ONE_HOP} --routing olsr --moves n0@8:900,0,500 --traffic-start 7 --duration 10"
    ));
    assert!(drops(&report, "mac_retry_limit") >= 15, "{report}");
}

#[test]
fn packets_that_olsr_refuses_count_as_generated() {
    let report = run(&format!(
        "{ONE_HOP} --positions 900,0 --routing olsr --traffic-spread 0 --duration 2.5"
    ));
    assert_eq!(
        (report.generated, drops(&report, "no_route"), report.ipdr),
        (20, 20, Some(0.0))
    );
}

#[test]
fn a_short_ttl_is_named() {
    let report = run(&format!(
        "{CHAIN} --duration 4 --cool-down 1 --set ns3::Ipv4L3Protocol::DefaultTtl=4"
    ));
    assert!(report.generated > 10);
    assert_eq!(drops(&report, "ttl"), report.generated, "{report}");
}

#[test]
fn the_modules_own_reasons_are_named_and_outlast_the_ledgers_memory() {
    let report = run(&format!("{ONE_HOP} --positions 900,0 --duration 200"));
    assert_eq!(report.under_way, 64);
    assert_eq!(
        drops(&report, "buffer_full"),
        report.generated - 64,
        "{report}"
    );
}

#[test]
fn retransmissions_that_ns3s_aodv_turns_away_are_named() {
    let report = run(&format!(
        "{ONE_HOP} --positions 100,0;200,0 --moves n1@2:900,0,1000 --routing aodv --flows tcp:n0-n1 --duration 14"
    ));
    assert!(drops(&report, "send_buffer") > 0, "{report}");
}

const SMALL_FRAMES: &str = "--set ns3::WifiRemoteStationManager::FragmentationThreshold=400";
const SMALL_RADIO_MTU: &str = "--set ns3::WifiNetDevice::Mtu=700";
const SMALL_WIRE_MTU: &str = "--set ns3::PointToPointNetDevice::Mtu=400";

#[test]
fn packets_in_fragments_arrive_as_whole_ones_do() {
    let line = format!(
        "{CHAIN} --packet-size 1000 --source-rate 4 --traffic-start 2 --duration 6 --cool-down 1"
    );
    let whole = run(&line);
    assert_eq!(whole.ipdr, Some(1.0), "{whole}");
    let both = format!("{SMALL_FRAMES} {SMALL_RADIO_MTU} --set Forwarding=Tunnel");
    for cut in [SMALL_FRAMES, SMALL_RADIO_MTU, SMALL_WIRE_MTU, &both] {
        let report = run(&format!("{line} {cut}"));
        assert_eq!(
            (report.delivered, report.gateways[0].outbound),
            (whole.delivered, whole.delivered),
            "{cut}: {report}"
        );
    }
}

#[test]
fn in_fragments_while_links_break_and_queues_fill() {
    let both = format!("{SMALL_FRAMES} {SMALL_RADIO_MTU} {SMALL_WIRE_MTU}");
    for (routing, cut) in [
        ("aodv", SMALL_FRAMES),
        ("adaptive", SMALL_FRAMES),
        ("olsr", SMALL_RADIO_MTU),
        ("interactive --set Forwarding=Tunnel", &both),
    ] {
        let report = run(&format!(
            "{RESTLESS} --routing {routing} {cut} --packet-size 1200 --source-rate 15 --duration 10"
        ));
        assert!(
            report.delivered > 0 && report.dropped > 0 && report.under_way > 0,
            "{report}"
        );
    }
}

#[test]
fn a_packet_that_loses_a_fragment_keeps_the_cause_when_reassembly_gives_up() {
    let report = run(&format!(
        "{ONE_HOP} {SMALL_WIRE_MTU} --uplink-rate 20kbps --source-rate 50 --duration 10 \
         --set ns3::Ipv4L3Protocol::FragmentExpirationTimeout=1s"
    ));
    assert!(report.dropped > 200, "{report}");
    assert_eq!(
        drops(&report, "uplink_queue_full"),
        report.dropped,
        "{report}"
    );
}

#[test]
fn fragments_that_come_too_late_are_named() {
    // The second fragment needs 130 ms on the uplink.
    let report = run(&format!(
        "{ONE_HOP} {SMALL_WIRE_MTU} --uplink-rate 10kbps --source-rate 1 --duration 8 --cool-down 2 \
         --set ns3::Ipv4L3Protocol::FragmentExpirationTimeout=50ms"
    ));
    assert!(report.generated > 3);
    assert_eq!(drops(&report, "fragment_timeout"), report.generated);
}
