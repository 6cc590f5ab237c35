//! Sizes that no one setting exceeds, but that several make together or a file implies.

use super::parameters::Parameter;
use super::syntax::{MAX_PACKET_RATE, SourceRate};
use super::{Resolved, SettingError, traffic};

/// Each flow has a port of its own.
const MAX_FLOWS: usize = 30_000;
/// A run of so many UDP packets takes hours even if all are dropped at their source.
const MAX_PACKETS: f64 = 1e9;

pub(super) fn check(settings: &Resolved) -> Result<(), SettingError> {
    // A mobility file or a list of places sets these counts.
    for parameter in ["nodes", "gateways"]
        .into_iter()
        .filter_map(Parameter::find)
    {
        let count = parameter.kind.canonical(settings.text(parameter.name));
        count.map_err(|message| SettingError::new(parameter.name, message))?;
    }
    let flows = traffic::plan(settings);
    if flows.len() > MAX_FLOWS {
        let message = format!("there are {}; allowed: at most {MAX_FLOWS}", flows.len());
        return Err(SettingError::new("flows", message));
    }

    let (given, size) = (settings.text("source-rate"), settings.value("packet-size"));
    let rate = settings
        .one::<SourceRate>("source-rate")
        .packets_a_second(size);
    let udp = || flows.iter().filter(|flow| !flow.tcp);
    let seconds: f64 = udp().map(|flow| (flow.stop - flow.start).max(0.0)).sum();
    let message = if udp().next().is_some() && rate > MAX_PACKET_RATE {
        format!(
            "{given} with packet-size {size} is {rate:.0} packets a second; allowed: at most \
             {MAX_PACKET_RATE}"
        )
    } else if rate * seconds > MAX_PACKETS {
        format!(
            "at {given} the UDP flows send {:.0} packets in a duration of {} s; allowed: at most \
             {MAX_PACKETS} in a run",
            rate * seconds,
            settings.text("duration"),
        )
    } else {
        return Ok(());
    };
    Err(SettingError::new("source-rate", message))
}
