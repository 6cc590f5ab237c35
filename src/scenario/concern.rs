//! The parts that the settings fall into, and what the shared sequence asks of each.

use super::details::Details;
use super::failures::Failures;
use super::general::General;
use super::movement::Movement;
use super::radio::Radio;
use super::resolved::Values;
use super::syntax::Station;
use super::traffic::Traffic;
use super::unused::{Facts, Idle};
use super::wired::Wired;
use super::{Parameter, Resolved, SettingError};
use crate::scenario::bridge::outcome::ffi::Outcome;

pub(super) type Checked = Result<(), SettingError>;

/// The hooks, in the order in which they are called.
pub(super) trait Concern {
    /// Values that follow from what the user gave. They displace the preset's, never the user's.
    fn implied(&self, _settings: &Resolved, _given: &Values) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Attributes that the scenario sets on each object, where a default would have no effect,
    /// and the parameter that stands for each.
    fn owned_attributes(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// Refuses settings that are each possible, but not together.
    fn check(&self, _settings: &Resolved) -> Checked {
        Ok(())
    }

    /// The memory that this part takes once it is built.
    fn bytes(&self, _settings: &Resolved) -> u64 {
        0
    }

    /// Why the parameter or attribute `name`, which the user gave, makes no difference.
    fn idle(&self, _facts: &Facts, _name: &str) -> Option<Idle> {
        None
    }

    /// What else the user should hear before the run.
    fn warnings(&self, _settings: &Resolved) -> Vec<String> {
        Vec::new()
    }

    /// What the user should hear after it.
    fn findings(&self, _settings: &Resolved, _outcome: &Outcome) -> Vec<String> {
        Vec::new()
    }
}

macro_rules! concerns {
    ($($field:ident: $type:ident,)*) => {
        /// Every parameter's value.
        #[derive(Clone, Debug)]
        pub(super) struct Typed {
            $(pub $field: $type,)*
        }

        impl Typed {
            pub const PARAMETERS: &[&[Parameter]] = &[$($type::PARAMETERS),*];

            pub fn read(values: &Values) -> Self {
                Self {
                    $($field: $type::read(values),)*
                }
            }

            pub fn concerns(&self) -> Vec<&dyn Concern> {
                vec![$(&self.$field),*]
            }
        }

        impl Resolved {$(
            pub(super) fn $field(&self) -> &$type {
                &self.typed.$field
            }
        )*}
    };
}

concerns! {
    general: General,
    movement: Movement,
    failures: Failures,
    wired: Wired,
    traffic: Traffic,
    radio: Radio,
    details: Details,
}

pub(super) fn refuse(name: &str, message: impl Into<String>) -> Checked {
    Err(SettingError::new(name, message))
}

/// Refuses the setting `name` if the run has no such station.
pub(super) fn exists(settings: &Resolved, name: &str, station: Station) -> Checked {
    let (index, count, letter) = match station {
        Station::Node(index) => (index, settings.movement().nodes, 'n'),
        Station::Gateway(index) => (index, settings.movement().gateways, 'g'),
        Station::Host(index) => (index, settings.wired().hosts, 'h'),
    };
    let last = count - 1;
    if index > last {
        return refuse(
            name,
            format!("there is no {station}; allowed: {letter}0 to {letter}{last}"),
        );
    }
    Ok(())
}
