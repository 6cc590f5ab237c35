//! Figures over time, and distributions of delay.

use std::fs;

use crate::support::{Lab, Row};

const STUDY: &str =
    "program = ['sh', 'model.sh']\nseeds = 3\nseries = ['load']\ndelay-distribution = true\n";
/// The second run has no load in its second interval, and no two have the same delays.
const PROGRAM: &str = r#"
case $RngRun in
1) load='1, 1, null' delays='"delay_ms": [1, 10], "share": [0.5, 1]';;
2) load='4, null, null' delays='"delay_ms": [100], "share": [1]';;
3) load='9, 3, null' delays='"delay_ms": [1, 1000], "share": [0.25, 1]';;
*) load='0, 0, null' delays='"delay_ms": [], "share": []';;
esac
series="\"time_s\": [0, 2, 4], \"end_s\": [2, 4, 5], \"load\": [$load], \"other\": [0, 0, 0]"
echo "{\"score\": $RngRun, \"series\": {$series}, \"delay_distribution\": {$delays}}""#;
const FIGURES: [&str; 2] = ["results-series-load", "results-delay-distribution"];

/// Each row's x, n, mean and interval, to six decimals.
fn table(lab: &Lab, figure: &str) -> Vec<String> {
    let rows = lab.rows(&format!("out/figures/{figure}.csv"));
    let line = |row: &Row| {
        let number = |key| {
            row[key]
                .parse()
                .map_or("-".to_owned(), |x: f64| format!("{x:.6}"))
        };
        let numbers = ["mean", "ci_low", "ci_high"].map(number).join(" ");
        format!("{} {} {numbers}", row["x"], row["n"])
    };
    rows.iter().map(line).collect()
}

/// The intervals are those of `scipy.stats.t.interval(0.95, n - 1, mean, sem)`.
#[test]
fn means_and_intervals_are_across_seeds() {
    let lab = Lab::with_program(STUDY, PROGRAM);
    lab.study("").expect(0, &[]);
    assert_eq!(
        table(&lab, FIGURES[0]),
        [
            "1 3 4.666667 -5.372856 14.706190",
            "3 2 2.000000 -10.706205 14.706205",
            "4.5 0 - - -"
        ]
    );
    assert_eq!(
        table(&lab, FIGURES[1]),
        [
            "1 3 25.000000 -37.103443 87.103443",
            "10 3 41.666667 -87.611959 170.945292",
            "100 3 75.000000 -32.566318 182.566318",
            "1000 3 100.000000 - -",
        ]
    );
    assert!(
        lab.read("out/figures/results-series-load.svg")
            .contains("undefined are left out")
    );
    assert!(!lab.read("out/runs.csv").contains("series"));
}

#[test]
fn they_are_drawn_again_from_the_tables_alone() {
    let lab = Lab::with_program(STUDY, PROGRAM);
    lab.study("--seeds 4").expect(0, &[]);
    let drawn = |folder: &str| {
        FIGURES.map(|name| fs::read(lab.path(&format!("{folder}/figures/{name}.pdf"))).unwrap())
    };
    let first = drawn("out");
    lab.shell("mkdir kept && cp out/runs*.csv kept")
        .expect(0, &[]);
    for (line, folder) in [
        (
            "report kept/runs.csv --study study.toml --out again",
            "again",
        ),
        ("report again/runs.csv", "again"),
        ("report again/runs.csv", "again"),
        ("report out", "out"),
    ] {
        lab.run(line).expect(0, &[]);
        assert!(drawn(folder) == first, "{line}");
    }
    // As a spreadsheet saves it after sorting and a remark, where decimals have a comma.
    lab.shell("for f in kept/runs-*.csv; do { head -n 1 $f; tail -n +2 $f | tac; } | sed 's/^run/Run/; s/$/,seen/' | tr ,. ';,' >new; mv new $f; done")
        .expect(0, &[]);
    lab.run("report kept").expect(0, &[]);
    assert!(drawn("kept") == first);
    assert_eq!(lab.calls(), 4);

    assert!(!lab.run("report kept").text.contains("left out"));
    lab.shell("sed -i '2s/^/x/' kept/runs-series.csv")
        .expect(0, &[]);
    lab.run("report kept").expect(
        0,
        &["runs-series.csv: left out 1 row of runs that runs.csv lacks"],
    );

    lab.shell("rm kept/runs-series.csv; tail -n 2 kept/runs-delays.csv >new; cat new >>kept/runs-delays.csv").expect(0, &[]);
    lab.run("report kept")
        .expect(1, &["runs-delays.csv:", "twice"]);
    fs::remove_file(lab.path("kept/runs-delays.csv")).unwrap();
    lab.run("report kept --study study.toml")
        .expect(1, &["no series for 4 runs", "runs-series.csv beside it"]);
}

#[test]
fn a_series_that_is_absent_or_misshapen_is_reported() {
    Lab::with_program(&STUDY.replace("load", "lod"), PROGRAM)
        .study("")
        .expect(1, &["No run has lod in its series"]);
    Lab::with_program(STUDY, &PROGRAM.replace("4, null, null", "4"))
        .study("")
        .expect(1, &["no series for 1 run"]);
}

#[test]
fn every_column_of_the_scenarios_series_can_be_drawn() {
    let lab = Lab::new("");
    lab.run("run --routing reactive --duration 3 --nodes 3 --area 300x300 --gateways 1 --series one.csv")
        .expect(0, &[]);
    let single = lab.rows("one.csv");
    let keys = Vec::from_iter(single[0].keys().filter(|key| !key.ends_with("_s")));
    let study = format!(
        "routings = ['reactive']\nseeds = 1\nseries = {keys:?}\ndelay-distribution = true\n\
         [set]\nduration = 3\nnodes = 3\narea = '300x300'\ngateways = 1"
    );
    lab.write("study.toml", &study);
    lab.study("").expect(0, &[]);
    for key in keys {
        let drawn = lab.rows(&format!("out/figures/results-series-{key}.csv"));
        assert_eq!(drawn.len(), single.len());
        assert_ne!(&drawn[1]["y_axis"], key);
        let scale = if key == "ipdr" { 100.0 } else { 1.0 };
        let [shown, own] = [&drawn[1]["mean"], &single[1][key]].map(|x| x.parse::<f64>().unwrap());
        assert!((shown - scale * own).abs() <= 1e-5 * shown, "{key}");
    }
    let delays = lab.rows("out/figures/results-delay-distribution.csv");
    assert_eq!(delays.last().unwrap()["mean"], "100");

    for (wrong, advice) in [
        ("g1_kbps", "no run has the gateway g1"),
        ("g0_kbs", "did you mean g0_kbps?"),
    ] {
        lab.write("study.toml", study.replace("g0_kbps", wrong));
        lab.study("").expect(1, &["study.toml:3: series", advice]);
    }
}

#[test]
fn a_range_for_the_mean_delay_leaves_its_distribution_alone() {
    let figure = "[figure]\nmetric = 'delay_ms'\ny-range = [0, 5]";
    let study = format!("{STUDY}metrics = ['delay_ms']\n{figure}");
    let lab = Lab::with_program(&study, &PROGRAM.replace("score", "delay_ms"));
    let ended = lab.study("");
    assert!(
        ended.status == Some(0) && !ended.text.contains("y-range"),
        "{}",
        ended.text
    );
    lab.write("study.toml", study + "\nkind = 'delay-distribution'");
    lab.study("").expect(
        0,
        &["results-delay-distribution has means outside its y-range"],
    );
}
