//! Tables, figures and the report.

use std::fs;

use crate::support::{Lab, OWN, SCORE, assert_contains};

const OUTPUTS: [&str; 5] = [
    "summary.csv",
    "report.html",
    "figures/x-score.svg",
    "tables/x.tex",
    "tables/x-score.tests.tex",
];

fn outputs(lab: &Lab, folder: &str) -> [String; 5] {
    OUTPUTS.map(|name| lab.read(&format!("{folder}/{name}")))
}

#[test]
fn the_report_is_rebuilt_from_the_store_or_from_the_table_alone() {
    let lab = Lab::with_program(OWN, SCORE);
    lab.study("").expect(0, &[]);
    let first = outputs(&lab, "out");
    fs::remove_file(lab.path("out/report.html")).unwrap();
    lab.run("report out").expect(0, &[]);
    assert_eq!(outputs(&lab, "out"), first);

    lab.write("kept.csv", lab.read("out/runs.csv"));
    lab.run("report kept.csv --study study.toml --out again")
        .expect(0, &[]);
    assert_eq!(outputs(&lab, "again"), first);
    assert_eq!(lab.calls(), 8);
}

#[test]
fn units_and_published_values_are_shown() {
    let study = format!(
        r#"metrics = ["score"]
        {OWN}
        [metric.score]
        label = "Goodput"
        unit = "kb/s"
        [[published]]
        source = "An earlier paper"
        routing = "a"
        values = [{{ x = 1, score = 17.25 }}]"#
    );
    let lab = Lab::with_program(&study, SCORE);
    lab.study("").expect(0, &["Goodput (kb/s)"]);
    assert_eq!(lab.summary("a", "score")["published"], "17.25");
    assert_contains(
        &lab.read("out/figures/x-score.svg"),
        &["Goodput (kb/s)", "published"],
    );
    assert_contains(&lab.read("out/report.html"), &["An earlier paper"]);
}

#[test]
fn titles_and_labels_stay_text() {
    let label = r"=1+1 <b>&$(touch x)\input{y}%";
    let study = OWN.replace("\"b\"]", &format!("'{label}']"));
    let study = format!("title = '{label}'\n{study}title = '{label}'\nx-label = '{label}'\n");
    let lab = Lab::with_program(&study, SCORE);
    lab.study("").expect(0, &[]);
    let [summary, page, figure, table, _] = outputs(&lab, "out");
    assert_contains(&summary, &[&format!(",'{label},")]);
    for markup in [page, figure] {
        assert_contains(&markup, &["&lt;b&gt;&amp;$(touch x)"]);
        assert!(!markup.contains("<b>"));
    }
    assert_contains(&table, &[r"\&\$(touch x)\textbackslash{}input\{y\}\%"]);
    assert!(!lab.path("x").exists());

    lab.run("report out/runs.csv --out again")
        .expect(0, &[label]);
}

#[test]
fn figures_of_an_earlier_study_do_not_linger() {
    let lab = Lab::with_program(OWN, SCORE);
    lab.study("").expect(0, &[]);
    lab.write("out/figures/mine.svg", "");
    lab.write("study.toml", format!("{OWN}name = \"load\"\n"));
    lab.study("").expect(0, &["8 stored"]);
    let exists = |name: &str| lab.path("out/figures").join(name).exists();
    assert!(exists("load-score.svg") && exists("mine.svg") && !exists("x-score.svg"));
}

#[test]
fn tables_compile_whatever_their_labels_hold() {
    // Latin, Greek, Cyrillic, punctuation, arrows and mathematics, then some of the rest.
    let blocks = ('!'..='\u{52f}').chain('\u{1e00}'..='\u{22ff}');
    let letters: Vec<_> = blocks.chain("字한🙂\u{fb01}\u{feff}".chars()).collect();
    let label = |letters: &[char]| {
        let escaped = letters.iter().map(|c| format!("\\U{:08x}", u32::from(*c)));
        format!(
            "{{ label = \"{}.\", x = {} }},",
            String::from_iter(escaped),
            u32::from(letters[0])
        )
    };
    let points: String = letters.chunks(60).map(label).collect();
    let study = OWN.replace("\"b\"]", "\"α ≤ 0.5 µs²\"]");
    let lab = Lab::with_program(
        &study.replace("x = [1, 2]", &format!("points = [{points}]")),
        SCORE,
    );
    lab.study("--seeds 1").expect(0, &[]);
    assert_contains(
        &lab.read("out/tables/label.tex"),
        &[r"$\alpha$ $\leq$ 0.5 $\mu$s$^2$"],
    );
    lab.write(
        "paper.tex",
        r"\documentclass{article}\begin{document}
        \input{out/tables/label.tex}\par\input{out/tables/label-score.tests.tex}
        \end{document}",
    );
    let compile = "pdflatex -halt-on-error -draftmode paper.tex >log || ! tail log | cat -v";
    lab.shell(compile).expect(0, &[]);
    lab.shell("xmllint --noout out/figures/*.svg")
        .expect(0, &[]);
}

