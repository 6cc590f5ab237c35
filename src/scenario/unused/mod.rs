//! Settings that are given and can make no difference to the run.

mod models;
mod parameters;
mod routing;

use std::fmt::{self, Display, Formatter};

use super::Resolved;
use super::parameters::Parameter;
use super::syntax::Flow;
use crate::settings::{self, Settings};

/// A setting, or some items of a list, that the results do not depend on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unused {
    pub name: String,
    /// The items at fault, if the setting is a list of which others may count.
    pub items: Option<String>,
    pub value: String,
    /// Whether another routing would use it.
    pub by_routing: bool,
    pub reason: String,
}

impl Display for Unused {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let value = self.items.as_ref().unwrap_or(&self.value);
        write!(f, "{}={value} has no effect", self.name)?;
        if self.by_routing {
            f.write_str(" under this routing")?;
        }
        write!(f, ": {}", self.reason)
    }
}

/// What the rules judge by.
struct Facts<'a> {
    settings: &'a Resolved,
    /// The module's, as its nodes will have them.
    module: Settings,
    flows: Vec<Flow>,
}

impl Facts<'_> {
    fn has_flow(&self, tcp: bool) -> bool {
        self.flows.iter().any(|flow| flow.tcp == tcp)
    }
}

impl Resolved {
    /// Of the settings that the user gave; a preset's own are never reported.
    pub fn unused(&self) -> Vec<Unused> {
        let mut module = Settings::default();
        let scheme = (!self.uses_peer()).then(|| ("Discovery", self.text("routing")));
        for (name, text) in self.attributes().chain(scheme) {
            if let Some(Ok(value)) = settings::read(name, text) {
                module.set(name, &value);
            }
        }
        let facts = Facts {
            settings: self,
            module,
            flows: super::traffic::flows(self),
        };
        self.given
            .iter()
            .filter_map(|name| judge(&facts, name))
            .collect()
    }

    /// What a user should hear before the run: [`Self::unused`], and memory that may run out.
    pub fn warnings(&self) -> Vec<String> {
        let unused = self.unused().into_iter().map(|unused| unused.to_string());
        unused.chain(self.memory_warning()).collect()
    }
}

fn judge(facts: &Facts, name: &str) -> Option<Unused> {
    let unused = |items, by_routing, reason| Unused {
        name: name.to_owned(),
        items,
        value: facts.settings.text(name).to_owned(),
        by_routing,
        reason,
    };
    if let Some(reason) = routing::reason(facts, name) {
        return Some(unused(None, true, reason));
    }
    if Parameter::find(name).is_none() {
        return models::reason(facts, name).map(|reason| unused(None, false, reason.to_owned()));
    }
    if let Some(reason) = parameters::reason(facts, name) {
        return Some(unused(None, false, reason));
    }
    let (items, reason) = parameters::idle_items(facts, name)?;
    (!items.is_empty()).then(|| unused(Some(items.join(" ")), false, reason))
}
