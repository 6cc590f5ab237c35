//! `aodvgw attributes`: what `--set` and `AodvGatewayHelper::Set` take.

use std::process::ExitCode;

use aodv_gateway::settings::{Description, Settings};
use aodv_gateway::suggest::did_you_mean;

use super::{Outcome, print};

/// What stands before an attribute's name in ns-3's `Config`.
const TYPE_ID: &str = "ns3::aodvgw::RoutingProtocol";

#[derive(clap::Args)]
pub struct Arguments {
    /// Lists only those with this in their name or their meaning
    word: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let typed = arguments.word.as_deref().unwrap_or_default();
    let word = typed.trim().trim_start_matches(TYPE_ID);
    let word = word.trim_start_matches("::").to_lowercase();
    let has_word = |text: &&str| text.to_lowercase().contains(&word);

    let all = Settings::describe();
    let found = all
        .iter()
        .filter(|it| [it.name, it.help].iter().any(has_word));
    let entries: Vec<_> = found.map(entry).collect();
    if entries.is_empty() {
        let hint = did_you_mean(&word, all.iter().map(|attribute| attribute.name));
        let hint = hint.unwrap_or("`aodvgw run --help` lists the scenario's parameters".into());
        return Err(format!("no attribute of {TYPE_ID} mentions {typed:?}; {hint}").into());
    }
    print(&entries.join("\n"))?;
    Ok(ExitCode::SUCCESS)
}

fn entry(attribute: &Description) -> String {
    let (name, default, help) = (attribute.name, &attribute.default, attribute.help);
    let allowed = attribute.allowed();
    format!("{name} = {default}\n    {help}\n    Allowed: {allowed}\n")
}
