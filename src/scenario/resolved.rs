//! A preset and the user's settings, merged and checked.

use std::collections::BTreeMap;

use super::SettingError;
use super::concern::{Checked, Typed, refuse};
use super::movement::{self, Trace};
use super::parameters::{Parameter, parameters, short_name};
use super::presets::{DEFAULT_PRESET, presets};
use crate::attribute::Value;
use crate::scenario::bridge::ffi::Verdict;
use crate::settings;

/// Settings by name, spelled canonically.
pub(crate) type Values = BTreeMap<String, String>;

/// The JSON of a run of any version lists at least so many parameters.
const FEWEST_IN_JSON: usize = 41;

/// Everything that decides a run's results. Resolving its own pairs gives it back unchanged.
#[derive(Clone, Debug)]
pub struct Resolved {
    values: Values,
    pub(super) typed: Typed,
    /// The names of the settings that the user chose.
    pub(super) given: Vec<String>,
    /// The module's attributes that ns-3's AODV has too.
    pub(super) shared: Vec<String>,
    pub(super) trace: Option<Trace>,
}

impl Resolved {
    /// Merges and checks all but the attributes, which only ns-3 can judge.
    ///
    /// A later setting replaces an earlier one of the same name.
    pub(crate) fn merge<'a>(
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, SettingError> {
        let given = canonical(settings)?;
        let name = given.get("preset").map_or(DEFAULT_PRESET, String::as_str);
        let preset = presets().iter().filter(|preset| preset.name == name);

        let mut values = canonical(parameters().iter().map(|p| (p.name, p.default)))?;
        values.extend(canonical(preset.flat_map(|p| p.settings.iter().copied()))?);
        // The `parameters` of a run's JSON, given back, choose only where they leave the preset.
        let named = parameters().iter().filter(|p| given.contains_key(p.name));
        let replayed = named.count() >= FEWEST_IN_JSON;
        let chosen = given.iter().filter(|(name, value)| {
            !replayed || values.get(*name).is_none_or(|preset| preset != *value)
        });
        let chosen = chosen.map(|(name, _)| name.clone()).collect();
        values.extend(given.clone());

        let mut resolved = Self {
            typed: Typed::read(&values),
            values,
            given: chosen,
            shared: Vec::new(),
            trace: None,
        };
        resolved.trace = movement::load(&resolved)?;
        resolved.follow(&given);
        resolved.check()?;
        Ok(resolved)
    }

    /// Lets what the user gave displace the preset's values that would contradict it.
    fn follow(&mut self, given: &Values) {
        for index in 0..self.typed.concerns().len() {
            for (name, value) in self.typed.concerns()[index].implied(self, given) {
                if !given.contains_key(name) {
                    self.values.insert(name.to_owned(), value);
                }
            }
            self.typed = Typed::read(&self.values);
        }
    }

    fn check(&self) -> Checked {
        let concerns = self.typed.concerns();
        let mut owned = concerns
            .iter()
            .flat_map(|concern| concern.owned_attributes());
        if let Some((name, parameter)) = owned.find(|(name, _)| self.get(name).is_some()) {
            return refuse(
                name,
                format!("the scenario sets this; use the parameter {parameter}"),
            );
        }
        concerns.iter().try_for_each(|concern| concern.check(self))
    }

    /// Every parameter and every attribute that is set, sorted by name and spelled canonically.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The canonical value of a parameter, or of an attribute that is set.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(name).map(String::as_str)
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs()
            .filter(|(name, _)| Parameter::find(name).is_none())
    }

    /// Takes ns-3's word on the attributes: their canonical spelling, or what is wrong.
    pub(crate) fn accept(&mut self, verdict: &Verdict) -> Result<(), SettingError> {
        if !verdict.known.is_empty() {
            let own = parameters().iter().map(|parameter| parameter.name);
            let known = own.chain(verdict.known.iter().map(String::as_str));
            return Err(SettingError::unknown(&verdict.name, known));
        }
        if !verdict.problem.is_empty() {
            return Err(SettingError::new(&verdict.name, &verdict.problem));
        }
        self.shared = verdict.shared.clone();
        let spelled = verdict.canonical.iter();
        self.values
            .extend(spelled.map(|setting| (setting.name.clone(), setting.value.clone())));
        Ok(())
    }
}

fn canonical<'a>(
    settings: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Values, SettingError> {
    let spell = |(name, value): (&str, &str)| match Parameter::find(name) {
        Some(parameter) => match parameter.kind.canonical(value) {
            Ok(value) => Ok((parameter.name.to_owned(), value)),
            Err(message) => Err(SettingError::new(parameter.name, message)),
        },
        None => {
            let name = short_name(name);
            match settings::read(name, value.trim()) {
                Some(Ok(read)) if !matches!(read, Value::Seconds(_)) => {
                    Ok((name.to_owned(), read.for_ns3()))
                }
                Some(Err(message)) => Err(SettingError::new(name, message)),
                // Times get their one spelling with those of ns-3's attributes.
                _ => Ok((name.to_owned(), value.trim().to_owned())),
            }
        }
    };
    settings.into_iter().map(spell).collect()
}
