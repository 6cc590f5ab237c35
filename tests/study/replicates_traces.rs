//! A list of traces in place of seeds.

use crate::support::{Lab, assert_contains};

const STUDY: &str = r#"
traces = ["one.csv", "two cars.csv", "three.csv"]
routings = ["reactive", "interactive"]
baseline = "reactive"
metrics = ["generated", "delay_ms"]
[set]
duration = 2
traffic-spread = 0
"#;

fn cars(count: u32) -> String {
    let rows = |car| format!("0,{car},{0},0\n9,{car},{0},90\n", car * 50);
    (0..count).map(rows).collect()
}

fn lab(study: &str) -> Lab {
    let lab = Lab::new(study);
    for (count, name) in (1..).zip(["one.csv", "two cars.csv", "three.csv", "four.csv"]) {
        lab.write(name, cars(count));
    }
    lab
}

#[test]
fn each_routing_runs_each_trace_and_they_are_paired() {
    let lab = lab(STUDY);
    lab.study("").expect(0, &["6 runs: 0 stored"]);
    let rows = lab.rows("out/runs.csv");
    let cells = rows
        .iter()
        .map(|row| ["seed", "trace", "generated"].map(|key| &*row[key]));
    let one_routing = [
        ["1", "one.csv", "15"],
        ["2", "two cars.csv", "30"],
        ["3", "three.csv", "45"],
    ];
    assert_eq!(Vec::from_iter(cells), one_routing.repeat(2));
    let summary = lab.summary("interactive", "generated");
    let figures = ["n", "mean", "sd", "pairs", "difference"].map(|key| &*summary[key]);
    assert_eq!(figures, ["3", "30", "15", "3", "0"]);
    assert_contains(
        &lab.read("out/report.html"),
        &["3 traces", "seed 2: <code>two cars.csv"],
    );

    lab.run("report out --out stored").expect(0, &[]);
    lab.run("report out/runs.csv --study study.toml --out again")
        .expect(0, &[]);
    for name in ["runs.csv", "summary.csv", "report.html"] {
        for folder in ["stored", "again"] {
            assert_eq!(
                lab.read(&format!("{folder}/{name}")),
                lab.read(&format!("out/{name}"))
            );
        }
    }
    lab.write(
        "mixed.csv",
        lab.read("out/runs.csv").replacen("one.csv", "four.csv", 1),
    );
    lab.run("report mixed.csv --out mixed")
        .expect(1, &["an earlier row runs seed 1"]);

    lab.study("--seeds 2-3 --dry-run")
        .expect(0, &["4 stored, 0 to do"]);
    lab.write(
        "study.toml",
        STUDY.replace("\"three.csv\"", "\"three.csv\", \"four.csv\""),
    );
    lab.study("--dry-run").expect(0, &["6 stored, 2 to do"]);
    lab.write("one.csv", cars(5));
    lab.study("--dry-run").expect(0, &["4 stored, 4 to do"]);
}

#[test]
fn a_trace_that_ends_early_or_stays_far_from_the_gateways_is_pointed_out() {
    let lab = lab(&format!("{STUDY}gateway-positions = [[0, 0]]"));
    lab.write("three.csv", "0,far,900,0\n1,far,900,9\n");
    let told = "2 runs ended with a warning";
    let early = "warning: with three.csv: the last node of the mobility file leaves at 1 s";
    lab.study("").expect(0, &[early, told, "reactive, seed 3"]);
    lab.run("report out/runs.csv --out again")
        .expect(0, &[told]);
}

#[test]
fn a_program_of_the_users_is_given_each_trace() {
    let study = "program = ['sh', 'model.sh']\ntraces = ['a', 'b']\n[sweep]\ntrace = [7]";
    let lab = Lab::with_program(study, r#"echo "{\"score\": $(cat "$mobility")}""#);
    lab.write("a", "10");
    lab.write("b", "20");
    lab.study("").expect(0, &[]);
    assert_eq!(lab.summary("program", "score")["mean"], "15");
    lab.run("report out/runs.csv --out again").expect(0, &[]);
    assert_eq!(lab.read("again/runs.csv"), lab.read("out/runs.csv"));
}

#[test]
fn no_trace_counts_twice_and_each_is_checked_before_any_run() {
    for (right, wrong, options, expected) in [
        (
            "three",
            "one",
            "",
            "one.csv and one.csv have the same contents",
        ),
        ("", "", "--seeds 4", "seeds 1 and 4 would both run one.csv"),
        ("[set]", "seeds = 1\n[set]", "", "give 3 or leave this out"),
        (
            "[set]",
            "[set]\nmobility = 'four.csv'",
            "",
            "the traces on line 2",
        ),
        ("three.csv", "five.csv", "", "five.csv"),
        ("three.csv", "study.toml", "", "study.toml:2"),
    ] {
        let lab = lab(&STUDY.replacen(right, wrong, 1));
        lab.study(options).expect(1, &[expected]);
        assert!(!lab.path("out").exists());
    }
}
