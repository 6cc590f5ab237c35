//! The radio of a run, among its results.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use super::RateControl;
use crate::scenario::Resolved;
use crate::scenario::bridge::outcome::ffi::Outcome;

/// What the radio's settings came to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RadioReport {
    /// Such as `802.11ac`.
    pub standard: String,
    pub rate_control: String,
    /// ns-3's name of the constant rate, if there is one.
    pub data_mode: Option<String>,
    pub channel_width_mhz: u32,
    pub tx_power_dbm: f64,
    /// Measured on ns-3's models, without fading.
    pub range_m: f64,
    pub carrier_sense_m: f64,
    /// Why every frame had to be offered to all radios, if it had to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub channel_fallback: Option<String>,
}

impl RadioReport {
    pub(in crate::scenario) fn new(settings: &Resolved, outcome: &Outcome) -> Self {
        let design = settings.radio().design();
        Self {
            standard: format!("802.11{}", design.standard),
            rate_control: design.control.to_string(),
            data_mode: (design.control == RateControl::Constant).then_some(design.mode.name),
            channel_width_mhz: design.width,
            tx_power_dbm: (design.power * 100.0).round() / 100.0,
            range_m: decimetres(outcome.range),
            carrier_sense_m: decimetres(outcome.carrier_sense_range),
            channel_fallback: settings.radio().needs_all().map(str::to_owned),
        }
    }
}

/// Rounds down, so that a node at the reported range is within it.
pub(super) fn decimetres(metres: f64) -> f64 {
    (metres * 10.0).floor() / 10.0
}

impl Display for RadioReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Self {
            standard,
            channel_width_mhz: width,
            tx_power_dbm: power,
            ..
        } = self;
        let rate = self.data_mode.as_ref().unwrap_or(&self.rate_control);
        writeln!(
            f,
            "Radio       {standard} on {width} MHz, {rate}, {power} dBm"
        )?;
        writeln!(
            f,
            "Range       {} m (carrier sense {} m)",
            self.range_m, self.carrier_sense_m
        )?;
        let mut reasons = self.channel_fallback.iter();
        reasons.try_for_each(|reason| writeln!(f, "Channel     all, since {reason}"))
    }
}
