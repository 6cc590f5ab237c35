//! What every run has: a routing, a seed and a length.

use super::Resolved;
use super::concern::{Checked, Concern, refuse};
use super::parameters::{PEERS, routings};
use super::presets::{DEFAULT_PRESET, presets};
use super::syntax::MAX_SECONDS;
use super::table::parameters;
use super::value::Kind::{Choice, Count, Number, Registered};
use super::value::SECONDS;
use crate::quantity::Unit;

parameters! {
    /// The run as a whole.
    struct General {
        preset: String = "preset", DEFAULT_PRESET, Registered(preset_names),
            "The experiment that fills in every setting that is not given";
        routing: String = "routing", "interactive", Registered(routings),
            "A discovery scheme of this module, or one of ns-3's protocols";
        seed: u64 = "seed", "1", Count(0, u64::MAX),
            "ns-3's RngRun; one seed gives the same movement and traffic under every routing";
        duration: f64 = "duration", "500", Number(0.001, MAX_SECONDS, Unit::SECOND), "Simulated time";
        warm_up: f64 = "warm-up", "0", SECONDS, "Time at the start that is left out of the results";
        scheduler: String = "scheduler", "priority-queue", Choice(&["map", "heap", "priority-queue", "calendar", "list"]),
            "ns-3's event scheduler; it changes the CPU time and no result";
    }
}

fn preset_names() -> Vec<String> {
    presets()
        .iter()
        .map(|preset| preset.name.to_owned())
        .collect()
}

impl Resolved {
    pub(super) fn uses_peer(&self) -> bool {
        PEERS.contains(&self.general().routing.as_str())
    }
}

impl Concern for General {
    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("Discovery", "routing"),
            ("RngRun", "seed"),
            ("RngSeed", "seed"),
            ("SchedulerType", "scheduler"),
        ]
    }

    fn check(&self, settings: &Resolved) -> Checked {
        let (duration, warm_up) = (self.duration, self.warm_up);
        let cool_down = settings.traffic().cool_down;
        if warm_up + cool_down < duration {
            return Ok(());
        }
        refuse(
            if warm_up > 0.0 {
                "warm-up"
            } else {
                "cool-down"
            },
            format!(
                "a warm-up of {warm_up} s and a cool-down of {cool_down} s leave nothing to measure; \
             allowed: together less than the duration, {duration} s"
            ),
        )
    }
}
