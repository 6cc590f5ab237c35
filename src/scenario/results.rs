//! Everything that a run prints.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use super::{Columns, Echoes, Energy, Fetches, NatReport, RadioReport, Report, Resolved};
use crate::scenario::bridge::outcome::ffi::Outcome;

/// A [`Report`] and the keys beside it. Programs build a `Report` by its fields, so it cannot grow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    #[serde(flatten)]
    pub report: Report,
    /// These four are there if the run has such flows, batteries, or NAT.
    #[serde(flatten)]
    pub fetches: Option<Fetches>,
    #[serde(flatten)]
    pub echoes: Option<Echoes>,
    #[serde(flatten)]
    pub energy: Option<Energy>,
    #[serde(flatten)]
    pub nat: Option<NatReport>,
    /// `None` in the JSON of a version that had one radio.
    pub radio: Option<RadioReport>,
    /// These two are there if the parameter `details` asks for them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub series: Option<Columns>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delay_distribution: Option<Columns>,
    /// What the run showed to be wrong with its settings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl Results {
    pub(super) fn new(settings: &Resolved, outcome: &Outcome) -> Self {
        let concerns = settings.typed.concerns().into_iter();
        let report = Report::new(settings, outcome);
        Self {
            fetches: Fetches::new(settings, outcome, &report),
            echoes: Echoes::new(settings, outcome, &report),
            energy: Energy::new(&outcome.batteries),
            nat: NatReport::new(settings, outcome),
            report,
            radio: Some(RadioReport::new(settings, outcome)),
            series: settings.details().series(outcome),
            delay_distribution: settings.details().delay_distribution(outcome),
            warnings: concerns
                .flat_map(|concern| concern.findings(settings, outcome))
                .collect(),
        }
    }

    /// One line, without a newline.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }
}

impl Display for Results {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.report.fmt(f)?;
        self.fetches.iter().try_for_each(|part| part.fmt(f))?;
        self.echoes.iter().try_for_each(|part| part.fmt(f))?;
        self.energy.iter().try_for_each(|part| part.fmt(f))?;
        self.nat.iter().try_for_each(|part| part.fmt(f))?;
        self.radio
            .iter()
            .try_for_each(|radio| write!(f, "\n{radio}"))
    }
}
