//! Each format of trace, read by the library.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;

use aodv_gateway::mobility::{Format, Presence, Selection, Trace, Vector};
use flate2::{Compression, write::GzEncoder};
use proptest::prelude::*;

const NEVER: f64 = f64::INFINITY;

/// The same two nodes in each format: one climbs from 0 s to 10 s, one goes north from 2 s to 6 s.
const CSV: &str = "time,node,x,y,z\n0,0,0,0,0\n2,1,500.5,0,0\n6,1,500.5,80,0\n10,0,300,0,400\n";
const BONN: &str = "#3D\n0.0 0 0 0 10.0 300 0 400\n0.0 500.5 0 0 2.0 500.5 0 0 6.0 500.5 80 0\n";
const NS2: &str = r#"$node_(0) set X_ 0
$node_(0) set Y_ 0
$node_(0) set Z_ 0
$node_(1) set X_ 500.5
$node_(1) set Y_ 0
$ns_ at 0.0 "$node_(0) setdest 300 0 400 50"
$ns_ at 2.0 "$node_(1) setdest 500.5 80 20"
"#;
const FCD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<fcd-export>
    <timestep time="0.00"><vehicle id="a&amp;b" x="0" y="0" z="0"/></timestep>
    <timestep time="2.00"><vehicle id="a&amp;b" x="60" y="0" z="80"/>
        <person id="7" x="500.5" y="0"/></timestep>
    <timestep time="6.00"><vehicle id="a&amp;b" x="180" y="0" z="240"/>
        <person id="7" x="500.5" y="80"/></timestep>
    <timestep time="00:00:10"><vehicle id="a&amp;b" x="300" y="0" z="400"/></timestep>
</fcd-export>
"#;

fn part(start: f64, duration: f64) -> Selection {
    Selection {
        start,
        duration,
        ..Selection::default()
    }
}

