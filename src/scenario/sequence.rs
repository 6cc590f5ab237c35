//! The steps of a run: merge, check, warn, plan, simulate, report.
//!
//! The command and an ns-3 program differ only in the [`Engine`] that they bring.

use std::io;
use std::path::PathBuf;

use super::{Playback, Recording, Resolved, Results, SettingError};
use crate::scenario::bridge::ffi::{Plan, Setting, Verdict};
use crate::scenario::bridge::outcome::ffi::Outcome;

/// The steps that need ns-3.
pub(crate) trait Engine {
    fn judge(&self, attributes: Vec<Setting>) -> Verdict;
    fn simulate(&mut self, plan: &Plan) -> Result<Outcome, cxx::Exception>;
}

/// What a run records beside its results. None of it changes them.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// Captures every device, in files whose names begin with this.
    pub pcap_prefix: Option<String>,
    pub replay: bool,
}

/// Why a run gave no results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    Simulation(#[from] cxx::Exception),
    #[error("cannot write {}: {}", .0.display(), .1)]
    File(PathBuf, io::Error),
}

/// Every step. `warn` hears the warnings before the simulation, and those that come of it.
pub(crate) fn run<'a>(
    engine: &mut impl Engine,
    given: impl IntoIterator<Item = (&'a str, &'a str)>,
    recording: &Recording,
    mut warn: impl FnMut(&str),
) -> Result<(Results, Option<Playback>), RunError> {
    let settings = resolve(engine, given)?;
    settings.check_memory()?;
    recording.check_files([])?;
    let warnings = settings
        .warnings()
        .into_iter()
        .chain(recording.warning(&settings));
    warnings.for_each(|warning| warn(&warning));
    let (results, playback) = simulate(engine, &settings, recording)?;
    results.warnings.iter().for_each(|warning| warn(warning));
    Ok((results, playback))
}

pub(super) fn resolve<'a>(
    engine: &impl Engine,
    given: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Resolved, SettingError> {
    let mut settings = Resolved::merge(given)?;
    settings.accept(&engine.judge(settings.attribute_settings()))?;
    Ok(settings)
}

pub(super) fn simulate(
    engine: &mut impl Engine,
    settings: &Resolved,
    recording: &Recording,
) -> Result<(Results, Option<Playback>), cxx::Exception> {
    let mut plan = settings.plan();
    recording.add_to(&mut plan, settings);
    let outcome = engine.simulate(&plan)?;
    let playback = recording
        .replay
        .then(|| Playback::new(settings, &plan, &outcome));
    Ok((Results::new(settings, &outcome), playback))
}
