//! All of a node's settings, by attribute name.

pub mod attribute;
mod own;

use self::attribute::{Attribute, Declared, OwnValues, SettingError, Value};
use crate::quantity::{Fault, Unit};
use crate::{aodv, gateway};
use std::collections::BTreeMap;
use std::time::Duration;

/// The one setting of AODV that follows a setting of the gateway layer.
const BUFFER_SIZE: &str = "MaxQueueLen";
/// It is off where the user has said how many packets the interface queue is to hold.
const INTERFACE_TIME: &str = "InterfaceTime";
const BACKLOG: &str = "InterfaceBacklog";

/// An attribute as ns-3 registers it.
pub struct Description {
    pub name: &'static str,
    pub help: &'static str,
    pub default: Value,
    /// It follows other settings until it is set.
    pub derived: bool,
}

impl Description {
    /// The values that it takes, as a refusal words them.
    pub fn allowed(&self) -> String {
        range(self.name)
    }
}

/// A bit for each attribute that has been set. ns-3 sets every attribute of every node, which is
/// too often to look names up.
type Given = u128;
const _: () = assert!(aodv::Config::ATTRIBUTES.len() <= Given::BITS as usize);
const _: () = assert!(gateway::Config::ATTRIBUTES.len() <= Given::BITS as usize);

#[derive(Clone, Default)]
pub struct Settings {
    pub aodv: aodv::Config,
    pub gateway: gateway::Config,
    aodv_given: Given,
    gateway_given: Given,
    buffer_given: bool,
    backlog_given: bool,
    interface_time_given: bool,
    /// Why the last value of a setting was refused.
    refused: BTreeMap<&'static str, SettingError>,
    unknown: Option<String>,
}

impl Settings {
    pub fn describe() -> Vec<Description> {
        fn of<C: Default>(attributes: &[Attribute<C>]) -> impl Iterator<Item = Description> {
            attributes.iter().map(|attribute| Description {
                name: attribute.name,
                help: attribute.help,
                default: (attribute.get)(&C::default()),
                derived: attribute.follow.is_some()
                    || [BUFFER_SIZE, BACKLOG, INTERFACE_TIME].contains(&attribute.name),
            })
        }
        let own = gateway::Config::listed_attributes().map(|attribute| Description {
            name: attribute.name(),
            help: attribute.help(),
            default: attribute.value(&OwnValues::default()),
            derived: false,
        });
        of(gateway::Config::ATTRIBUTES)
            .chain(own)
            .chain(of(aodv::Config::ATTRIBUTES))
            .collect()
    }

    /// Sets one attribute. Attributes arrive in any order, so `check` is what reports a bad one.
    pub fn set(&mut self, name: &str, value: &Value) {
        let (of_aodv, of_gateway) = (aodv::Config::ATTRIBUTES, gateway::Config::ATTRIBUTES);
        let Self { aodv, gateway, .. } = self;
        let outcome = set(of_aodv, aodv, &mut self.aodv_given, name, value)
            .or_else(|| set(of_gateway, gateway, &mut self.gateway_given, name, value))
            .or_else(|| set_own(gateway, name, value));
        match outcome {
            Some((name, Some(error))) => drop(self.refused.insert(name, error)),
            Some((name, None)) => drop(self.refused.remove(name)),
            None => self.unknown = Some(name.into()),
        }
        follow(of_aodv, &mut self.aodv, self.aodv_given);
        follow(of_gateway, &mut self.gateway, self.gateway_given);
        self.buffer_given |= name == BUFFER_SIZE;
        if !self.buffer_given {
            self.aodv.max_queue_len = self.gateway.discovery.buffer_size();
        }
        self.backlog_given |= name == BACKLOG;
        self.interface_time_given |= name == INTERFACE_TIME;
        if self.backlog_given && !self.interface_time_given {
            self.gateway.interface_time = Duration::ZERO;
        }
    }

