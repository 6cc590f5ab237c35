//! What became of the batteries.

use serde::{Deserialize, Serialize};

use super::report::defined;
use super::syntax::Station;
use crate::scenario::bridge::outcome::ffi::BatteryCounts;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Energy {
    pub energy_j: f64,
    pub energy_max_j: f64,
    pub deaths: usize,
    pub first_death_s: Option<f64>,
    pub batteries: Vec<BatteryReport>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatteryReport {
    pub name: String,
    pub energy_j: f64,
    pub death_s: Option<f64>,
}

impl Energy {
    pub(super) fn new(counts: &[BatteryCounts]) -> Option<Self> {
        let used = || counts.iter().map(|battery| battery.used);
        let deaths = || counts.iter().filter_map(|battery| defined(battery.death));
        let report = |(index, battery): (u32, &BatteryCounts)| BatteryReport {
            name: Station::Node(index).to_string(),
            energy_j: battery.used,
            death_s: defined(battery.death),
        };
        Some(Self {
            energy_max_j: used().reduce(f64::max)?,
            energy_j: used().sum(),
            deaths: deaths().count(),
            first_death_s: deaths().reduce(f64::min),
            batteries: (0..).zip(counts).map(report).collect(),
        })
    }
}
