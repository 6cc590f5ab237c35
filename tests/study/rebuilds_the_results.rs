//! The committed runs open with their studies, and give the manual's figures without simulating.
//! After `make results`, redraw those with `AODVGW_UPDATE=1 cargo test --test study figures`.

use std::{env, fs};

use crate::fits_a_paper::typeset;
use crate::support::{Ended, Lab, files};

/// A part's name starts with its study's, and a figure is `STUDY-NAME.svg` for a report's `NAME.svg`.
#[test]
fn the_figures_are_those_of_the_committed_runs() {
    let lab = Lab::new("");
    let studies = files("studies");
    let mut unmatched = files("docs/figures");
    unmatched.retain(|(name, _)| name != "architecture");
    for (part, folder) in files("results") {
        let mut of_part = studies.iter().filter(|(name, _)| part.starts_with(name));
        let (study, file) = of_part.next().unwrap();
        let mut report = lab.command(&format!("report --out {part} --study"));
        report.arg(file).arg(folder.join("runs.csv"));
        let ended = Ended::of(report);
        ended.expect(0, &[]);
        assert!(!ended.text.contains("Builds are mixed"), "{part}");
        let rows = lab.rows(&format!("{part}/summary.csv"));
        assert!(rows.iter().all(|row| row["missing"] == "0"), "{part}");

        unmatched.retain(|(name, path)| {
            let drawn = name
                .strip_prefix(&format!("{study}-"))
                .and_then(|name| fs::read(lab.path(&format!("{part}/figures/{name}.svg"))).ok());
            let Some(drawn) = drawn else { return true };
            if env::var_os("AODVGW_UPDATE").is_some() {
                fs::write(path, &drawn).unwrap();
            }
            assert!(fs::read(path).unwrap() == drawn, "{name} is out of date");
            false
        });
    }
    typeset(&lab, "onecolumn");
    assert_eq!(unmatched, []);
}
