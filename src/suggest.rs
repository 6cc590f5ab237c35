//! "Did you mean", for every name that a user types.

/// The one of `known` that was likeliest meant, if any is close. Of equals, the first.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The prefix would make any two of ns-3's names look alike.
    let plain = |name: &str| name.trim().trim_start_matches("ns3::").to_lowercase();
    let typed = plain(typed);
    let likeness = |name| strsim::normalized_damerau_levenshtein(&typed, &plain(name));
    let rated = known.into_iter().map(|name| (likeness(name), name));
    let (likeness, name) = rated.min_by(|a, b| b.0.total_cmp(&a.0))?;
    (likeness >= 0.5).then_some(name)
}

/// `did you mean NAME?`, if any of `known` is close.
pub fn did_you_mean<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(typed, known).map(|name| format!("did you mean {name}?"))
}

/// The nearest name, or else the first few that would do.
pub fn hint<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 20;
    let known: Vec<_> = known.into_iter().collect();
    did_you_mean(typed, known.iter().copied()).unwrap_or_else(|| match known.len() {
        0 => "there are none".to_owned(),
        1..=SHOWN => format!("allowed: {}", known.join(", ")),
        _ => format!("allowed: {}, ...", known[..SHOWN].join(", ")),
    })
}
