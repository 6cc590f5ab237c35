//! What a user is told about a setting that cannot be simulated.

use std::fmt::{self, Display, Formatter};

use crate::suggest::did_you_mean;

/// A setting that stops the run before it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingError {
    /// The offending setting.
    pub name: String,
    /// What is wrong with it and what is allowed.
    pub message: String,
}

impl std::error::Error for SettingError {}

impl Display for SettingError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        // The module's messages are sentences that begin with the name.
        if self.message.split(' ').next() != Some(&self.name) {
            write!(f, "{}: ", self.name)?;
        }
        f.write_str(&self.message)
    }
}

impl SettingError {
    pub(crate) fn new(name: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            message: message.into(),
        }
    }

    /// A name that is none of `known`, with the likeliest intended one.
    pub(crate) fn unknown<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let hint = did_you_mean(name, known).unwrap_or_else(|| {
            "allowed: a scenario parameter, an attribute of the module, or an ns-3 attribute such \
             as ns3::WifiMacQueue::MaxSize"
                .to_owned()
        });
        Self::new(name, format!("no such setting; {hint}"))
    }
}
