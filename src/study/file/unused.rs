//! Settings of a study that make no difference to any run that has them.

use std::path::Path;

use indexmap::{IndexMap, IndexSet};

use super::Setting;
use crate::scenario::Unused;

/// For each setting by its line, name and value: why it is idle, until some run uses it.
#[derive(Default)]
pub struct Idle(IndexMap<(usize, String, String), Option<Unused>>);

impl Idle {
    /// Takes note of one run's settings, and of those that it does not use.
    pub fn note(&mut self, settings: &[&Setting], unused: &[Unused]) {
        for setting in settings {
            let here = unused.iter().find(|unused| setting.is(&unused.name));
            let key = (setting.line, setting.name.clone(), setting.value.clone());
            let so_far = self.0.entry(key).or_insert_with(|| here.cloned());
            *so_far = so_far.take().zip(here).and_then(|(a, b)| both(a, b));
        }
    }

    /// One for each setting and reason, with the line of the file at `path`.
    pub fn warnings(&self, path: &Path) -> Vec<String> {
        let mut found: IndexMap<_, (usize, IndexSet<&str>)> = IndexMap::new();
        for ((line, name, value), unused) in &self.0 {
            if let Some(unused) = unused {
                let key = (name, unused.by_routing, &unused.reason);
                let (_, values) = found.entry(key).or_insert((*line, IndexSet::new()));
                values.insert(unused.items.as_ref().unwrap_or(value));
            }
        }
        let warnings = found
            .into_iter()
            .map(|((name, by_routing, reason), (line, values))| {
                let values = Vec::from_iter(values).join(", ");
                let nobody = if by_routing {
                    ", since no listed routing uses it"
                } else {
                    ""
                };
                let path = path.display();
                format!("{path}:{line}: {name} = {values} has no effect{nobody}: {reason}")
            });
        warnings.collect()
    }
}

/// What is idle in two runs alike.
fn both(first: Unused, second: &Unused) -> Option<Unused> {
    let (Some(some), Some(others)) = (&first.items, &second.items) else {
        // A run whose routing would use the setting knows the nearer reason.
        let narrower = second.items.is_some() || (first.by_routing && !second.by_routing);
        return Some(if narrower { second.clone() } else { first });
    };
    let common = some
        .split(' ')
        .filter(|item| others.split(' ').any(|other| other == *item));
    let common = Vec::from_iter(common).join(" ");
    let mut unused = if common == *some {
        first
    } else {
        second.clone()
    };
    unused.items = Some(common).filter(|common| !common.is_empty());
    unused.items.is_some().then_some(unused)
}
