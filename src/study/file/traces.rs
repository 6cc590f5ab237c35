//! A list of traces as a study's replicates.

use super::item::{Item, Parsed};
use super::{Seeds, Setting, Sweep};
use crate::scenario::FILE_PARAMETERS;

/// Each as a value of `mobility`, which none of the study's `settings` and `sweeps` may give.
pub(super) fn read(root: Item, settings: &[Setting], sweeps: &[Sweep]) -> Parsed<Vec<Setting>> {
    let Some(list) = root.get("traces") else {
        return Ok(Vec::new());
    };
    let narrower = sweeps.iter().flat_map(Sweep::all_settings);
    let is_file = |setting: &&Setting| FILE_PARAMETERS.iter().any(|name| setting.is(name));
    if let Some(setting) = settings.iter().chain(narrower).find(is_file) {
        let line = list.line;
        return Err(setting.mistake(format!("the traces on line {line} give each run its file")));
    }
    let trace = |item: Item| {
        Ok(Setting {
            name: "mobility".to_owned(),
            ..Setting::new(item)?
        })
    };
    list.members()?.into_iter().map(trace).collect()
}

/// With `traces` above 0, one for each.
pub(super) fn seeds(root: Item, traces: usize) -> Parsed<Seeds> {
    if traces > 0 && root.get("seeds").is_none() {
        return Ok(Seeds::first(traces as u64));
    }
    let item = root.need("seeds")?;
    let seeds = Seeds::read(item)?;
    if traces > 0 && seeds.count() != traces as u128 {
        return Err(item.mistake(format!(
            "each of the {traces} traces is run with one seed, so give {traces} or leave this out"
        )));
    }
    Ok(seeds)
}
