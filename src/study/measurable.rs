//! Refuses, before any run, a metric that no run of the built-in scenario could have.

use indexmap::IndexSet;

use super::case::Case;
use super::error::{Mistake, Result};
use super::file::Study;
use super::metric::{TALLIES, gateway_of_series};
use super::plan::{Cell, Plan};
use crate::scenario::{self, Resolved};
use crate::suggest::{hint, nearest};

pub fn check(study: &Study, plan: &Plan) -> Result<()> {
    for metric in study.metrics.iter().filter(|_| plan.program.name.is_none()) {
        check_key(&metric.key, plan).map_err(|message| {
            let message = format!("there is no metric {:?}{message}", metric.key);
            Mistake::new(metric.line.unwrap_or(1), "metrics", message).within(&study.path)
        })?;
    }
    for series in study.series.iter().filter(|_| plan.program.name.is_none()) {
        let gateway = gateway_of_series(&series.key);
        let check = |name| check_key(&format!("gateways.{name}"), plan);
        gateway.map_or(Ok(()), check).map_err(|message| {
            let message = format!("there is no series {:?}{message}", series.key);
            Mistake::new(series.line.unwrap_or(1), "series", message).within(&study.path)
        })?;
    }
    Ok(())
}

fn check_key(key: &str, plan: &Plan) -> std::result::Result<(), String> {
    for tally in TALLIES {
        if let Some(part) = tally.part(key).filter(|_| !tally.has(key)) {
            return Err(match nearest(part, tally.keys.iter().copied()) {
                Some(meant) => format!("; did you mean {}.{meant}?", tally.object),
                None => format!("; allowed after the dot: {}", tally.keys.join(", ")),
            });
        }
    }
    let (noun, rest, names): (_, _, fn(&Resolved) -> _) = match key.split_once('.') {
        Some(("flows", rest)) => ("flow", rest, Resolved::flow_names),
        Some(("gateways", rest)) => ("gateway", rest, Resolved::gateway_names),
        _ => return Ok(()),
    };
    let member = rest.split(['.', '/']).next().unwrap_or(rest);
    let mut known = IndexSet::new();
    for case in plan.cells.iter().flat_map(Cell::cases) {
        match resolve(case, plan).as_ref().map(names) {
            Some(names) if names.iter().all(|name| name != member) => known.extend(names),
            _ => return Ok(()),
        }
    }
    let hint = hint(member, known.iter().map(String::as_str));
    Err(format!(", as no run has the {noun} {member}; {hint}"))
}

fn resolve(case: &Case, plan: &Plan) -> Option<Resolved> {
    let located = |(name, value): &(String, String)| match case.inputs.contains_key(value) {
        true => (
            name.clone(),
            plan.program.folder.join(value.trim()).display().to_string(),
        ),
        false => (name.clone(), value.clone()),
    };
    let settings: Vec<_> = case.settings.iter().map(located).collect();
    scenario::resolve(scenario::DEFAULT_PRESET, &settings).ok()
}
