//! `--mobility FILE`.

use std::fs::{self, File};
use std::path::Path;

use aodv_gateway::mobility::{MAX_FILE_BYTES, Movement, Point, Track};
use proptest::prelude::*;

use crate::support::{command, refusal, run};

const CLEAN: &str = r#"$node_(0) set X_ 100.0
$node_(0) set Y_ 400.0
$node_(0) set Z_ 0.0
$node_(1) set X_ 300.0
$node_(1) set Y_ 500.0
$ns_ at 1.0 "$node_(0) setdest 400.0 800.0 100.0"
$ns_ at 2.0 "$node_(1) setdest 300.0 100.0 50.0"
$ns_ at 4.0 "$node_(1) setdest 900.0 400.0 200.0"
"#;

fn tracks(bytes: impl AsRef<[u8]>) -> Vec<Track> {
    Movement::parse(Path::new("f"), bytes.as_ref())
        .unwrap()
        .tracks()
        .to_vec()
}

fn error(text: &str) -> String {
    Movement::parse(Path::new("f"), text.as_bytes())
        .unwrap_err()
        .to_string()
}

fn at(track: &Track, time: f64) -> (f64, f64) {
    let Point { x, y } = track.position(time);
    (x, y)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn nodes_travel_arrive_and_turn_on_the_way() {
    let [first, second] = &tracks(CLEAN)[..] else {
        panic!()
    };
    assert_eq!(
        [0.5, 2.0, 6.0, 99.0].map(|time| at(first, time)),
        [
            (100.0, 400.0),
            (160.0, 480.0),
            (400.0, 800.0),
            (400.0, 800.0)
        ]
    );
    assert_eq!(
        [4.0, 5.0, 10.0, 11.0].map(|time| at(second, time)),
        [
            (300.0, 400.0),
            (500.0, 400.0),
            (900.0, 400.0),
            (900.0, 400.0)
        ]
    );
}

#[test]
fn a_timed_set_is_a_jump_at_that_time_only() {
    let first = &tracks(format!("{CLEAN}$ns_ at 2 \"$node_(0) set X_ 7\"\n"))[0];
    assert_eq!(
        [0.0, 2.0, 9.0].map(|time| at(first, time)),
        [(100.0, 400.0), (7.0, 480.0), (7.0, 480.0)]
    );
}

#[test]
fn speed_zero_and_the_present_position_both_stop_a_node() {
    for order in ["setdest 0 0 0", "setdest 160 480 5", "setdest 160 480 0"] {
        let first = &tracks(format!("{CLEAN}$ns_ at 2 \"$node_(0) {order}\"\n"))[0];
        assert_eq!(at(first, 9.0), (160.0, 480.0), "{order}");
    }
}

#[test]
fn every_way_of_writing_it_gives_the_same_tracks() {
    let god = "#\n# nodes: 2, \"pause\n\nset god_ [God instance]\n$god_ set-dist 0 1 16777215\n$ns_ at 3.1 \"$god_ set-dist 0 1 2\"\n";
    let texts = [
        format!("{god}{CLEAN}{god}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ";\n"),
        CLEAN.replace('\n', " ;# a note\n"),
        CLEAN.replace('\n', "; "),
        CLEAN.replace("0\"", "0;\""),
        CLEAN.replace(' ', "  "),
        CLEAN.replace(' ', "\t").replace('\n', " \n  "),
        CLEAN.replace("100.0", "1.0E2").replace("50.0", "+5e+1"),
        CLEAN.trim_end().to_owned(),
        CLEAN.lines().rev().collect::<Vec<_>>().join("\n"),
        CLEAN
            .replace("$node_(0)", "$mobile9")
            .replace("$node_(1)", "$mobile10"),
        CLEAN.replace("$ns_", "$ns").replace("\"$", "\"\\$"),
        CLEAN.replace("\"$", "{$").replace('"', "}"),
        CLEAN.replace(
            "$node_(1) set X_ 300.0",
            "$ns_ at 0 \"$node_(1) set X_ 300\"",
        ),
        format!("\u{feff}{CLEAN}"),
    ];
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        [b"# K\xf6rner\n", CLEAN.as_bytes()].concat(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(
            tracks(&bytes),
            tracks(CLEAN),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_line_that_cannot_be_understood_is_named() {
    for (line, problem) in [
        ("hello", "expected"),
        ("$node_(0) set X_ 1,5", "decimal point"),
        ("$node_(0) set X_", "missing"),
        ("$node_(0) set X_ 1 2", "expected"),
        ("$node_(0) set X_ nan", "finite"),
        ("$node_(0) switch UP", "ON or OFF"),
        ("$node_($i) set X_ 1", "number"),
        ("$gateway0 set X_ 1", "mobile nodes only"),
        ("$ns_ at -1 \"$node_(0) setdest 1 1 1\"", "time is negative"),
        (
            "$ns_ at 1 \"$node_(0) setdest 1 1 -1\"",
            "speed is negative",
        ),
        (
            "$ns_ at 1 \"$node_(0) setdest 1 1 1 1 1\"",
            "perhaps z, and a speed",
        ),
        ("$ns_ at 1 \"$node_(0) setdest 1 1 1", "quotes"),
        (
            "$ns_ at 1 \"$god_ set-dist 0 1 2; $node_(0) setdest 1 1 1\"",
            "one command",
        ),
        (
            "$ns_ at 1 \"$node_(2) setdest 1 1 1\"",
            "$node_(2) has no position",
        ),
        ("$node_(2) set X_ 1", "set Y_"),
        (
            "$node_(3) set X_ 1; $node_(3) set Y_ 1",
            "node 2 has no position",
        ),
    ] {
        let message = error(&format!("{CLEAN}{line}\n").replace('\n', "\r\n"));
        assert!(
            message.starts_with("f:9: ") && message.contains(problem),
            "{line}: {message}"
        );
    }
    assert!(error("# nothing\n").contains("places no node"));
}

#[test]
fn a_file_gives_the_same_run_as_the_same_moves_in_parameters() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("moves.tcl");
    fs::write(&path, utf16(CLEAN, u16::to_le_bytes)).unwrap();
    let mut from_file = run(&format!("--duration 10 --mobility {}", path.display()));
    let scripted = run(
        "--duration 10 --positions 100,400;300,500 --moves n0@1:400,800,100;n1@2:300,100,50;n1@4:900,400,200",
    );
    assert_eq!(from_file.parameters["nodes"], 2);
    assert!(from_file.handoffs >= Some(2), "{from_file}");
    from_file.parameters.clone_from(&scripted.parameters);
    assert_eq!(from_file, scripted);
}

#[test]
fn a_wrong_count_a_missing_file_and_a_binary_one_stop_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my moves.tcl");
    let refused = |line: &str, expected: &str| {
        let mut command = command(line);
        command.arg("--mobility").arg(&path);
        let message = refusal(command);
        assert!(
            message.contains(&format!("my moves.tcl{expected}")),
            "{message}"
        );
    };
    refused("", ": No such file");
    fs::write(&path, CLEAN).unwrap();
    refused("--nodes 1", ":4: $node_(1) is one node too many");
    refused(
        "--nodes 3",
        ":8: the file ends too soon: it has 2 nodes and the run has 3",
    );
    File::create(&path)
        .unwrap()
        .set_len(MAX_FILE_BYTES + 1)
        .unwrap();
    refused("", ": this is not a text file");
    let whole = Movement::load(&path).unwrap_err().to_string();
    assert!(
        whole.ends_with(": larger than the limit of 1 GiB"),
        "{whole}"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damage_gives_an_error_or_sound_tracks(edits in prop::collection::vec((0..CLEAN.len(), any::<u8>()), 1..4)) {
        let mut bytes = CLEAN.as_bytes().to_vec();
        for (index, byte) in edits {
            bytes[index] = byte;
        }
        match Movement::parse(Path::new("f"), &bytes) {
            Err(error) => prop_assert!(error.to_string().starts_with("f:")),
            Ok(movement) => for legs in movement.tracks().iter().map(Track::legs) {
                prop_assert!(legs[0].time == 0.0 && legs.is_sorted_by(|a, b| a.time < b.time));
                prop_assert!(legs.iter().all(|leg| (leg.from.x + leg.from.y + leg.velocity.x + leg.velocity.y).is_finite()));
            },
        }
    }
}
