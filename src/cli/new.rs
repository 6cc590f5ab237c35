//! `aodvgw new`: the study files that are built into the command.

use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::{Outcome, print};

/// The name, the path and the text of each file in `studies/`.
const STUDIES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/studies.rs"));

#[derive(clap::Args)]
pub struct Arguments {
    /// The study to print
    #[arg(value_parser = names(), ignore_case = true)]
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let asked = |&&(name, path, _): &&_| {
        let typed = arguments.name.as_ref();
        typed.is_some_and(|typed| spellings(name, path).matches(typed, true))
    };
    match STUDIES.iter().find(asked) {
        Some((_, _, text)) => print(text)?,
        None => print(&listing())?,
    }
    Ok(ExitCode::SUCCESS)
}

/// `demo`, `demo.toml` and `studies/demo.toml` are one study.
fn spellings(name: &'static str, path: &'static str) -> PossibleValue {
    PossibleValue::new(name).aliases(path.rsplit('/').take(1).chain([path]))
}

fn names() -> PossibleValuesParser {
    let all = STUDIES.iter().map(|(name, path, _)| spellings(name, path));
    PossibleValuesParser::new(all)
}

fn listing() -> String {
    let width = STUDIES.iter().map(|(name, ..)| name.len()).max();
    let width = width.unwrap_or_default();
    let lines = STUDIES
        .iter()
        .map(|(name, _, text)| format!("{name:width$}  {}\n", title(text).unwrap_or_default()));
    lines.collect()
}

fn title(text: &str) -> Option<String> {
    let file = toml::de::DeTable::parse(text).ok()?;
    Some(file.get_ref().get("title")?.get_ref().as_str()?.to_owned())
}
