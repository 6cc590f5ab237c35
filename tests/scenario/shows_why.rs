//! `--packets`, `--series`, `details` and the replay's costs. `conserves_packets` holds the files
//! against the totals under every routing and cause.

use std::fs;

use aodv_gateway::scenario::{self, Way};

use crate::recording::Recording;
use crate::records::{self, Packet, Records};
use crate::support::{CHAIN, ONE_HOP, RESTLESS, command, pairs, refusal, results, stdout};

#[test]
fn a_path_names_every_node_whatever_wraps_cuts_or_readdresses_the_packet() {
    let line = format!("{CHAIN} --traffic-start 6 --duration 8 --cool-down 1 --source-rate 3");
    let (up, down) = ("n0 n1 n2 g0 r0 h0", "h0 r0 g0 n2 n1 n0");
    let small = "--set ns3::WifiNetDevice::Mtu=300 --set ns3::PointToPointNetDevice::Mtu=200";
    for (settings, paths) in [
        ("--routing aodv", vec![up]),
        (
            "--routing olsr --traffic udp-echo --traffic-start 12 --duration 14",
            vec![down, up],
        ),
        (
            "--routing adaptive --traffic udp-echo --nat",
            vec![down, up],
        ),
        (
            &format!("--traffic udp-echo --nat --set Forwarding=Tunnel {small}"),
            vec![down, up],
        ),
        (
            "--traffic tcp-download --transfer-size 3kB --mobile-ip --set AlwaysRegister=true",
            vec!["h0 r0 home-agent r0 g0 n2 n1 n0"],
        ),
    ] {
        let records = Records::of(&format!("{line} {settings}"));
        assert_eq!(records.distinct(|row| &row.fate), ["delivered"]);
        assert_eq!(records.distinct(|row| &row.path), paths);
        assert_eq!(records.distinct(|row| &row.gateway), ["g0"]);
        let carried: u64 = records.packets.iter().map(|row| row.bytes).sum();
        assert_eq!(carried, records.results.report.flows[0].bytes);
    }
}

#[test]
fn a_path_is_that_of_the_copy_that_arrived_as_its_ttl_tells() {
    // Fading loses acknowledgements, so that packets which got across are sent again.
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("packets.csv");
    let recording = Recording::of(&format!(
        "{RESTLESS} --area 900x900 --gateways 2 --hosts 1 --fading nakagami --duration 12 --packets {}",
        file.display()
    ));
    let frames = recording.frames("h0", "udp.dstport == 9", &["ip.ttl"]);
    let rows: Vec<Packet> = records::read(&file);
    let mut longest = 0;
    for row in rows.iter().filter(|row| row.fate == "delivered") {
        let is_it = |(time, _): &&(f64, _)| (time - row.ended_s.unwrap()).abs() < 2e-6;
        let ttl: usize = frames.iter().find(is_it).unwrap().1[0].parse().unwrap();
        assert_eq!(64 - ttl, row.hops - 1, "{row:?}");
        longest = longest.max(row.hops);
    }
    assert!(longest >= 5, "{longest}");
}

#[test]
fn a_loss_has_its_place_and_time_and_the_series_shows_the_outage() {
    let records = Records::of(&format!(
        "{CHAIN} --routing olsr --gateway-failures g0@14-14.5 --warm-up 13 --duration 15.25 \
         --cool-down 0.5 --traffic-spread 0 --series-interval 500ms"
    ));
    let lost = records.packets.iter().filter(|row| row.is_dropped());
    assert!(lost.clone().count() >= 5);
    for row in lost.filter(|row| row.sent_s < 14.45) {
        assert_eq!((&*row.path, &*row.lost_at), ("n0 n1 n2 g0", "g0"));
        assert!((14.0..14.5).contains(&row.ended_s.unwrap()), "{row:?}");
    }
    assert_eq!(records.column("time_s"), [13.0, 13.5, 14.0, 14.5, 15.0]);
    assert_eq!(records.column("generated"), [5.0, 5.0, 5.0, 3.0, 0.0]);
    assert_eq!(records.column("g0_outbound")[..3], [5.0, 5.0, 0.0]);
    // 5 packets of 512 bytes in half a second.
    assert_eq!(records.column("g0_kbps")[..3], [40.96, 40.96, 0.0]);
    assert_eq!(records.series[2]["ipdr"], Some(0.0));
    assert_eq!(records.series[4]["ipdr"], None);
}