#[test]
fn control_characters_in_a_programs_keys_reach_no_output() {
    let keys = r#"{"a\u001bb": 1, "a b": 2, "c\nd\uffff": 3, "e": [{"name": "\u0000", "f": 4}]}"#;
    let lab = Lab::with_program(OWN, &format!("printf '%s\\n' '{keys}'"));
    let ended = lab.study("");
    ended.expect(0, &[]);
    assert!(!ended.text.contains('\u{1b}'));
    lab.shell("xmllint --noout out/figures/*.svg")
        .expect(0, &[]);
    for (metric, mean) in [(r#""a\u{1b}b""#, "1"), ("a b", "2"), ("c d", "3")] {
        assert_eq!(lab.summary("a", metric)["mean"], mean);
    }
    lab.run("report out/runs.csv --out again").expect(0, &[]);
    assert_eq!(lab.read("again/summary.csv"), lab.read("out/summary.csv"));
}

/// Where a figure has each of `labels`, from 0 for the first to 1 for the last.
fn places<const N: usize>(svg: &str, labels: [&str; N]) -> [f64; N] {
    let places = labels.map(|label| {
        let (before, _) = svg
            .rsplit_once(&format!("\n{label}\n</text>"))
            .expect(label);
        let (_, tag) = before.rsplit_once("<text x=\"").unwrap();
        tag.split('"').next().unwrap().parse::<f64>().unwrap()
    });
    places.map(|x| (100.0 * (x - places[0]) / (places[N - 1] - places[0])).round() / 100.0)
}

#[test]
fn an_axis_with_mixed_units_is_to_scale() {
    for (values, title) in [
        ("['10s', '2000ms', '4 s']", "x (s)"),
        ("['2000kbps', '500kB/s', '10Mbps']", "x (Mb/s)"),
        ("['2dBm', '4dBm', '10dBm']", "x (dBm)"),
    ] {
        let lab = Lab::with_program(&OWN.replace("[1, 2]", values), "echo '{\"score\": 0.5}'");
        lab.study("--seeds 1").expect(0, &[]);
        let svg = lab.read("out/figures/x-score.svg");
        assert_eq!(places(&svg, ["2", "4", "10"]), [0.0, 0.25, 1.0], "{values}");
        assert_contains(&svg, &[title]);
    }
}

#[test]
fn a_bare_number_on_an_axis_has_the_unit_of_its_setting() {
    let lab = Lab::new(
        "routings = ['reactive']\nseeds = 1\nmetrics = ['ipdr']\n[set]\nnodes = 1\nduration = 2\n[sweep]\nHelloInterval = [3, '7000ms', '19s']",
    );
    lab.study("").expect(0, &[]);
    let svg = lab.read("out/figures/hellointerval-ipdr.svg");
    assert_eq!(places(&svg, ["3", "7", "19"]), [0.0, 0.25, 1.0]);
}

#[test]
fn the_results_are_found_however_much_is_printed_around_them() {
    let flood = "yes 'a line of the log' | head -c 20000000";
    let body = format!(
        "echo '{{\"score\": 1}}'; {flood}; echo; printf '  {{\"score\"'; sleep 0.1; echo ': 2}}'; {flood} | tr -d '\\n'"
    );
    let lab = Lab::with_program("program = ['sh', 'model.sh']\nseeds = 1", &body);
    lab.study("").expect(0, &[]);
    assert_eq!(lab.summary("program", "score")["mean"], "2");
}
