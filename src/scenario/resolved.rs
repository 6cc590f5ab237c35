//! A preset and the user's settings, merged and checked.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::parameters::{PEERS, Parameter, parameters, short_name};
use super::presets::{DEFAULT_PRESET, presets};
use super::syntax::{Place, Syntax};
use super::{SettingError, checks, limits};
use crate::attribute::Value;
use crate::bridge::scenario::ffi::Verdict;
use crate::mobility::Movement;
use crate::settings;

type Values = BTreeMap<String, String>;

/// Everything that decides a run's results. Resolving its own pairs gives it back unchanged.
#[derive(Clone, Debug)]
pub struct Resolved {
    values: Values,
    /// The names of the settings that the user chose.
    pub(super) given: Vec<String>,
    /// The module's attributes that ns-3's AODV has too.
    pub(super) shared: Vec<String>,
    pub(super) movement: Option<Arc<Movement>>,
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
        let replayed = parameters().iter().all(|p| given.contains_key(p.name));
        let chosen = given.iter().filter(|(name, value)| {
            !replayed || values.get(*name).is_none_or(|preset| preset != *value)
        });
        let chosen = chosen.map(|(name, _)| name.clone()).collect();
        values.extend(given.clone());

        let mut resolved = Self {
            values,
            given: chosen,
            shared: Vec::new(),
            movement: None,
        };
        if let Some((name, path)) = resolved.input_files().first() {
            let movement =
                Movement::load(path).map_err(|e| SettingError::new(*name, e.to_string()));
            resolved.movement = Some(movement?);
        }
        resolved.follow(&given);
        checks::check(&resolved)?;
        limits::check(&resolved)?;
        Ok(resolved)
    }

    /// Lets what the user gave displace the preset's values that would contradict it.
    fn follow(&mut self, given: &Values) {
        let gave = |name: &str, but: &str| given.get(name).is_some_and(|value| value != but);
        let mut implied = Vec::new();
        if let Some(movement) = &self.movement {
            implied.push(("nodes", movement.tracks().len().to_string()));
            implied.push(("positions", "random".to_owned()));
            implied.push(("moves", "none".to_owned()));
        }
        for (list, count) in [("positions", "nodes"), ("gateway-positions", "gateways")] {
            let places = self.list::<Place>(list).len();
            if given.contains_key(list) && places > 0 && (count != "nodes" || implied.is_empty()) {
                implied.push((count, places.to_string()));
            }
        }
        if gave("flows", "none") {
            implied.push(("sources", "0".to_owned()));
        }
        for (name, value) in implied {
            if !given.contains_key(name) {
                self.values.insert(name.to_owned(), value);
            }
        }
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

    /// The settings whose values are files that the run reads.
    pub fn input_files(&self) -> Vec<(&'static str, &Path)> {
        match self.text("mobility") {
            "none" => Vec::new(),
            path => vec![("mobility", Path::new(path))],
        }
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

    pub(super) fn uses_peer(&self) -> bool {
        PEERS.contains(&self.text("routing"))
    }

    // The accessors below panic only on a name or type that contradicts the table of parameters.

    pub(super) fn text(&self, name: &str) -> &str {
        &self.values[name]
    }

    pub(super) fn value<T: FromStr>(&self, name: &str) -> T {
        let value = self.text(name).parse().ok();
        value.unwrap_or_else(|| panic!("{name} is read as the wrong type"))
    }

    pub(super) fn one<T: Syntax>(&self, name: &str) -> T {
        let value = self.list(name).pop();
        value.unwrap_or_else(|| panic!("{name} is read as the wrong type"))
    }

    /// Empty where the parameter holds a word such as `none`.
    pub(super) fn list<T: Syntax>(&self, name: &str) -> Vec<T> {
        let items = self.text(name).split(' ');
        items.filter_map(|item| T::read(item).ok()).collect()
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
