//! Intervals and tests, against values from SciPy and against sums that need no beta function.

use std::f64::consts::FRAC_2_PI;

use aodv_gateway::study::stats::{Estimate, Paired, critical_t, holm};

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

/// Both tails of Student's t for whole degrees of freedom, from the series in the sine and cosine of
/// `atan(t / √degrees)`. All its terms add up to 1, and those from `degrees` on are the tails.
fn tails_by_series(t: f64, degrees: usize) -> f64 {
    let root = (degrees as f64).sqrt();
    let (sin, cos) = (t / t.hypot(root), root / t.hypot(root));
    let (mut centre, mut term) = match degrees % 2 {
        0 => (0.0, sin),
        _ => (FRAC_2_PI * t.atan2(root), FRAC_2_PI * sin * cos),
    };
    let mut tails = 0.0;
    for k in (degrees % 2..).step_by(2) {
        if k < degrees {
            centre += term;
        } else if centre < 0.999 {
            return 1.0 - centre;
        } else if term <= 1e-14 * tails {
            break;
        } else {
            tails += term;
        }
        term *= cos * cos * (k + 1) as f64 / (k + 2) as f64;
        if term < f64::MIN_POSITIVE {
            term = 0.0;
        }
    }
    tails
}

fn p_of(t: f64, seeds: usize) -> f64 {
    let paired = Paired {
        difference: Estimate::from_moments(t, (seeds as f64).sqrt(), seeds),
        relative: None,
    };
    paired.p().unwrap()
}

#[test]
fn p_values_are_right_for_every_count_of_seeds_at_small_and_large_t() {
    let near = [0.0, 1e-12, 1e-6, 1e-3, 0.1, 0.999, 1.0, 1.5, 2.0, 2.05, 2.2];
    let far = [3.0, 5.0, 9.0, 14.0, 21.0, 37.0, 100.0, 1e3, 1e6, 1e15];
    for seeds in 2..=1000 {
        for t in near.into_iter().chain(far) {
            let (found, right) = (p_of(t, seeds), tails_by_series(t, seeds - 1));
            let agrees = (found - right).abs() < 1e-9 * right + 1e-300;
            assert!(agrees, "{seeds} seeds, t {t}: {found:e}, not {right:e}");
            assert!(found > 0.0 && found == p_of(-t, seeds));
        }
    }
}

#[test]
fn intervals_are_right_for_every_count_of_seeds() {
    for seeds in (2..=1000).chain([10_000, 100_000]) {
        let estimate = Estimate::from_moments(0.0, (seeds as f64).sqrt(), seeds);
        let tails = tails_by_series(estimate.margin().unwrap(), seeds - 1);
        assert!((tails / 0.05 - 1.0).abs() < 1e-8, "{seeds} seeds: {tails}");
    }
}

#[test]
fn tiny_p_values_agree_with_scipy() {
    for (seeds, t, p) in [
        (2, 1000000000.0, 6.366197724e-10),
        (15, 2.05, 5.957939085e-02),
        (201, 17.0, 1.085740104e-40),
        (1000, 40.0, 1.242642120e-209),
    ] {
        assert!((p_of(t, seeds) / p - 1.0).abs() < 1e-8, "{seeds} seeds");
    }
}

#[test]
fn twenty_seeds_give_an_interval_and_a_test() {
    let lab = Lab::with_program(
        PAIR,
        r#"[ $routing = a ] && m=$((100 + RngRun)) || m=$((92 + 2 * RngRun)).5
        echo "{\"m\": $m}""#,
    );
    lab.study("--seeds 20").expect(0, &["110 ± 3"]);
    let row = lab.summary("b", "m");
    assert_near(&row, "p", 0.035195438);
    assert_near(&row, "difference_low", 0.23118943);
    assert_near(&row, "difference_high", 5.7688106);
}

#[test]
fn the_unit_of_a_metric_does_not_change_its_test() {
    let p = |unit: f64| {
        let pairs = [(1.0, 2.5), (2.0, 2.75), (4.0, 7.0)].map(|(a, b)| (a * unit, b * unit));
        Paired::of(&pairs).p().unwrap()
    };
    for unit in [1e-300, 1e-170, 1e170, 1e300] {
        assert!((p(unit) / p(1.0) - 1.0).abs() < 1e-12, "{unit:e}");
    }
}

#[test]
fn no_output_holds_nan_or_an_infinity() {
    const MOST: &str = "1.7976931348623157e308";
    let least = format!("-{MOST}");
    #[rustfmt::skip]
    let samples = [
        ["0", "0", "0", "0"], ["0", "0", "1", "2"], ["1", "-1", "3", "4"], ["null", "1", "2", "null"],
        ["null", "null", "1", "2"], ["1e200", "3e200", "2e200", "7e200"], [MOST; 4],
        [MOST, &least, &least, MOST], [&least, &least, MOST, MOST], [MOST, "1", "2", "3"],
        ["1e-307", "1e-307", "1", "2"], ["5e-324", "0", "1e-323", "5e-324"],
        ["1e-200", "3e-200", "2e-200", "7e-200"], ["1e289", "-1e289", "1e280", "0"],
        ["1", "1.000000001", "1", "1.000000002"], ["1e15", "1000000000000004", "1e15", "1e15"],
    ];
    for sample in samples {
        let lab = Lab::with_program(
            &format!("metrics = ['m', 'ratio']{PAIR}[metric.ratio]\npercent = true"),
            &format!(
                r#"set -- {}; [ $routing = a ] || shift 2; shift $((RngRun - 1))
                echo "{{\"m\": $1, \"ratio\": $1, \"drops\": {{\"a\": $1, \"b\": 1}}}}""#,
                sample.join(" ")
            ),
        );
        for seeds in ["--seeds 1", "--seeds 2"] {
            let ended = lab.study(seeds);
            ended.expect(0, &[]);
            let files = lab.read("out/.aodvgw-outputs");
            let bytes = |file| std::fs::read(lab.path("out").join(file)).unwrap();
            let texts = files
                .lines()
                .map(|file| String::from_utf8_lossy(&bytes(file)).into_owned());
            for text in texts.chain([ended.text]) {
                let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
                let wrong = words.find(|word| ["NaN", "inf"].contains(word));
                assert_eq!(wrong, None, "{sample:?} in {text}");
            }
        }
    }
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
