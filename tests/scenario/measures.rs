//! Metrics against values worked out by hand.

use crate::support::{CHAIN, ONE_HOP, assert_near, command, run, stdout};

#[test]
fn the_radio_reaches_250_metres_and_no_further() {
    for (range, distance, ipdr) in [
        (250, 249.5, 1.0),
        (250, 250.5, 0.0),
        (400, 399.5, 1.0),
        (400, 400.5, 0.0),
    ] {
        let report = run(&format!(
            "{ONE_HOP} --range {range} --positions {distance},0 --duration 4 --cool-down 1"
        ));
        assert_eq!(report.ipdr, Some(ipdr), "at {distance} m");
    }
}

#[test]
fn senders_share_the_air_up_to_550_metres_apart() {
    let throughput = |apart: u32| {
        let places = format!(
            "--positions 0,0;{apart},0 --gateway-positions -100,0;{},0",
            apart + 100
        );
        let line = format!(
            "--speed 0 {places} --source-rate 300 --routing olsr --traffic-start 7 --duration 10"
        );
        run(&line).throughput_kbps
    };
    let (sharing, alone) = (throughput(540), throughput(560));
    assert!(alone > 1.7 * sharing, "{sharing} and {alone} kb/s");
}

#[test]
fn the_delay_of_one_hop_is_the_sum_of_its_parts() {
    // 576 bytes at 1 Mb/s after a preamble of 192 µs; then 542 bytes at 10 and at 100 Mb/s, and
    // 2 ms on each wire. Access to an idle medium adds at most 50 µs.
    let radio = 0.192 + 4.608;
    let report = run(&format!(
        "{ONE_HOP} --warm-up 3 --duration 6 --set EnableHello=false"
    ));
    assert_near(report.gateway_delay_ms, radio, 0.06);
    for delay in [report.delay_ms, report.delay_median_ms, report.delay_p95_ms] {
        assert_near(delay, radio + 0.434 + 0.043 + 4.0, 0.06);
    }
}

#[test]
fn the_data_rate_and_rts_cts_change_the_air_time() {
    let radio = |options: &str| {
        run(&format!(
            "{ONE_HOP} --warm-up 3 --duration 5 --set EnableHello=false {options}"
        ))
        .gateway_delay_ms
    };
    assert_near(radio("--data-rate 2"), 0.192 + 2.304, 0.06);
    // An RTS of 352 µs, a CTS of 304 µs, and 10 µs after each.
    assert_near(radio("--rts-cts"), 4.8 + 0.676, 0.06);
}

#[test]
fn time_in_the_buffer_is_delay() {
    // 41 packets from 0.5 s on; the node is out of range until just after 2 s.
    let report = run(&format!(
        "{ONE_HOP} --positions 900,0 --moves n0@2:200,0,1000 --traffic-spread 0 --duration 20 --cool-down 15.45"
    ));
    assert_eq!(report.delivered, 41);
    assert!(report.delay_p95_ms.unwrap() > 1900.0, "{report}");
    assert!(report.delay_median_ms < report.delay_p95_ms);
}

#[test]
fn overheads_count_every_hop() {
    let report = run(&format!(
        "{CHAIN} --routing proactive --set EnableHello=false --set AdvertisementInterval=2s --warm-up 5 --duration 25"
    ));
    // Ten floods, each sent by four nodes, and 200 packets over three hops.
    assert_eq!(report.control.keys().collect::<Vec<_>>(), ["gwadv"]);
    assert_near(Some(report.control_packets as f64), 40.0, 4.0);
    assert_near(Some(report.data_transmissions as f64), 600.0, 2.0);

    let (control, data) = (
        report.control_packets as f64,
        report.data_transmissions as f64,
    );
    assert_near(report.nco, control / report.delivered as f64, 1e-12);
    assert_near(report.signalling_overhead, control / data, 1e-12);
    assert_near(
        report.byte_overhead,
        control * 52.0 / (control * 52.0 + data * 540.0),
        1e-12,
    );
}

#[test]
fn the_peers_control_traffic_is_told_apart() {
    let kinds = |routing| {
        run(&format!("{CHAIN} --routing {routing} --duration 5"))
            .control
            .into_keys()
            .collect::<Vec<_>>()
    };
    assert_eq!(kinds("olsr"), ["olsr"]);
    let aodv = kinds("aodv");
    assert!(
        ["hello", "rrep", "rreq"]
            .iter()
            .all(|kind| aodv.contains(&kind.to_string())),
        "{aodv:?}"
    );
    assert!(!aodv.contains(&"other".to_owned()));
}

#[test]
fn fairness_is_a_half_when_one_of_two_starves() {
    let line = format!("{ONE_HOP} --traffic-spread 0 --duration 5.5 --cool-down 1");
    assert_near(
        run(&format!("{line} --positions 200,0;900,0")).fairness,
        0.5,
        1e-12,
    );
    assert_near(
        run(&format!("{line} --positions 200,0;100,0")).fairness,
        1.0,
        1e-12,
    );
}

#[test]
fn what_has_no_value_is_null() {
    let line = format!("{ONE_HOP} --positions 900,0 --duration 3");
    let report = run(&line);
    assert_eq!(report.ipdr, Some(0.0));
    assert_eq!(
        [
            report.delay_ms,
            report.delay_p95_ms,
            report.nco,
            report.fairness
        ],
        [None; 4]
    );
    assert!(stdout(command(&line)).contains("nothing was delivered"));
    assert_eq!(run(&format!("{line} --sources 0")).ipdr, None);
}

#[test]
fn a_run_records_the_help_that_its_routing_got() {
    for (options, arp, choice) in [
        ("--routing interactive", "dynamic", "discovery"),
        ("--routing hybrid --arp filled", "filled", "discovery"),
        ("--routing aodv", "filled", "nearest"),
        ("--routing olsr", "filled", "hna"),
    ] {
        let report = run(&format!(
            "{CHAIN} {options} --traffic-start 14 --duration 17 --cool-down 0.5"
        ));
        assert_eq!(
            (
                report.setup.arp.as_str(),
                report.setup.gateway_choice.as_str()
            ),
            (arp, choice)
        );
        assert_eq!(report.ipdr, Some(1.0), "{report}");
    }
}

#[test]
fn the_readable_output_has_the_same_figures() {
    let line = format!("{ONE_HOP} --traffic-spread 0 --duration 3.5 --cool-down 1");
    let text = stdout(command(&line));
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let delay = format!("Delay {:.1} ms", run(&line).delay_ms.unwrap());
    for part in [
        "IPDR 100.0%",
        &delay,
        "Packets generated 20",
        "g0 10.1.0.2 20 0",
        "udp:n0-h0 20 100.0%",
    ] {
        assert!(words.contains(part), "no {part:?} in\n{text}");
    }
}
