//! What a user is told about a setting that cannot be simulated.

/// A setting that stops the run before it starts.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}: {message}")]
pub struct SettingError {
    /// The offending setting.
    pub name: String,
    /// What is wrong with it and what is allowed.
    pub message: String,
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
        let typed = name.to_lowercase();
        let nearest = known
            .into_iter()
            .map(|candidate| {
                let likeness =
                    strsim::normalized_damerau_levenshtein(&typed, &candidate.to_lowercase());
                (likeness, candidate)
            })
            .filter(|(likeness, _)| *likeness >= 0.5)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let message = match nearest {
            Some((_, candidate)) => format!("no such setting; did you mean {candidate}?"),
            None => "no such setting; allowed: a scenario parameter, an attribute of the module, \
                     or an ns-3 attribute such as ns3::WifiMacQueue::MaxSize"
                .to_owned(),
        };
        Self::new(name, message)
    }
}