#[test]
fn the_files_add_up_with_nat_fetches_echoes_and_nodes_that_fail() {
    for routing in [
        "adaptive --nat --set MaxQueueTime=1s",
        "hybrid --nat --radio n",
        "olsr --traffic-start 4",
    ] {
        let records = Records::of(&format!(
            "{RESTLESS} --routing {routing} --sources 0 --transfer-size 8kB --duration 9 --warm-up 1.5 \
             --flows fetch:n0-h0;echo:n1-h1;udp:h0-n2;udp:h0-n2;tcp:n3-h0;udp:n4-n5 --cool-down 0.5 \
             --node-failures n1@5-6;n2@6 --gateway-failures g0@3-7 --series-interval 0.7"
        ));
        let report = &records.results.report;
        assert!(report.delivered > 0 && report.dropped > 0, "{report}");
    }
}

#[test]
fn recording_changes_no_result() {
    let folder = tempfile::tempdir().unwrap();
    for routing in ["interactive", "adaptive", "aodv", "olsr"] {
        let line = format!("{RESTLESS} --nodes 6 --duration 7 --routing {routing}");
        let view = folder.path().join("view.html");
        let recorded = Records::of(&format!("{line} --view {}", view.display()));
        assert_eq!(recorded.results, results(&line));
    }
}

#[test]
fn the_json_holds_the_series_of_the_file_and_the_delays_of_the_packets() {
    let line = format!("{RESTLESS} --duration 5 --series-interval 2");
    let Records {
        results: with,
        packets,
        series,
    } = Records::of(&format!("{line} --details all"));
    let columns = with.series.as_ref().unwrap();
    assert!(columns.keys().eq(series[0].keys()));
    for (name, values) in columns {
        let text = |value: &Option<f64>| value.map(|value| format!("{value:.6}"));
        assert!(
            values
                .iter()
                .map(text)
                .eq(series.iter().map(|row| text(&row[name]))),
            "{name}"
        );
    }

    let distribution = with.delay_distribution.as_ref().unwrap();
    let delays: Vec<_> = packets.iter().filter_map(|row| row.delay_ms).collect();
    let mut before = 0.0;
    assert!(distribution["delay_ms"].len() > 5);
    for (at, edge) in distribution["delay_ms"].iter().enumerate() {
        let within = delays.iter().filter(|delay| Some(**delay) <= *edge).count() as f64;
        assert_eq!(
            distribution["share"][at],
            Some(within / delays.len() as f64)
        );
        assert_eq!(distribution["packets"][at], Some(within - before));
        before = within;
    }
    assert_eq!(before, with.report.delivered as f64);

    let lost = results(&format!(
        "{ONE_HOP} --positions 900,0 --duration 2 --details delays"
    ));
    assert!(lost.delay_distribution.unwrap().values().all(Vec::is_empty));
    assert_eq!(lost.series, None);
}

#[test]
fn rows_are_written_while_the_run_goes_on() {
    // The run would take years, and ends when its reader goes away.
    use std::io::{BufRead, BufReader};
    for file in ["--packets", "--series"] {
        let mut run = command(&format!(
            "{ONE_HOP} --duration 1000000 --source-rate 20 --series-interval 0.02 {file} /dev/stdout"
        ));
        let piped = std::process::Stdio::piped;
        let mut child = run.stdout(piped()).stderr(piped()).spawn().unwrap();
        let rows = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(rows.take(20).count(), 20);
        let message = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
        assert!(
            message.contains("cannot write /dev/stdout: Broken pipe"),
            "{message}"
        );
    }
}

