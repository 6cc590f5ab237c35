//! `aodvgw report`: a study's outputs, made again without simulating.

use std::path::Path;

use super::analysis::Analysis;
use super::error::{Result, refuse};
use super::file::Study;
use super::metric::Metric;
use super::output::{self, Folder, Outcome};
use super::runs::Runs;
use super::store::Store;
use crate::suggest::hint;

/// What `aodvgw report` is asked for.
pub struct Rebuild<'a> {
    /// A study's folder, or a `runs.csv`.
    pub source: &'a Path,
    /// `None` writes beside the source.
    pub out: Option<&'a Path>,
    /// For titles, labels and published values, in place of the copy in the store.
    pub study: Option<Study>,
    /// In place of the study's.
    pub metrics: &'a [String],
}

/// Writes the outputs again, from the store if there is one and from `runs.csv` if not.
pub fn report(request: Rebuild) -> Result<Outcome> {
    let source = request.source;
    let (home, csv, store) = if source.is_dir() {
        (source, source.join("runs.csv"), Store::open(source)?)
    } else {
        (source.parent().unwrap_or(source), source.to_owned(), None)
    };
    let out = request.out.unwrap_or(home);
    let out = if out == Path::new("") {
        Path::new(".")
    } else {
        out
    };
    let _lock = match Store::open(out)? {
        Some(own) if same_file(source, out) || same_file(&csv, &out.join("runs.csv")) => {
            Some(own.lock()?)
        }
        Some(_) => {
            return refuse(format!(
                "{} is another study's folder; choose one with --out",
                out.display()
            ));
        }
        None => None,
    };
    let folder = Folder::new(out);
    let (runs, study, metrics) = match &store {
        Some(store) => {
            let (plan, stored) = store.load_plan()?;
            let study = request.study.unwrap_or(stored);
            let metrics = choose(request.metrics, Some(&study), plan.program.name.is_none());
            (
                Runs::collect(&plan, store, &study, &metrics)?,
                Some(study),
                metrics,
            )
        }
        None => {
            let mut runs = Runs::read_csv(&csv, request.study.as_ref())?;
            let metrics = choose(
                request.metrics,
                request.study.as_ref(),
                runs.program.is_none(),
            );
            runs.count_absent(&metrics);
            (runs, request.study, metrics)
        }
    };
    if let Some(study) = &study {
        check_belongs(study, &runs)?;
    }
    if !same_file(home, out) && !folder.owns_runs()? {
        return refuse(format!(
            "{} has a runs.csv of its own; choose another folder",
            out.display()
        ));
    }
    let copies_runs = store.is_some() || !same_file(home, out);
    folder.clear(copies_runs)?;
    if copies_runs {
        folder.write_runs(&runs)?;
    }
    output::write(&Analysis::new(&runs, study.as_ref(), metrics), &folder)
}

fn same_file(a: &Path, b: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    real(a).is_some_and(|a| Some(a) == real(b))
}

fn choose(keys: &[String], study: Option<&Study>, built_in: bool) -> Vec<Metric> {
    let described = study.map_or(&[][..], |study| &study.metrics);
    let find = |key: &String| described.iter().find(|metric| metric.key == *key).cloned();
    match keys {
        [] => described.to_vec(),
        keys => keys
            .iter()
            .map(|key| find(key).unwrap_or_else(|| Metric::new(key, built_in)))
            .collect(),
    }
}

/// Another study's title and published values over these runs would be a convincing lie.
fn check_belongs(study: &Study, runs: &Runs) -> Result<()> {
    let file = study.path.display();
    let preset = study
        .settings
        .iter()
        .find(|setting| setting.name == "preset");
    for group in &runs.groups {
        let Some(sweep) = study.sweeps.iter().find(|sweep| sweep.name == group.sweep) else {
            let hint = hint(
                &group.sweep,
                study.sweeps.iter().map(|sweep| sweep.name.as_str()),
            );
            return refuse(format!(
                "the runs have a sweep {:?} that {file} lacks; {hint}",
                group.sweep
            ));
        };
        if let Some(preset) = preset
            && let Some(ran) = group
                .settings
                .split(' ')
                .find_map(|s| s.strip_prefix("preset="))
            && !ran.eq_ignore_ascii_case(preset.value.trim())
            && !sweep.all_settings().any(|setting| setting.name == "preset")
        {
            return refuse(format!(
                "the runs are of the preset {ran}, and {file} is not"
            ));
        }
    }
    Ok(())
}
