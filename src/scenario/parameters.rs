//! The scenario's parameters by name. Each concern declares its own, with the `thesis` preset as
//! their defaults.

use std::sync::LazyLock;

use super::concern::Typed;
use super::value::Kind::{self, Flag};
use crate::quantity::Unit;
use crate::settings;

/// A setting of the scenario itself, as opposed to an attribute of the module or of ns-3.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// In kebab-case; also the name of its flag.
    pub name: &'static str,
    /// Its value where neither the preset nor the user gives one.
    pub default: &'static str,
    pub help: &'static str,
    pub(super) kind: Kind,
}

impl Parameter {
    /// The values that it takes, in words.
    pub fn allowed(&self) -> String {
        self.kind.allowed()
    }

    /// Whether its name alone switches it on.
    pub fn is_flag(&self) -> bool {
        matches!(self.kind, Flag)
    }

    /// The parameter called `name`, in which `_` may stand for `-`.
    pub(super) fn find(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        parameters().iter().find(|parameter| parameter.name == name)
    }
}

/// Every scenario parameter, concern by concern.
pub fn parameters() -> &'static [Parameter] {
    static ALL: LazyLock<Vec<Parameter>> = LazyLock::new(|| Typed::PARAMETERS.concat());
    &ALL
}

/// What a bare number counts in the parameter or the module's attribute called `name`.
pub fn unit_of(name: &str) -> Option<Unit> {
    match Parameter::find(name) {
        Some(parameter) if parameter.name == "source-rate" => Some(Unit::PACKET_PER_SECOND),
        Some(parameter) if parameter.name == "data-rate" => Some(Unit::MEGABIT_PER_SECOND),
        Some(parameter) => parameter.kind.unit(),
        None => settings::unit_of(short_name(name)),
    }
}

/// What stands between the items of the setting called `name`, if its value is a list.
pub fn list_separator(name: &str) -> Option<&'static str> {
    match Parameter::find(name).map(|parameter| parameter.kind) {
        Some(Kind::Structured { form, .. }) if form.starts_with("a list") => Some(" "),
        _ => (short_name(name) == "ManetPrefix").then_some(","),
    }
}

/// An attribute of the module may be called by its full name too.
pub(super) fn short_name(name: &str) -> &str {
    let short = name.strip_prefix("ns3::aodvgw::RoutingProtocol::");
    short.unwrap_or(name)
}

/// ns-3's own protocols, against which the schemes are compared.
pub(super) const PEERS: [&str; 2] = ["aodv", "olsr"];

/// What `routing` takes: the discovery schemes in lower case, then the peers.
pub fn routings() -> Vec<String> {
    let schemes = crate::gateway::discovery::names();
    let names = schemes.into_iter().chain(PEERS);
    names.map(str::to_lowercase).collect()
}
