//! The names of columns, after R's `make.names` or a change of letter case.

use crate::scenario;
use crate::study::metric;

/// Names that a header is likely to have had.
pub struct Known<'a> {
    names: Vec<&'a str>,
    built_in: bool,
}

impl<'a> Known<'a> {
    pub fn new(names: impl Iterator<Item = &'a str>, built_in: bool) -> Self {
        let mut names: Vec<_> = names.collect();
        if built_in {
            names.extend(scenario::metrics().iter().map(|metric| metric.key));
            names.extend(scenario::parameters().iter().map(|one| one.name));
        }
        Self { names, built_in }
    }

    /// `None` if `header` needs no change, or nothing is known of it.
    pub fn restore(&self, header: &str) -> Option<String> {
        if self.names.contains(&header) {
            return None;
        }
        let folded = fold(header);
        let spaced = folded.replace('_', ".");
        let is_it = |name: &&&str| {
            // R puts an X before a name that does not begin with a letter.
            let prefix = if name.starts_with(char::is_alphabetic) {
                ""
            } else {
                "x"
            };
            spaced.strip_prefix(prefix) == Some(&fold(name).replace('_', "."))
        };
        if let Some(name) = self.names.iter().find(is_it) {
            return Some((*name).to_owned());
        }
        if header.starts_with("ns3..") {
            return Some(header.replace("..", "::"));
        }
        let key = match folded.split('.').collect::<Vec<_>>()[..] {
            ["flows", kind, from, to, field] => format!("flows.{kind}:{from}-{to}.{field}"),
            ["flows", kind, from, to, n, field] => format!("flows.{kind}:{from}-{to}/{n}.{field}"),
            _ => folded.clone(),
        };
        (self.built_in && metric::check_built_in(&key).is_ok()).then_some(key)
    }
}

fn fold(name: &str) -> String {
    name.to_lowercase()
        .replace(|c: char| !c.is_alphanumeric() && c != '_', ".")
}

/// Whether pandas or R would give this name to a column of row numbers.
pub fn is_index(header: &str) -> bool {
    let stem = header.trim_end_matches(|c: char| c.is_ascii_digit() || ".: ".contains(c));
    ["", "Unnamed", "X", "index"].contains(&stem)
}