#[test]
fn a_file_that_cannot_be_written_is_named_and_no_other_is_touched() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("kept.csv");
    fs::write(&kept, "old").unwrap();
    let refuse = |options: &str| {
        let mut run = command(&format!("{ONE_HOP} --duration 1 {options}"));
        run.current_dir(&folder);
        refusal(run)
    };
    for (options, expected) in [
        (
            "--packets kept.csv --series no/s.csv",
            "cannot write no/s.csv: No such file",
        ),
        (
            "--series kept.csv --packets .",
            "cannot write .: Is a directory",
        ),
        (
            "--packets kept.csv --series ./kept.csv",
            "./kept.csv: another output goes there too",
        ),
        (
            "--packets new.csv --view new.csv",
            "new.csv: another output goes there too",
        ),
        ("--packets kept.csv --series-interval 0", "series-interval"),
        (
            "--packets kept.csv --details series --duration 1e5",
            "too many for the JSON",
        ),
        (
            "--packets /dev/full",
            "cannot write /dev/full: No space left",
        ),
        (
            "--series /dev/full",
            "cannot write /dev/full: No space left",
        ),
    ] {
        let message = refuse(options);
        assert!(message.contains(expected), "{options}: {message}");
    }
    assert_eq!(fs::read_to_string(&kept).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_interval_without_a_series_gets_a_warning_and_the_json_no_key() {
    let line = format!("{ONE_HOP} --duration 1 --json");
    let output = command(&format!("{line} --series-interval 2"))
        .output()
        .unwrap();
    let warning = String::from_utf8(output.stderr).unwrap();
    assert!(
        warning.contains("series-interval=2 has no effect"),
        "{warning}"
    );
    let json = stdout(command(&line));
    assert!(!json.contains("\"series\"") && !json.contains("delay_distribution"));
}

/// What n0 could choose from at the end. It is one hop from g0, and two from g1 by n1.
fn ways_of_the_first_node(line: &str) -> Vec<Way> {
    let line = format!(
        "--speed 0 --positions 150,0;300,0 --gateway-positions 0,0;450,0 --source-rate 2 {line}"
    );
    let mut recording = scenario::Recording::default();
    recording.replay = true;
    let recorded = scenario::record("thesis", &pairs(&line), &recording, |_| (), |_, _| ());
    let mut playback = recorded.unwrap().1.unwrap();
    let last = playback.replay.frames.len() - 1;
    playback
        .ways
        .retain(|way| (way.frame, way.node) == (last, 0));
    playback.ways
}

#[test]
fn the_replay_has_the_costs_by_which_each_routing_chooses() {
    let (n1, g0, g1) = (Some(1), Some(2), Some(3));
    let both = vec![(g0, g0, Some(1), true), (g1, n1, Some(2), false)];
    let flooded = "--routing proactive --AdvertisementInterval 1s --duration 5";
    // The thesis's cost adds N/(N+1) for the neighbours along the path: 1 + 2, and 1 + 2 + 2.
    let by_thesis = format!("{flooded} --Selection GatewayCost");
    for (line, costs, tolerance, expected) in [
        (flooded, [1.0, 2.0], 0.0, both.clone()),
        (
            &by_thesis,
            [1.0 + 3.0 / 4.0, 2.0 + 5.0 / 6.0],
            1e-9,
            both.clone(),
        ),
        (
            "--routing olsr --duration 14",
            [1.0, 2.0],
            0.0,
            both.clone(),
        ),
        // A sound hop costs 1, and a little more for the queues on the way.
        (
            "--routing adaptive --duration 5",
            [1.0, 2.0],
            0.2,
            both.clone(),
        ),
        (
            "--routing adaptive --duration 5 --nat true",
            [1.0, 2.0],
            0.2,
            both,
        ),
        (
            "--routing aodv --duration 1",
            [150.0, 300.0],
            0.0,
            vec![(g0, None, None, true), (g1, None, None, false)],
        ),
    ] {
        let ways = ways_of_the_first_node(line);
        let found = ways
            .iter()
            .map(|way| (way.gateway, way.next_hop, way.hops, way.is_current));
        assert_eq!(found.collect::<Vec<_>>(), expected, "{line}");
        let is_near = |(way, cost): (&Way, f64)| (way.cost - cost).abs() <= tolerance;
        assert!(ways.iter().zip(costs).all(is_near), "{line}: {ways:?}");
    }
}
