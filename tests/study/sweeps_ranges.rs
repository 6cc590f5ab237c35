//! Ranges in place of lists.

use crate::support::{Ended, Lab, OWN, SMALL};

fn plan(values: &str) -> Ended {
    let lab = Lab::with_program(&OWN.replace("[1, 2]", values), "");
    lab.study("--dry-run --seeds 1 --only routing=a")
}

#[test]
fn a_range_gives_the_values_that_one_would_type() {
    #[rustfmt::skip]
    let ranges = [
        ("{ from = 10, to = 30, step = 10 }", "10 20 30"),
        ("{ from = 1, to = 3 }", "1 2 3"),
        ("{ from = 5, to = 5 }", "5"),
        ("{ from = 0.1, to = 0.8, step = 0.1 }", "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8"),
        ("{ from = 0.3, to = -0.2, step = -0.1 }", "0.3 0.2 0.1 0 -0.1 -0.2"),
        ("{ from = 1e-7, to = 3e-7, step = 1e-7 }", "0.0000001 0.0000002 0.0000003"),
        ("{ from = 0.001, to = 10, times = 10 }", "0.001 0.01 0.1 1 10"),
        ("{ from = 1, to = 1.331, times = 1.1 }", "1 1.1 1.21 1.331"),
        ("{ from = 8, to = 1, times = 0.5 }", "8 4 2 1"),
        ("{ from = '-3dBm', to = '3 dBm', step = '3dBm' }", "-3dBm 0dBm 3dBm"),
        ("{ from = '1min', to = '2min', step = '20s' }", "60s 80s 100s 120s"),
        ("{ from = '500kbps', to = '2Mbps', times = 2 }", "500kbps 1000kbps 2000kbps"),
        ("[2, { from = 5, to = 15, step = 5 }, 30]", "2 5 10 15 30"),
    ];
    for (range, values) in ranges {
        let text = plan(range).text;
        let found = text.split(' ').filter_map(|word| word.strip_prefix("--x="));
        assert_eq!(Vec::from_iter(found).join(" "), values, "{range}: {text}");
    }
}

#[test]
fn a_range_that_is_in_doubt_is_refused() {
    #[rustfmt::skip]
    let mistakes = [
        ("{ from = 10, to = 30, step = 7 }", "passes over 30; end it at 24 or 31"),
        ("{ from = 30, to = 10, step = 5 }", "goes from 30 to 35, and never comes to 10"),
        ("{ from = 1, to = 2, step = 0 }", "never comes to 2"),
        ("{ from = 0, to = 8, times = 2 }", "never comes to 8"),
        ("{ from = 1, to = 8, times = -2 }", "times above 0"),
        ("{ from = 1, to = 8, step = 1, times = 2 }", "not both"),
        ("{ from = 0.5, to = 2 }", "needs a step"),
        ("{ from = 1, to = 1e9 }", "more than 10000 values"),
        ("{ from = 1, to = 2, step = 1e-20 }", "more than 14 digits"),
        ("{ from = 1, to = '5s', step = 1 }", "a unit on all"),
        ("{ from = '1s', to = '5m', step = '1s' }", "m is metres"),
        ("{ from = '0,5', to = 2, step = 0.5 }", "comma"),
        ("{ from = 1, to = 3, stepp = 1 }", "did you mean step?"),
        ("{ from = 1 }", "needs the key to"),
        ("[2, { from = 1, to = 3 }]", "2 is listed twice"),
        ("'1..3'", "a range such as { from"),
    ];
    for (range, advice) in mistakes {
        plan(range).expect(1, &["study.toml:7: ", advice]);
    }
}

#[test]
fn a_range_and_its_list_are_the_same_runs() {
    let lab = Lab::new(SMALL.replace("nodes = [2, 3]", "speed = [0.1, 0.2, 0.3]"));
    let listed = lab.study("--dry-run");
    listed.expect(0, &["12 runs"]);
    let ranged = SMALL.replace(
        "nodes = [2, 3]",
        "speed = { from = 0.1, to = 0.3, step = 0.1 }",
    );
    lab.write(
        "study.toml",
        ranged.replace("seeds = 2", "seeds = { from = 1, to = 2 }"),
    );
    assert_eq!(lab.study("--dry-run").text, listed.text);
}
