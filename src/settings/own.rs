//! Attributes that a scheme or a metric declares in its own file.

use super::attribute::{Setting, Value, within};
use std::ops::RangeInclusive;

/// A plug-in lists it in its `attributes`, and reads it with `get(&config.own)`.
pub struct OwnAttribute<T> {
    pub name: &'static str,
    pub help: &'static str,
    pub default: T,
    pub range: RangeInclusive<T>,
}

impl<T: Setting + Clone> OwnAttribute<T> {
    pub fn get(&self, values: &OwnValues) -> T {
        let given = values.get(self.name).map(T::from_value);
        given.and_then(Result::ok).unwrap_or(self.default.clone())
    }
}

/// An `OwnAttribute` of any type.
pub trait Declared: Sync {
    fn name(&self) -> &'static str;
    fn help(&self) -> &'static str;
    fn value(&self, values: &OwnValues) -> Value;
    /// On failure, what would have been allowed.
    fn set(&self, values: &mut OwnValues, value: &Value) -> Result<(), String>;
}

impl<T: Setting + Clone + PartialOrd + Sync> Declared for OwnAttribute<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn help(&self) -> &'static str {
        self.help
    }

    fn value(&self, values: &OwnValues) -> Value {
        self.get(values).to_value()
    }

    fn set(&self, values: &mut OwnValues, value: &Value) -> Result<(), String> {
        let value = within(T::from_value(value), self.range.clone())?;
        values.0.retain(|(name, _)| *name != self.name);
        values.0.push((self.name, value.to_value()));
        Ok(())
    }
}

/// Those that have been set.
#[derive(Clone, Debug, Default)]
pub struct OwnValues(Vec<(&'static str, Value)>);

impl OwnValues {
    fn get(&self, name: &str) -> Option<&Value> {
        let (_, value) = self.0.iter().find(|(given, _)| *given == name)?;
        Some(value)
    }
}
