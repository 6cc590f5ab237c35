//! `fetch` and `echo` flows.

use std::collections::BTreeMap;

use aodv_gateway::scenario::{FetchFigures, routings};

use crate::recording::{HEARD, Recording, SENT};
use crate::support::{CHAIN, ONE_HOP, assert_near, command, refusal, results, stdout};

fn fetches(line: &str) -> FetchFigures {
    results(line).fetches.unwrap().all
}

/// Started, completed, failed, interrupted, under way.
fn counts(all: &FetchFigures) -> [u64; 5] {
    [
        all.fetches_started,
        all.fetches_completed,
        all.fetches_failed,
        all.fetches_interrupted,
        all.fetches_under_way,
    ]
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn a_capture_shows_the_same_fetches_sizes_times_and_pauses() {
    let recording = Recording::of(&format!(
        "{ONE_HOP} --routing olsr --flows fetch:n0-h0@7 --transfer-size 10000 --fetch-pause 0.4 \
         --duration 11 --cool-down 1"
    ));
    let opened = recording.frames("n0", "tcp.flags == 2 && wlan.fc.retry == 0", &[]);
    let filter = format!("{HEARD} && tcp.len > 0");
    let mut ended = BTreeMap::new();
    for (time, cells) in recording.frames("n0", &filter, &["tcp.dstport", "tcp.len"]) {
        let (last, bytes) = ended.entry(cells[0].clone()).or_insert((0.0, 0));
        (*last, *bytes) = (time, *bytes + cells[1].parse::<u64>().unwrap());
    }
    assert!(opened.len() >= 5 && opened.len() == ended.len());
    assert!(ended.values().all(|(_, bytes)| *bytes == 10_000));

    // The first starts at 7 s, and each other one a pause after the last byte of the one before.
    let ends: Vec<_> = ended.values().map(|(time, _)| *time).collect();
    let starts = [7.0].into_iter().chain(ends.iter().map(|end| end + 0.4));
    let mut times = Vec::new();
    for ((start, end), (syn, _)) in starts.zip(&ends).zip(&opened) {
        assert_near(Some(*syn), start, 0.003);
        times.push((end - start) * 1e3);
    }
    let (report, fetches) = (
        &recording.results.report,
        recording.results.fetches.unwrap(),
    );
    let all = times.len() as u64;
    assert_eq!(counts(&fetches.all), [all, all, 0, 0, 0]);
    assert_eq!(report.flows[0].bytes, all * 10_000);
    assert_near(fetches.all.fetch_time_ms, mean(&times), 0.002);
    times.sort_by(f64::total_cmp);
    let median = times[(times.len() - 1) / 2];
    assert_near(fetches.fetch_time_median_ms, median, median * 1e-3);
    assert_eq!(fetches.fetch_flows[0].name, "fetch:n0-h0");
    assert_eq!(fetches.fetch_flows[0].figures, fetches.all);
}

#[test]
fn a_fetch_of_one_segment_takes_two_round_trips() {
    // Each way: 100 ms and 2 ms on the wires, and about 1 ms on the air.
    let all = fetches(&format!(
        "{ONE_HOP} --flows fetch:h0-n0@1 --transfer-size 1 --wired-delay 100 --warm-up 2 --duration 8"
    ));
    assert_eq!(counts(&all), [4, 4, 0, 0, 0]);
    assert_near(all.fetch_time_ms, 4.0 * 103.0, 3.0);
}

#[test]
fn fetches_that_do_not_complete_are_counted_by_their_fate() {
    let line = format!("{ONE_HOP} --flows fetch:n0-h0@1 --fetch-timeout 2 --fetch-pause 1");
    for routing in ["interactive", "olsr"] {
        // Tries at 1, 4 and 7 s.
        let cut_off = fetches(&format!(
            "{line} --routing {routing} --gateway-failures g0@0 --duration 8"
        ));
        assert_eq!(counts(&cut_off), [3, 0, 2, 0, 1], "{routing}");
        assert_eq!(
            (cut_off.fetch_ratio, cut_off.fetch_time_ms),
            (Some(0.0), None)
        );
    }
    // 100 kB take 1.3 s.
    let stalled = fetches(&format!("{line} --gateway-failures g0@1.5-4 --duration 30"));
    assert!(stalled.fetches_failed >= 1 && stalled.fetches_completed >= 3);
    let switched_off = fetches(&format!("{line} --node-failures n0@1.5-2 --duration 4.5"));
    assert_eq!(counts(&switched_off), [2, 1, 0, 1, 0]);
    let slow = fetches(&format!("{line} --transfer-size 300kB --duration 5.5"));
    assert_eq!(counts(&slow), [1, 1, 0, 0, 0], "progress is no timeout");
}

#[test]
fn a_capture_shows_the_same_round_trips_and_jitter() {
    // The upload makes the times vary, and costs some of the packets.
    let recording = Recording::of(&format!(
        "{CHAIN} --sources 0 --flows echo:n0-h0@1;tcp:n1-h1@2 --source-rate 20 --duration 5"
    ));
    let filter = format!("{HEARD} && ip.dst == 10.1.0.1 && udp.srcport == 10000");
    let mut seen = Vec::new();
    let mut times = Vec::new();
    for (time, cells) in recording.frames("n0", &filter, &["udp.payload"]) {
        let beat = u32::from_str_radix(&cells[0][..8], 16).unwrap();
        if !seen.contains(&beat) {
            seen.push(beat);
            times.push((time - 1.0 - f64::from(beat) / 20.0) * 1e3);
        }
    }
    let steps: Vec<_> = times.windows(2).map(|t| (t[1] - t[0]).abs()).collect();
    assert!(times.len() > 20 && mean(&steps) > 1.0, "{times:?}");

    let all = recording.results.echoes.unwrap().all;
    assert_eq!(all.echo_requests, 80);
    assert_near(all.echo_ratio, times.len() as f64 / 80.0, 1e-12);
    assert_near(all.rtt_ms, mean(&times), 0.002);
    assert_near(all.jitter_ms, mean(&steps), 0.002);
}

#[test]
fn a_round_trip_on_an_idle_link_is_the_sum_of_its_parts() {
    let found = results(&format!(
        "{ONE_HOP} --traffic udp-echo --warm-up 2 --duration 5 --cool-down 0.5"
    ));
    // DIFS, the preamble and 576 bytes at 1 Mb/s; then 542 bytes at 10 and at 100 Mb/s, and 2 x 2 ms.
    let one_way = 0.05 + 0.192 + 4.608 + 0.4336 + 0.04336 + 4.0;
    let echoes = found.echoes.unwrap();
    assert_near(echoes.rtt_median_ms, 2.0 * one_way, 0.02);
    assert_eq!(echoes.all.echo_ratio, Some(1.0));
    assert!(
        found
            .report
            .generated
            .abs_diff(2 * echoes.all.echo_requests)
            <= 1
    );
}

#[test]
fn every_routing_gets_the_same_requests_and_first_fetches() {
    let line = format!(
        "{ONE_HOP} --positions 200,0;100,0 --flows echo:n0-n1;fetch:n1-n0 --transfer-size 5kB \
         --node-failures n0@3-4 --traffic-start 2 --duration 9"
    );
    let offered = |routing: &String| {
        let found = results(&format!("{line} --routing {routing}"));
        let (echoes, fetches) = (found.echoes.unwrap().all, found.fetches.unwrap().all);
        assert!(
            echoes.rtt_ms.is_some() && fetches.fetches_completed > 0,
            "{routing}"
        );
        let starts = Vec::from_iter(found.report.flows.iter().map(|flow| flow.start_s));
        (starts, echoes.echo_requests)
    };
    let all: Vec<_> = routings().iter().map(offered).collect();
    assert!(all.iter().all(|one| *one == all[0]), "{all:?}");
}

#[test]
fn requests_have_the_size_asked_for() {
    let recording = Recording::of(&format!(
        "{ONE_HOP} --traffic udp-echo --packet-size 4 --duration 2.5"
    ));
    let sent = recording.frames(
        "n0",
        &format!("{SENT} && udp.port == 10000"),
        &["udp.length"],
    );
    assert!(!sent.is_empty() && sent.iter().all(|(_, cells)| cells[0] == "12"));
    let message = refusal(command("--traffic udp-echo --packet-size 3"));
    assert!(message.contains("at least 4"), "{message}");
}

#[test]
fn a_peer_that_cannot_carry_the_traffic_says_so() {
    for (traffic, flow) in [("fetch", "fetch:n0-h0"), ("udp-echo", "echo:n0-h0")] {
        let message = refusal(command(&format!("--routing aodv --traffic {traffic}")));
        assert!(
            message.contains(&format!("cannot carry {flow}")),
            "{message}"
        );
    }
    // The node hears the second gateway only.
    let line = "--speed 0 --positions 900,0 --gateway-positions 0,0;1000,0 --traffic udp-echo \
                --mobile-ip --traffic-start 7 --duration 9";
    let (olsr, scheme) = (results(&format!("{line} --routing olsr")), results(line));
    assert_eq!(olsr.echoes.unwrap().all.echo_ratio, Some(0.0));
    assert!(olsr.warnings[0].starts_with("olsr has no home agent"));
    assert!(scheme.echoes.unwrap().all.echo_ratio > Some(0.8) && scheme.warnings.is_empty());
}

#[test]
fn the_summary_shows_them() {
    let text = stdout(command(&format!(
        "{ONE_HOP} --flows echo:n0-h0;fetch:n0-h1 --transfer-size 1kB --battery 2 --duration 3"
    )));
    for words in ["Fetch time", "Round trip", "Jitter", "1 of 1, the first at"] {
        assert!(text.contains(words), "{text}");
    }
}
