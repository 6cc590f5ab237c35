//! Settings that are given and can make no difference to the run.

mod models;
mod routing;

use std::fmt::{self, Display, Formatter};

use super::Resolved;
use super::traffic::Flow;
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
pub(super) struct Facts<'a> {
    pub settings: &'a Resolved,
    /// The module's, as its nodes will have them.
    pub module: Settings,
    pub flows: Vec<Flow>,
}

impl Facts<'_> {
    pub fn run_ends(&self) -> String {
        format!("the run ends at {} s", self.settings.general().duration)
    }
}

/// A family of ns-3's models: parts of their names, the members that the scenario builds, and
/// what to say of the rest.
pub(super) type Family<'a> = (&'a [&'a str], &'a [&'a str], &'a str);

/// The model that an attribute of ns-3 belongs to, such as `WifiPhy`.
pub(super) fn model_of(name: &str) -> Option<&str> {
    Some(name.strip_prefix("ns3::")?.split_once("::")?.0)
}

/// A rule's verdict on a setting.
pub(super) struct Idle {
    items: Option<String>,
    reason: String,
}

impl Idle {
    pub fn because(reason: impl Into<String>) -> Option<Self> {
        let reason = reason.into();
        Some(Self {
            items: None,
            reason,
        })
    }

    /// Those items of a list that never come into play, if there are any.
    pub fn items(items: impl Iterator<Item: Display>, reason: String) -> Option<Self> {
        let items: Vec<_> = items.map(|item| item.to_string()).collect();
        (!items.is_empty()).then(|| Self {
            items: Some(items.join(" ")),
            reason,
        })
    }

    /// An attribute of a member of one of `families` that is not built.
    pub fn among(families: &[Family], name: &str) -> Option<Self> {
        let model = model_of(name)?;
        let (.., reason) = families.iter().find(|(parts, built, _)| {
            parts.iter().any(|part| model.contains(part)) && !built.contains(&model)
        })?;
        Self::because(*reason)
    }
}

impl Resolved {
    /// The module's attributes as they are in this run.
    pub(super) fn module(&self) -> Settings {
        let mut module = Settings::default();
        let scheme = (!self.uses_peer()).then(|| ("Discovery", self.general().routing.as_str()));
        for (name, text) in self.attributes().chain(scheme) {
            if let Some(Ok(value)) = settings::read(name, text) {
                module.set(name, &value);
            }
        }
        module
    }

    /// Timers that contradict each other. A run says so itself, but a study does not show that.
    pub fn timer_warnings(&self) -> Vec<String> {
        let mut module = self.module();
        module.aodv.enable_hello &= !module.gateway.discovery.sends_beacons();
        module.aodv.warnings()
    }

    /// Of the settings that the user gave; a preset's own are never reported.
    pub fn unused(&self) -> Vec<Unused> {
        let facts = Facts {
            settings: self,
            module: self.module(),
            flows: super::traffic::flows(self),
        };
        self.given
            .iter()
            .filter_map(|name| judge(&facts, name))
            .collect()
    }

    /// What a user should hear before the run: [`Self::unused`], memory that may run out, and
    /// the like.
    pub fn warnings(&self) -> Vec<String> {
        let unused = self.unused().into_iter().map(|unused| unused.to_string());
        let others = self.cautions().chain(self.memory_warning());
        unused.chain(others).collect()
    }

    /// Those of the warnings that are about neither unused settings nor this machine.
    pub(crate) fn cautions(&self) -> impl Iterator<Item = String> {
        let concerns = self.typed.concerns().into_iter();
        let of_concerns = concerns.flat_map(|concern| concern.warnings(self));
        of_concerns
            .chain(routing::blind_metric(self))
            .chain(routing::blind_selection(self))
    }
}

fn judge(facts: &Facts, name: &str) -> Option<Unused> {
    let settings = facts.settings;
    let of_routing = routing::reason(facts, name).and_then(Idle::because);
    let by_routing = of_routing.is_some();
    let mut concerns = settings.typed.concerns().into_iter();
    let Idle { items, reason } = of_routing
        .or_else(|| concerns.find_map(|concern| concern.idle(facts, name)))
        .or_else(|| models::idle(facts, name))?;
    Some(Unused {
        name: name.to_owned(),
        items,
        value: settings.get(name)?.to_owned(),
        by_routing,
        reason,
    })
}
