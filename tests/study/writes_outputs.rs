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
