//! Results that a release wrote open in every later one. `format-1` may never be changed.

use std::process::Command;

use crate::support::{Ended, Lab};

fn stored() -> Lab {
    let lab = Lab::new("");
    let mut copy = Command::new("cp");
    copy.arg("-R")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/study/format-1"))
        .arg(lab.path("out"));
    Ended::of(copy).expect(0, &[]);
    lab
}

#[test]
fn a_store_of_format_1_opens_whole() {
    let lab = stored();
    let table = lab.rows("out/runs.csv");
    lab.run("report out").expect(0, &["reactive"]);
    assert_eq!(lab.rows("out/runs.csv"), table);
}

#[test]
fn its_runs_are_recognised_by_the_same_study() {
    stored()
        .run("study out/store/study.toml --out out --other-builds reuse")
        .expect(0, &["2 stored, 0 to do"]);
}

#[test]
fn the_channel_is_no_part_of_a_runs_name() {
    let lab = stored();
    let study = lab.read("out/store/study.toml");
    lab.write("all.toml", study.replace("[set]", "[set]\nchannel = 'all'"));
    assert_ne!(lab.read("all.toml"), study);
    lab.run("study all.toml --out out --other-builds reuse")
        .expect(0, &["2 stored, 0 to do"]);
}

#[test]
fn a_table_of_format_1_opens_whole() {
    let lab = stored();
    lab.run("report out/runs.csv --out again").expect(0, &[]);
    assert_eq!(lab.rows("again/runs.csv"), lab.rows("out/runs.csv"));
}

#[test]
fn a_later_format_is_refused() {
    let lab = stored();
    lab.write("out/store/format", "2\n");
    lab.run("report out").expect(1, &["use a newer release"]);
}

#[test]
fn a_store_opens_though_its_study_names_a_cause_that_does_not_exist() {
    let lab = stored();
    let study = lab.read("out/store/study.toml");
    lab.write(
        "out/store/study.toml",
        format!("metrics = ['drops.tll']\n{study}"),
    );
    lab.run("report out --metrics ipdr").expect(0, &["98.7"]);
}