    /// The value in force.
    pub fn get(&self, name: &str) -> Option<Value> {
        let aodv = find(aodv::Config::ATTRIBUTES, name).map(|found| (found.get)(&self.aodv));
        aodv.or_else(|| {
            find(gateway::Config::ATTRIBUTES, name).map(|found| (found.get)(&self.gateway))
        })
        .or_else(|| Some(find_own(&self.gateway, name)?.value(&self.gateway.own)))
    }

    pub fn check(&self) -> Result<(), SettingError> {
        if let Some(name) = &self.unknown {
            return Err(SettingError::Unknown(name.clone()));
        }
        if let Some(error) = self.refused.values().next() {
            return Err(error.clone());
        }
        self.aodv.check()?;
        self.gateway.check(&self.aodv)
    }
}

/// What a bare number counts in the attribute called `name`.
pub fn unit_of(name: &str) -> Option<Unit> {
    match (name, Settings::default().get(name)?) {
        (_, Value::Seconds(_)) => Some(Unit::SECOND),
        ("RadioRange" | "AreaLength" | "AreaWidth", _) => Some(Unit::METRE),
        ("MaxQueueLen" | "InterfaceBacklog", _) => Some(Unit::PACKET),
        ("RreqRateLimit" | "RerrRateLimit", _) => Some(Unit::PACKET_PER_SECOND),
        _ => None,
    }
}

/// The value that `text` spells for the attribute called `name`, if there is one so called.
///
/// Whether the value is in range is left to [`Settings::check`].
pub fn read(name: &str, text: &str) -> Option<Result<Value, String>> {
    let default = Settings::default().get(name)?;
    let value = default.read_alike(text, unit_of(name));
    let value = value.and_then(|value| match value {
        // ns-3 would refuse it first, with the range of its own type.
        Value::Count(count) if count > u32::MAX.into() => Err(Fault::PLAIN),
        value => Ok(value),
    });
    Some(value.map_err(|fault| fault.refusal(text, &allowed(name, &default))))
}

/// An attribute says what it allows when it is offered a text that it does not take.
fn range(name: &str) -> String {
    let mut settings = Settings::default();
    settings.set(name, &Value::Text("?".into()));
    match settings.check() {
        Err(SettingError::Invalid { allowed, .. }) => allowed,
        _ => String::new(),
    }
}

fn allowed(name: &str, default: &Value) -> String {
    let range = range(name);
    match default {
        Value::Seconds(_) => format!("a time such as 5s or 20ms, {range}"),
        Value::Flag(_) => "true, false".to_owned(),
        _ => range,
    }
}

fn find<'a, C>(attributes: &'a [Attribute<C>], name: &str) -> Option<&'a Attribute<C>> {
    attributes.iter().find(|attribute| attribute.name == name)
}

fn set<C>(
    attributes: &[Attribute<C>],
    config: &mut C,
    given: &mut Given,
    name: &str,
    value: &Value,
) -> Option<Outcome> {
    let index = attributes.iter().position(|it| it.name == name)?;
    let Attribute { name, set, .. } = attributes[index];
    *given |= 1 << index;
    Some(outcome(name, value, set(config, value)))
}

fn find_own(config: &gateway::Config, name: &str) -> Option<&'static dyn Declared> {
    let mut all = gateway::Config::listed_attributes().chain(config.attributes_in_force());
    all.find(|attribute| attribute.name() == name)
}

fn set_own(config: &mut gateway::Config, name: &str, value: &Value) -> Option<Outcome> {
    let attribute = find_own(config, name)?;
    let result = attribute.set(&mut config.own, value);
    Some(outcome(attribute.name(), value, result))
}

/// The name of an attribute that was set, and why it was refused if it was.
type Outcome = (&'static str, Option<SettingError>);

fn outcome(name: &'static str, value: &Value, result: Result<(), String>) -> Outcome {
    let refusal = result.err().map(|allowed| SettingError::Invalid {
        name,
        value: value.clone(),
        allowed,
    });
    (name, refusal)
}

fn follow<C>(attributes: &[Attribute<C>], config: &mut C, given: Given) {
    for (index, attribute) in attributes.iter().enumerate() {
        if let Some(follow) = attribute.follow.filter(|_| given & (1 << index) == 0) {
            follow(config);
        }
    }
}
