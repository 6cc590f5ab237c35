//! The figures and tables in pdfLaTeX.

use std::fs;
use std::hash::BuildHasher;
use std::path::Path;

use aodv_gateway::scenario;
use aodv_gateway::study::campaign::{self, Options, OtherBuilds};
use aodv_gateway::study::execute::Stop;
use aodv_gateway::study::{MAX_RUNS, Plan, Record, Store, Study};
use rustc_hash::FxBuildHasher;
use serde_json::{Map, Value, json};

use crate::support::{Lab, OWN, SCORE, assert_contains, files};

/// Sets the outputs in each of the lab's folders as floats with captions: the figures at their own
/// size in one column of two, and the tables in an article with `columns` and no package.
pub fn typeset(lab: &Lab, columns: &str) {
    let floats = |pattern: &str, kind: &str, command: &str| -> String {
        let listed = lab.shell(&format!("ls {pattern}"));
        listed.expect(0, &[]);
        let float = |file| {
            let body = format!("\\centering\\{command}{{{file}}}\\caption{{Caption}}");
            format!("\\begin{{{kind}}}{body}\\end{{{kind}}}\\clearpage\n")
        };
        listed.text.lines().map(float).collect()
    };
    let plain = format!("[{columns}]{{article}}");
    let with_figures = r"[twocolumn]{article}\usepackage{graphicx}";
    for (preamble, body) in [
        (
            with_figures,
            floats("*/figures/*.pdf", "figure", "includegraphics"),
        ),
        (&plain, floats("*/tables/*.tex", "table", "input")),
    ] {
        let paper =
            format!("\\documentclass{preamble}\\begin{{document}}\n{body}\\end{{document}}");
        lab.write("paper.tex", paper);
        lab.shell("pdflatex -halt-on-error -draftmode paper.tex >log || ! tail log | cat -v")
            .expect(0, &[]);
        let faults =
            lab.shell("grep -av pdfdraftmode paper.log | grep -ai -B3 -E 'overfull|warning'");
        assert_eq!(faults.text, "");
    }
}

/// Numbers as wide as real ones for all that the study may name, different for each run.
fn results(study: &str, run: &str) -> Map<String, Value> {
    let number = |key: &str, row: usize| {
        let noise = FxBuildHasher.hash_one((run, key, row)) % 1000;
        let size = match key.rsplit(['.', '_']).next() {
            Some("ipdr" | "ratio" | "fairness" | "nco" | "overhead") => 0.8,
            Some("packets" | "bytes") => 400_000.0,
            _ => 2_000.0,
        };
        size * (1.0 + noise as f64 / 5000.0)
    };
    let words = study
        .split(['"', '\''])
        .filter(|word| !word.contains([' ', '\n']));
    let parts = words.clone().filter(|word| word.contains('.'));
    let keys = scenario::metrics()
        .iter()
        .map(|metric| metric.key)
        .chain(parts);
    let mut results: Map<_, _> = keys
        .map(|key| (key.to_owned(), json!(number(key, 0))))
        .collect();
    results["unaccounted"] = json!(0);
    let column = |key: &str| (key.to_owned(), json!([0, 1, 2].map(|row| number(key, row))));
    let mut series: Map<_, _> = words.map(column).collect();
    series.insert("time_s".to_owned(), json!([0, 1, 2]));
    results.insert("series".to_owned(), series.into());
    let delays = json!({"delay_ms": [1, 10, 100], "share": [0.1, number("ratio", 0), 1]});
    results.insert("delay_distribution".to_owned(), delays);
    results
}

/// Fills a store with made-up results, so that the study has nothing left to simulate.
fn report_without_simulating(file: &Path, out: &Path) {
    let text = fs::read_to_string(file).unwrap();
    let mut study = Study::load(file).unwrap();
    study.seeds = "2".parse().unwrap();
    let options = Options {
        aodvgw: "/bin/false".into(),
        jobs: None,
        other_builds: OtherBuilds::Refuse,
        slurm: None,
    };
    let plan = Plan::new(&study, &options.aodvgw, MAX_RUNS).unwrap();
    let store = Store::create(out).unwrap();
    for task in plan.tasks() {
        let record = Record::new(task, 0.0, results(&text, &task.id()));
        store.save(&record).unwrap();
    }
    let outcome = campaign::run(&study, plan, out, &options, &Stop::default()).unwrap();
    assert!(!outcome.faulty && outcome.pending == 0, "{}", outcome.text);
}

#[test]
fn every_bundled_study_fits() {
    let lab = Lab::new("");
    for (name, file) in files("studies") {
        report_without_simulating(&file, &lab.path(&name));
    }
    typeset(&lab, "onecolumn");
}

#[test]
fn a_large_table_goes_on_in_further_files_and_loses_no_cell() {
    let label =
        |at| format!("{{ label = 'Case {at} WITH a name far too long for a column', x = {at} }},");
    let points = format!("points = [{}]", String::from_iter((1..=14).map(label)));
    let study = format!(
        "table-width = '8cm'\n{}",
        OWN.replace("x = [1, 2]", &points)
    );
    let values =
        (1..=4).map(|at| format!(r#"\"metric_{at}\": $((x * 1000 + {at}00 + RngRun * 2 - 3))"#));
    let lab = Lab::with_program(
        &study,
        &format!("echo \"{{{}}}\"", Vec::from_iter(values).join(",")),
    );
    lab.study("").expect(0, &[]);
    typeset(&lab, "twocolumn");

    let parts = lab
        .shell("cat out/tables/label.tex out/tables/label.[0-9]*.tex")
        .text;
    assert_contains(&lab.read("out/tables/label.2.tex"), &["Part 2 of "]);
    for mean in (1..=14).flat_map(|x| (1..=4).map(move |at| x * 1000 + at * 100)) {
        assert_eq!(
            parts.matches(&format!(" {mean} $\\pm$ 13")).count(),
            2,
            "{mean}"
        );
    }
}

#[test]
fn a_pdf_brings_its_font_and_its_text_can_be_read() {
    let study = format!("{OWN}x-label = 'Größe α ≤ 字'");
    let lab = Lab::with_program(&study, SCORE);
    lab.study("").expect(0, &[]);
    let fonts = lab.shell("pdffonts out/figures/x-score.pdf | tail -n +3 | tr -s ' '");
    fonts.expect(
        0,
        &["+DejaVuSansCondensed CID TrueType Identity-H yes yes yes"],
    );
    assert_eq!(fonts.text.lines().count(), 1);
    lab.shell("pdftotext out/figures/x-score.pdf -")
        .expect(0, &["Größe α ≤ [U+5B57]", "score"]);
    let drawn = lab.shell("pdftoppm out/figures/x-score.pdf page");
    assert_eq!((drawn.status, &*drawn.text), (Some(0), ""));
}
