//! The settings, as the ns-3 attributes see them.

use super::ffi::{self, ValueKind};
use crate::attribute::Value;
use crate::settings;

#[cxx::bridge(namespace = "aodvgw::ffi")]
mod reading {
    extern "Rust" {
        /// `text` as ns-3's parser for the attribute's type needs it, or why it is no such value.
        fn respell_setting(name: &str, text: &CxxString) -> Result<String>;
    }
}

fn respell_setting(name: &str, text: &cxx::CxxString) -> Result<String, String> {
    let text = text.to_string_lossy();
    match settings::read(name, &text) {
        Some(Ok(value)) => Ok(value.for_ns3()),
        Some(Err(message)) => Err(format!("{name} {message}")),
        None => Ok(text.into_owned()),
    }
}

pub struct Settings(pub(super) settings::Settings);

pub fn attributes() -> Vec<ffi::Attribute> {
    let convert = |description: settings::Description| ffi::Attribute {
        name: description.name.into(),
        help: description.help.into(),
        initial: description.default.into(),
        derived: description.derived,
    };
    settings::Settings::describe()
        .into_iter()
        .map(convert)
        .collect()
}

pub fn new_settings() -> Box<Settings> {
    Box::new(Settings(settings::Settings::default()))
}

impl Settings {
    pub(super) fn set(&mut self, name: &str, value: &ffi::Value) {
        self.0.set(name, &value.into());
    }

    pub(super) fn get(&self, name: &str) -> ffi::Value {
        self.0
            .get(name)
            .unwrap_or(Value::Text(String::new()))
            .into()
    }

    pub(super) fn problem(&self) -> String {
        self.0
            .check()
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    }
}

impl From<Value> for ffi::Value {
    fn from(value: Value) -> Self {
        let number = |kind, number| Self {
            kind,
            number,
            text: String::new(),
        };
        match value {
            Value::Seconds(seconds) => number(ValueKind::Seconds, seconds),
            Value::Count(count) => number(ValueKind::Count, count as f64),
            Value::Real(real) => number(ValueKind::Real, real),
            Value::Flag(flag) => number(ValueKind::Flag, flag.into()),
            Value::Address(address) => number(ValueKind::Address, address.to_bits().into()),
            Value::Text(text) => Self {
                kind: ValueKind::Text,
                number: 0.0,
                text,
            },
        }
    }
}

impl From<&ffi::Value> for Value {
    fn from(value: &ffi::Value) -> Self {
        match value.kind {
            ValueKind::Seconds => Self::Seconds(value.number),
            ValueKind::Count => Self::Count(value.number as u64),
            ValueKind::Real => Self::Real(value.number),
            ValueKind::Flag => Self::Flag(value.number != 0.0),
            ValueKind::Address => Self::Address((value.number as u32).into()),
            _ => Self::Text(value.text.clone()),
        }
    }
}
