//! The part of the scenario's interface that calls into ns-3.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Replay, Report, Resolved, SettingError, parameters};
use crate::bridge::cli::{Progress, ffi};

/// ns-3 keeps its state in globals.
fn ns3() -> MutexGuard<'static, ()> {
    static LOCK: Mutex<()> = Mutex::new(());
    LOCK.lock().unwrap_or_else(PoisonError::into_inner)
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
    let given = settings
        .iter()
        .map(|(name, value)| (name.as_ref(), value.as_ref()));
    let mut resolved = Resolved::merge([("preset", preset)].into_iter().chain(given))?;
    let _ns3 = ns3();
    let verdict = ffi::check_attributes(&resolved.attribute_settings());
    resolved.accept(&verdict)?;
    Ok(resolved)
}

/// What a run records beside its results. None of it changes them.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// Captures every device, in files whose names begin with this.
    pub pcap_prefix: Option<String>,
    pub replay: bool,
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
    progress: impl FnMut(f64) + 'static,
) -> Result<Run, cxx::Exception> {
    let mut plan = settings.plan();
    plan.pcap_prefix = options.pcap_prefix.clone().unwrap_or_default();
    if options.replay {
        plan.sample_interval = Replay::interval(&plan);
    }
    let _ns3 = ns3();
    let outcome = ffi::simulate(&plan, &mut Progress(Box::new(progress)))?;
    Ok(Run {
        report: Report::new(settings, &outcome),
        replay: options
            .replay
            .then(|| Replay::new(settings, &outcome.samples)),
    })
}