fn select(bytes: impl AsRef<[u8]>, selection: &Selection) -> Trace {
    Trace::parse(Path::new("f"), bytes.as_ref(), selection).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Trace {
    select(bytes, &Selection::default())
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    let read = Trace::parse(Path::new("f"), bytes.as_ref(), &Selection::default());
    read.unwrap_err().to_string()
}

fn on_air(trace: &Trace) -> Vec<Vec<(f64, f64)>> {
    let nodes = trace.nodes().iter();
    nodes
        .map(|node| node.on_air.iter().map(|on| (on.start, on.end)).collect())
        .collect()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
fn assert_is_the_pair(trace: &Trace, start: f64, what: &str) {
    let [first, second] = trace.nodes() else {
        panic!("{what}: {trace:?}")
    };
    let places = [first, second].map(|node| node.course.position(5.0 - start));
    let expected = [
        Vector::new(150.0, 0.0, 200.0),
        Vector::new(500.5, 60.0, 0.0),
    ];
    assert_eq!(places, expected, "{what}");
}

#[test]
fn each_format_is_known_by_its_content_however_it_was_saved() {
    for (text, format) in [
        (NS2, Format::Ns2),
        (FCD, Format::SumoFcd),
        (BONN, Format::BonnMotion),
        (CSV, Format::Csv),
    ] {
        let windows = format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n"));
        let utf16: Vec<_> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let (top, rest) = text.split_at(30);
        let members = [gzip(top), gzip(rest)].concat();
        let mac = text.replace('\n', "\r");
        for bytes in [
            text.into(),
            gzip(&utf16),
            utf16,
            windows.into(),
            members,
            mac.into(),
        ] {
            let trace = read(bytes);
            assert_eq!(trace.format(), format);
            assert_is_the_pair(&trace, 0.0, text);
        }
        let trace = select(text, &part(3.0, 2.5));
        assert_is_the_pair(&trace, 3.0, text);
        assert_eq!(trace.bounds().high, Vector::new(500.5, 80.0, 400.0));
    }
}

#[test]
fn a_character_or_a_line_end_may_straddle_two_reads() {
    for padding in 65_500..65_540 {
        let comment = "#".repeat(padding);
        let text = format!("time,node,x,y\r\n{comment}\r\n0,é😀,1,2\r\n1,é😀,5,bad\r\n");
        let message = error(&text);
        assert!(
            message.starts_with("f:4: cannot understand \"1,é😀,"),
            "{message}"
        );
    }
}

#[test]
fn nodes_are_on_the_air_as_their_format_has_it() {
    let always = vec![vec![(0.0, NEVER)]; 2];
    assert_eq!(on_air(&read(NS2)), always);
    assert_eq!(on_air(&read(BONN)), always);
    assert_eq!(on_air(&read(CSV)), [[(0.0, 10.0)], [(2.0, 6.0)]]);
    assert_eq!(on_air(&read(FCD)), [[(0.0, 11.0)], [(2.0, 7.0)]]);
    assert_eq!(
        on_air(&select(CSV, &part(1.0, 8.0))),
        [[(0.0, NEVER)], [(1.0, 5.0)]]
    );
    let fixed = format!("{CSV}0,2,9,9,9\n");
    assert_eq!(on_air(&read(fixed))[2], [(0.0, NEVER)]);
    let with = |presence| Selection {
        presence,
        ..Selection::default()
    };
    assert_eq!(on_air(&select(FCD, &with(Presence::Always))), always);
    assert_eq!(
        on_air(&select(NS2, &with(Presence::Steps)))[1],
        [(2.0, 3.0)]
    );

    let signed = NS2.replacen("set X_ 0", "set X_ 0\t# SUMO-ID: 0_0", 1);
    assert_eq!(on_air(&read(signed))[1], [(2.0, 3.0)]);

    let away = FCD.replace(r#"<vehicle id="a&amp;b" x="60" y="0" z="80"/>"#, "");
    assert_eq!(on_air(&read(&away))[0], [(0.0, 1.0), (6.0, 11.0)]);
    assert_eq!(read(away).nodes()[0].name, "a&b");
}

#[test]
fn switches_apply_in_order_of_time() {
    let switched = |switches: &[(f64, &str)], selection| {
        let line = |(time, to): &(f64, &str)| format!("$ns_ at {time} \"$node_(1) switch {to}\"\n");
        let text = String::from_iter(switches.iter().map(line)) + NS2;
        on_air(&select(text, &selection)).remove(1)
    };
    let switches = [
        (9.0, "ON"),
        (0.0, "OFF"),
        (1.0, "ON"),
        (4.0, "OFF"),
        (2.0, "ON"),
    ];
    assert_eq!(
        switched(&switches, part(0.0, 20.0)),
        [(1.0, 4.0), (9.0, NEVER)]
    );
    assert_eq!(switched(&switches, part(3.0, 4.0)), [(0.0, 1.0)]);
    assert_eq!(switched(&[(7.0, "off")], part(0.0, 20.0)), [(0.0, 7.0)]);
    assert_eq!(switched(&[(7.0, "ON")], part(0.0, 5.0)), []);
}

#[test]
fn a_table_may_be_laid_out_in_many_ways() {
    let rows = CSV.split_once('\n').unwrap().1;
    let backwards: String = rows.lines().rev().map(|row| format!("{row}\n")).collect();
    for text in [
        rows.to_owned(),
        format!("Flight 3\n\nT,Node ID,pos_x,\"y (m)\",alt_m\n{backwards}\n,,,,\n"),
        format!("# time,node,x,y,z\n{rows}"),
        format!("sep=;\n{}", CSV.replace(',', ";").replace('.', ",")),
        CSV.replace(',', "\t"),
        CSV.replace(',', "   "),
        CSV.replace(',', " , "),
        CSV.repeat(2),
        ",z,y,x [m],id,time (ms),note\n0,0,0,0,car,0,\"a,b\"\n1,0,0,500.5,bus,2000,\n\
         2,0,80,500.5,bus,6000,\n3,400,0,300,car,10000,\n"
            .to_owned(),
    ] {
        assert_is_the_pair(&read(&text), 0.0, &text);
    }
}

#[test]
fn bonnmotion_in_three_dimensions_needs_no_header_if_its_numbers_show_it() {
    assert_is_the_pair(&read(&BONN[4..]), 0.0, BONN);
    let flat = read("0.0 1 2 10.0 21 2\n0.0 5 5\n");
    assert_eq!(
        flat.nodes()[0].course.position(5.0),
        Vector::new(11.0, 2.0, 0.0)
    );
    assert_eq!(
        flat.nodes()[1].course.position(5.0),
        Vector::new(5.0, 5.0, 0.0)
    );
}

#[test]
fn a_format_that_is_not_read_is_named_with_its_remedy() {
    let degrees = |x, speed| format!("<vehicle id='a' x='{x}' y='52.5' speed='{speed}'/>");
    let geographic = format!(
        "<fcd-export><timestep time='0'>{}</timestep><timestep time='1'>{}</timestep></fcd-export>",
        degrees(13.4, 0),
        degrees(13.4002, 14)
    );
    #[rustfmt::skip]
    let files: [(&[u8], &str, &str); 17] = [
        (b"<?xml version='1.0'?>\n<gpx version='1.1'><trk/></gpx>", "GPX", "cs2cs"),
        (b"<kml:kml xmlns:kml='k'/>", "KML", "cs2cs"),
        (b"<!-- generated -->\n<net version='1.9'>", "SUMO network", "--fcd-output"),
        (b"<routes></routes>", "route file", "--fcd-output"),
        (geographic.as_bytes(), "geographic FCD", "without --fcd-output.geo"),
        (b"0.0 60.0 0.0 400.0 0.0 400.0\n0.0 0 1.0 2.0\n0.0 1 3.0 4.0\n", "the ONE", "time node x y"),
        (b"PK\x03\x04\x14\0", "zip", "unzip"),
        (b"BZh91AY&SY", "bzip2", "bunzip2"),
        (b"\xfd7zXZ\0\0", "xz", "unxz"),
        (b"{\"type\": \"FeatureCollection\"}", "GeoJSON", "CSV"),
        (b"time,id,lat,lon\n0,a,52.5,13.4\n", "latitudes", "cs2cs"),
        (b"time,id,x,y\n0,a,13.4,52.5\n9,a,13.41,52.5\n", "degrees", "cs2cs"),
        (b"model=RandomWaypoint\nx=400.0\n", ".params", ".movements.gz"),
        (b"$ns_ at 0.0 \"$g(0) start\"; # SUMO-ID: 0\n", "activity file", "trace-activity"),
        (b"# set number of nodes\nset opt(nn) 3\n", "configuration", "--ns2mobility-output"),
        (b"0 0.0 1.5 2.5\n0 9.0 1.5 2.5\n", "no names", "time node x y"),
        (b"0,0.0,1.5,2.5\n0,9.0,1.5,2.5\n", "no names", "header"),
    ];
    for (bytes, name, remedy) in files {
        for message in [error(bytes), error(gzip(bytes))] {
            assert!(
                message.contains(name) && message.contains(remedy),
                "{message}"
            );
        }
    }
}

#[test]
fn damage_is_named_with_its_line() {
    let zipped = gzip(FCD);
    assert!(error(&zipped[..zipped.len() - 9]).contains("gzip data is damaged or cut short"));
    for (text, expected) in [
        (
            FCD.replace("</fcd-export>\n", ""),
            "f:8: the XML is cut short",
        ),
        (FCD.replace("x=\"180\" ", ""), "f:6: cannot understand"),
        (
            FCD.replace("6.00", "1.00"),
            "the timestep before it is at 2 s",
        ),
        (CSV.replace("\n6,1,", "\n\n6,,"), "f:5: cannot understand"),
        (CSV.replace("500.5,80", "500,5,80"), "has 6 cells, not 5"),
        (CSV.replace(",80,0", ",80"), "z is missing"),
        (CSV.replace("6,1", "#N/A,1"), "the time is not a number"),
        (String::new(), "it is empty"),
        (CSV.replace("6,1", "2,1"), "node 1 is in two places at 2 s"),
        (CSV.replace(",y", ",why"), "has no column y"),
        (CSV.replace("x,y", "x (furlongs),y"), "unit of its column"),
        (
            CSV.replace(',', ";").replace("300", "1,300"),
            "points and commas",
        ),
        (
            BONN.replace("6.0", "1.0"),
            "f:3: the time goes back from 2 to 1",
        ),
        (
            BONN.replace(" 400", ""),
            "f:2: its 7 numbers leave a waypoint unfinished",
        ),
    ] {
        let message = error(text);
        assert!(message.contains(expected), "{expected}: {message}");
    }
}

/// A road on which a vehicle enters each second and stays for ten, in each format by time.
fn road(seconds: u32) -> [String; 3] {
    let [mut ns2, mut fcd, mut csv] = ["", "<fcd-export>\n", "time,node,x,y\n"].map(String::from);
    for time in 0..seconds {
        writeln!(fcd, "<timestep time=\"{time}\">").unwrap();
        for id in time.saturating_sub(9)..=time {
            let (node, x) = (format!("$node_({id})"), 30 * (time - id));
            if id == time {
                writeln!(ns2, "{node} set X_ 0\n{node} set Y_ 0\n{node} set Z_ 0").unwrap();
            }
            writeln!(ns2, "$ns_ at {time} \"{node} setdest {x} 0 30\"").unwrap();
            writeln!(fcd, "<vehicle id=\"{id}\" x=\"{x}\" y=\"0\"/>").unwrap();
            writeln!(csv, "{time},{id},{x},0").unwrap();
        }
        fcd.push_str("</timestep>\n");
    }
    [ns2, fcd + "</fcd-export>\n", csv]
}

fn peak_bytes(text: &str, selection: &Selection) -> u64 {
    allocation_counter::measure(|| drop(select(text, selection))).bytes_max
}

#[test]
fn memory_follows_the_part_simulated_and_not_the_file() {
    let shuttle = |steps: u32| {
        let each = |step: fn(u32) -> String| String::from_iter((0..steps).map(step));
        [
            each(|time| format!("{time}.0 {} 0 ", time % 2)),
            NS2.to_owned()
                + &each(|time| format!("$ns_ at {time}.5 \"$node_(0) setdest 9 9 1\"\n")),
            each(|time| format!("{time},0,{},0\n", time % 7)),
        ]
    };
    let roads = road(1000).into_iter().zip(road(4000));
    let shuttles = shuttle(15_000).into_iter().zip(shuttle(45_000));
    for (index, (short, long)) in roads.chain(shuttles).enumerate() {
        // Only FCD tells that a vehicle has left for good before the file ends.
        let start = if matches!(index, 0 | 2) { 0.0 } else { 900.0 };
        let peaks = [(&short, start), (&long, start * 4.0)];
        let [short, long] = peaks.map(|(text, start)| peak_bytes(text, &part(start, 20.0)));
        assert!(
            long < short + short / 4,
            "{index}: {short} and {long} bytes"
        );
    }
    let fcd = &road(2000)[1];
    assert!(peak_bytes(fcd, &part(0.0, 2000.0)) > 3 * peak_bytes(fcd, &part(0.0, 20.0)));
}

#[test]
fn a_large_file_gives_only_the_nodes_that_take_part() {
    let names = |trace: Trace| Vec::from_iter(trace.nodes().iter().map(|n| n.name.clone()));
    let numbers = |range: std::ops::Range<u32>| Vec::from_iter(range.map(|n| n.to_string()));
    for text in road(900) {
        assert_eq!(names(select(&text, &part(0.0, 4.5))), numbers(0..5));
        // Vehicle 691 has its last step at 700 s, and stays for that step if it is SUMO's.
        let first = if text.starts_with("time") { 692 } else { 691 };
        assert_eq!(names(select(&text, &part(700.0, 4.5))), numbers(first..705));
    }
    for text in road(100) {
        assert_eq!(names(select(&text, &part(0.0, 4.5))), numbers(0..100));
    }
}

#[test]
fn a_line_out_of_order_at_the_end_of_a_large_file_still_counts() {
    let [ns2, _, csv] = road(400);
    let trace = select(csv + "0,399,-50,0\n", &part(0.0, 4.5));
    assert_eq!(trace.nodes().last().unwrap().name, "399");
    // No longer SUMO's layout, so every node waits at its start.
    let ns2 = ns2 + "$ns_ at 1 \"$node_(399) setdest 0 70 10\"\n";
    for start in [0.0, 3.0] {
        let trace = select(&ns2, &part(start, 4.5));
        assert_eq!(trace.nodes()[399].course.position(4.0 - start).y, 30.0);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_part_is_the_same_as_that_part_of_the_whole(
        orders in prop::collection::vec((0..40_u8, 0..99_u8, 0..9_u8), 1..12),
        sorted: bool,
        start in 0..40_u8,
    ) {
        let mut orders = orders;
        if sorted {
            orders.sort_unstable();
        }
        let line = |(time, x, speed)| format!("$ns_ at {time} \"$node_(1) setdest {x} 7 {x} {speed}\"\n");
        let text = format!("{NS2}$node_(1) set Z_ 1\n{}", String::from_iter(orders.into_iter().map(line)));
        let (whole, cut) = (read(&text), select(&text, &part(start.into(), 10.0)));
        for time in [0.0, 0.5, 3.0, 10.0] {
            let expected = whole.nodes()[1].course.position(f64::from(start) + time);
            prop_assert!((cut.nodes()[1].course.position(time) - expected).length() < 1e-9);
        }
    }

    #[test]
    fn any_damage_gives_an_error_or_sound_courses(
        text in prop::sample::select(&[CSV, BONN, NS2, FCD][..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (index, byte) in edits {
            *index.get_mut(&mut bytes) = byte;
        }
        match Trace::parse(Path::new("f"), &bytes, &part(1.0, 8.0)) {
            Err(error) => prop_assert!(error.to_string().starts_with("f:")),
            Ok(trace) => for stretches in trace.nodes().iter().map(|node| node.course.stretches()) {
                prop_assert!(stretches[0].time == 0.0 && stretches.is_sorted_by(|a, b| a.time < b.time));
                prop_assert!(stretches.iter().all(|it| (it.from + it.velocity).length().is_finite()));
            },
        }
    }
}
