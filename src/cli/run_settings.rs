//! A flag for each row of the scenario's table of parameters, and `--set`.

use aodv_gateway::scenario::{Parameter, parameters, presets};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

/// Names and values in the order of the command line, so that the last of a name wins.
pub struct Settings(pub Vec<(String, String)>);

impl Args for Settings {
    fn augment_args(command: Command) -> Command {
        let set = Arg::new("set")
            .long("set")
            .value_name("NAME=VALUE")
            .action(ArgAction::Append)
            .value_parser(assignment)
            .help(
                "Sets a parameter, an attribute of the module (AdvertisementInterval=2s) or one \
                 of ns-3 (ns3::WifiMacQueue::MaxSize=100p)",
            );
        let presets = presets()
            .iter()
            .map(|preset| format!("\n  {:<12} {}", preset.name, preset.about));
        command
            .arg(set)
            .args(parameters().iter().map(flag))
            .after_help(format!("Presets:{}", presets.collect::<String>()))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |name| matches.indices_of(name).into_iter().flatten();
        let assignments = matches
            .get_many::<(String, String)>("set")
            .into_iter()
            .flatten();
        let mut found: Vec<_> = places("set").zip(assignments.cloned()).collect();
        for Parameter { name, .. } in parameters() {
            let value = matches.get_one::<String>(name);
            found.extend(places(name).zip(value.map(|value| (name.to_string(), value.clone()))));
        }
        found.sort();
        Ok(Self(
            found.into_iter().map(|(_, setting)| setting).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

fn flag(parameter: &Parameter) -> Arg {
    let Parameter {
        name,
        help,
        default,
        ..
    } = parameter;
    let flag = Arg::new(name)
        .long(name)
        .value_name("VALUE")
        .help_heading("Scenario parameters")
        .help(format!(
            "{help} [{}; in thesis: {default}]",
            parameter.allowed()
        ));
    if parameter.is_flag() {
        return flag.num_args(0..=1).default_missing_value("true");
    }
    // A position may be negative.
    flag.allow_hyphen_values(true)
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
