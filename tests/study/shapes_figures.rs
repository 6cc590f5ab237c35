//! `[[figure]]`, and the data beside a figure.

use crate::support::{Lab, OWN, Row, SCORE, assert_contains};

fn lab(figure: &str) -> Lab {
    let study = OWN.replace("[1, 2]", "[1, 2, 3]");
    Lab::with_program(&format!("metrics = ['score']{study}{figure}"), SCORE)
}

#[test]
fn a_figures_data_are_those_of_the_summary_in_the_unit_shown() {
    let lab = lab(
        "[metric.score]\npercent = true\n[[published]]\nsource = 'P'\nvalues = [{ x = 2, score = 0.5 }]",
    );
    lab.study("").expect(0, &[]);
    let (rows, summary) = (
        lab.rows("out/figures/x-score.csv"),
        lab.rows("out/summary.csv"),
    );
    assert_eq!((rows.len(), summary.len()), (9, 6));
    for whole in &summary {
        let same = |row: &&Row| {
            ["routing", "x", "n"]
                .iter()
                .all(|key| row[*key] == whole[*key])
        };
        let row = rows.iter().find(same).unwrap();
        for key in ["mean", "ci_low", "ci_high"] {
            let [shown, ratio] = [row, whole].map(|row| row[key].parse::<f64>().unwrap());
            assert!((shown - 100.0 * ratio).abs() < 1e-9, "{row:?}");
        }
    }
    assert_contains(
        &lab.read("out/figures/x-score.csv"),
        &["\n,published,2,,50,,,x,score (%)\n"],
    );
}

#[test]
fn a_study_chooses_the_routings_the_size_and_the_ranges() {
    let lab = lab("[[figure]]\nwidth = '5in'\nheight = '2in'\n\
         [[figure]]\nmetric = 'score'\nsweep = 'x'\nroutings = ['B']\nheight = '3in'\n\
         x-range = [2, 'auto']\ny-range = [-100, 300]");
    assert!(!lab.study("").text.contains("Warning"));
    lab.shell("pdfinfo out/figures/x-score.pdf")
        .expect(0, &["360 x 216 pts"]);
    let words =
        lab.shell("pdftotext out/figures/x-score.pdf - | xargs -n 1 | LC_ALL=C sort | xargs");
    assert_eq!(
        words.text.trim(),
        "0 100 150 2 200 250 3 300 50 b score x −100 −50"
    );
    let rows = lab.rows("out/figures/x-score.csv");
    let shown = Vec::from_iter(
        rows.iter()
            .map(|row| format!("{}{}", row["routing"], row["x"])),
    );
    assert_eq!(shown, ["b2", "b3"]);
}

#[test]
fn a_line_that_leaves_the_axis_keeps_its_slope_and_is_reported() {
    let lab = lab("[figure]\nroutings = ['a']\ny-range = [0, 26.5]");
    lab.study("")
        .expect(0, &["figures/x-score has means outside its y-range"]);
    let svg = lab.read("out/figures/x-score.svg");
    let line = svg
        .lines()
        .find(|line| line.contains("stroke-width=\"9\""))
        .unwrap();
    let numbers = line.split("points=").nth(1).unwrap().split(['"', ',', ' ']);
    let numbers: Vec<f64> = numbers.filter_map(|number| number.parse().ok()).collect();
    // The means are 11.5, 21.5 and 31.5, so it ends half way from the second to the third.
    let [x0, y0, x1, y1, x2, y2] = numbers[..] else {
        panic!("{line}")
    };
    assert!((x2 - x1 - (x1 - x0) / 2.0).abs() <= 2.0, "{line}");
    assert!((y2 - y1 - (y1 - y0) / 2.0).abs() <= 2.0, "{line}");
}

#[test]
fn a_mistake_in_a_figure_is_found_before_any_run() {
    for (line, advice) in [
        ("metric = 'scor'", "did you mean score?"),
        ("sweep = 'y'", "there is no sweep \"y\""),
        ("kind = 'series'", "without the key series"),
        ("routings = ['c']", "allowed: a, b"),
        ("series = ['a']", "chosen by routings"),
        ("width = 8", "such as \"8.5cm\""),
        ("height = '1mm'", "from 4 to 100 cm"),
        ("y-range = [5, 1]", "a lower and a higher"),
        ("x-range = 5", "a lower and a higher"),
        ("yrange = [0, 1]", "did you mean y-range?"),
    ] {
        let lab = lab(&format!("[[figure]]\n{line}"));
        lab.study("").expect(1, &["study.toml:9: ", advice]);
        assert_eq!(lab.calls(), 0);
    }
}

#[test]
fn an_axis_has_every_round_value_up_to_its_ends() {
    let lab = lab("");
    lab.study("").expect(0, &[]);
    for (range, ticks) in [
        ("98.99, 100.06", "99.0 99.2 99.4 99.6 99.8 100.0"),
        ("-0.1, 0.7", "−0.1 0.0 0.1 0.2 0.3 0.4 0.5 0.6 0.7"),
        (
            "1e-20, 4e-20",
            "1.00e-20 1.50e-20 2.00e-20 2.50e-20 3.00e-20 3.50e-20 4.00e-20",
        ),
    ] {
        let study = OWN.replace("[1, 2]", "[1, 2, 3]");
        lab.write(
            "other.toml",
            format!("{study}[figure]\ny-range = [{range}]"),
        );
        lab.run("report out --study other.toml").expect(0, &[]);
        let svg = lab.read("out/figures/x-score.svg");
        let lines = Vec::from_iter(svg.lines());
        let beside = lines
            .windows(2)
            .filter(|two| two[0].contains("anchor=\"end\""));
        assert_eq!(Vec::from_iter(beside.map(|two| two[1])).join(" "), ticks);
    }
}
