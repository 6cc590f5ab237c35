//! The part of the scenario's interface that calls into ns-3.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::sequence::{self, Engine};
use super::{
    Playback, Recording, Replay, Report, Resolved, Results, RunError, RunOptions, SettingError,
    parameters,
};
use crate::scenario::bridge::cli::{Progress, ffi};
use crate::scenario::bridge::ffi::{Plan, Setting, Verdict};
use crate::scenario::bridge::outcome::ffi::Outcome;

/// ns-3 keeps its state in globals.
fn ns3() -> MutexGuard<'static, ()> {
    static LOCK: Mutex<()> = Mutex::new(());
    LOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The ns-3 that this build is linked with, and who hears the seconds simulated and in all.
struct Linked<P>(Option<P>);

impl<P: FnMut(f64, f64) + 'static> Engine for Linked<P> {
    fn judge(&self, attributes: Vec<Setting>) -> Verdict {
        let _ns3 = ns3();
        ffi::check_attributes(&attributes)
    }

    fn simulate(&mut self, plan: &Plan) -> Result<Outcome, cxx::Exception> {
        // The listener goes with the simulation, so that a progress bar is gone before any warning.
        let (mut listener, duration) = (self.0.take(), plan.duration);
        let tell = move |seconds| listener.iter_mut().for_each(|hear| hear(seconds, duration));
        let _ns3 = ns3();
        ffi::simulate(plan, &mut Progress(Box::new(tell)))
    }
}

fn over<'a>(
    preset: &'a str,
    settings: &'a [(impl AsRef<str>, impl AsRef<str>)],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    let given = settings
        .iter()
        .map(|(name, value)| (name.as_ref(), value.as_ref()));
    [("preset", preset)].into_iter().chain(given)
}

/// The release of ns-3 that this build runs on, such as `3.37`.
pub fn ns3_version() -> &'static str {
    env!("AODVGW_NS3_VERSION")
}

/// Every name that [`resolve`] knows: parameters, the module's attributes, then ns-3's.
pub fn setting_names() -> Vec<String> {
    let _ns3 = ns3();
    let own = parameters()
        .iter()
        .map(|parameter| parameter.name.to_owned());
    own.chain(ffi::attribute_names()).collect()
}

/// Lays `settings` over a preset and checks the result, without simulating.
pub fn resolve<N: AsRef<str>, V: AsRef<str>>(
    preset: &str,
    settings: &[(N, V)],
) -> Result<Resolved, SettingError> {
    sequence::resolve(&Linked(None::<fn(f64, f64)>), over(preset, settings))
}

pub struct Run {
    pub report: Report,
    pub replay: Option<Replay>,
}

/// Runs the simulation, telling `progress` the simulated seconds now and then.
///
/// Only a process's first run is sure to repeat exactly: ns-3 never hands out a MAC address twice.
pub fn simulate(
    settings: &Resolved,
    options: &RunOptions,
    mut progress: impl FnMut(f64) + 'static,
) -> Result<Run, cxx::Exception> {
    let mut engine = Linked(Some(move |seconds, _| progress(seconds)));
    let (Results { report, .. }, playback) =
        sequence::simulate(&mut engine, settings, &options.into())?;
    let replay = playback.map(|playback| playback.replay);
    Ok(Run { report, replay })
}

/// All that `aodvgw run` does: [`resolve`], the check of memory, the warnings and [`simulate`].
///
/// `progress` hears the seconds simulated and the duration.
pub fn run<N: AsRef<str>, V: AsRef<str>>(
    preset: &str,
    settings: &[(N, V)],
    options: &RunOptions,
    warn: impl FnMut(&str),
    progress: impl FnMut(f64, f64) + 'static,
) -> Result<(Results, Option<Replay>), RunError> {
    let (results, playback) = record(preset, settings, &options.into(), warn, progress)?;
    Ok((results, playback.map(|playback| playback.replay)))
}

/// [`run`], with all that a run can record.
pub fn record<N: AsRef<str>, V: AsRef<str>>(
    preset: &str,
    settings: &[(N, V)],
    recording: &Recording,
    warn: impl FnMut(&str),
    progress: impl FnMut(f64, f64) + 'static,
) -> Result<(Results, Option<Playback>), RunError> {
    sequence::run(
        &mut Linked(Some(progress)),
        over(preset, settings),
        recording,
        warn,
    )
}
