//! Intervals and tests, against values from SciPy.

use aodv_gateway::study::stats::{critical_t, holm};

use crate::support::{Lab, Row, assert_contains};

const PAIR: &str = r#"
program = ["sh", "model.sh"]
routings = ["a", "b"]
baseline = "a"
seeds = 10
"#;

#[track_caller]
fn assert_near(row: &Row, column: &str, expected: f64) {
    let found: f64 = row[column].parse().unwrap();
    assert!((found / expected - 1.0).abs() < 1e-6, "{column}: {found}");
}

#[test]
fn the_paired_test_agrees_with_scipy() {
    let lab = Lab::with_program(
        PAIR,
        r#"case $routing in
            a) set -- 61.2 58.4 63.9 57.1 60.3 55.8 64.4 59.0 62.7 56.6 ;;
            b) set -- 64.0 63.1 66.2 62.5 63.8 61.9 67.0 64.4 65.1 62.3 ;;
        esac
        shift $((RngRun - 1))
        echo "{\"score\": $1}""#,
    );
    lab.study("").expect(0, &[]);
    let row = lab.summary("b", "score");
    assert_eq!((&*row["n"], &*row["pairs"]), ("10", "10"));
    assert_near(&row, "mean", 64.03);
    assert_near(&row, "difference", 4.09);
    assert_near(&row, "t", 8.522272);
    assert_near(&row, "p", 1.330916e-5);
    assert_near(&row, "difference_low", 3.004348);
    assert_near(&row, "difference_high", 5.175652);
    let sd: f64 = row["sd"].parse().unwrap();
    assert_near(&row, "ci_high", 64.03 + 2.262157 * sd / 10_f64.sqrt());
}

#[test]
fn critical_values_agree_with_scipy() {
    assert!((critical_t(9) - 2.262157).abs() < 1e-6);
    assert!((critical_t(2) - 4.302653).abs() < 1e-6);
}

#[test]
fn holm_steps_down_and_counts_untested_comparisons() {
    let adjusted = holm(&[Some(0.25), Some(0.015625), None, Some(0.1875)]);
    assert_eq!(adjusted, [Some(0.5625), Some(0.0625), None, Some(0.5625)]);
}

#[test]
fn one_seed_has_no_interval_and_no_test() {
    let lab = Lab::with_program(PAIR, r#"echo '{"score": 5}'"#);
    lab.study("--seeds 1").expect(0, &[]);
    let row = lab.summary("b", "score");
    assert_eq!(row["note"], "one seed; one pair");
    assert_eq!((&*row["mean"], &*row["ci_low"], &*row["p"]), ("5", "", ""));
}

#[test]
fn no_variance_is_not_a_perfect_result() {
    let lab = Lab::with_program(
        PAIR,
        r#"[ $routing = a ] && echo '{"score": 0.1}' || echo '{"score": 0.3}'"#,
    );
    lab.study("").expect(0, &["Does the program use --RngRun?"]);
    let row = lab.summary("b", "score");
    assert_eq!(row["note"], "no variance; no variance in the differences");
    assert_eq!((&*row["t"], &*row["p"]), ("", ""));
}

#[test]
fn a_run_that_delivered_nothing_has_no_delay() {
    let lab = Lab::new(
        r#"
        routings = ["reactive"]
        seeds = 2
        [set]
        duration = 3
        speed = 0
        positions = "900,900"
        gateway-positions = "0,0"
        "#,
    );
    lab.study("")
        .expect(0, &["delay_ms is undefined in 2 runs"]);
    assert_eq!(lab.summary("reactive", "ipdr")["mean"], "0");
    let delay = lab.summary("reactive", "delay_ms");
    assert_eq!((&*delay["mean"], &*delay["note"]), ("", "undefined"));
    assert_contains(&lab.read("out/report.html"), &["undefined"]);
    for file in ["runs.csv", "summary.csv", "report.html"] {
        assert!(!lab.read(&format!("out/{file}")).contains("NaN"), "{file}");
    }
}

#[test]
fn a_programs_nan_loses_none_of_its_other_results() {
    let lab = Lab::with_program(PAIR, r#"echo "{\"delay\": -nan, \"sent\": $RngRun}""#);
    lab.study("").expect(0, &["delay is undefined in 20 runs"]);
    assert_eq!(lab.summary("a", "sent")["mean"], "5.5");
}
