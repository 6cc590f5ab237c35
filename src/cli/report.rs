//! `aodvgw report`: a study's outputs again, without simulating.

use std::path::PathBuf;
use std::process::ExitCode;

use aodv_gateway::study::Study;
use aodv_gateway::study::campaign::{self, Rebuild};

use super::{Outcome, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// A study's folder, or a runs.csv by itself
    #[arg(value_name = "DIR")]
    source: PathBuf,

    /// Takes titles, labels, metrics and published values from this study file
    #[arg(long, value_name = "FILE.toml")]
    study: Option<PathBuf>,

    /// The metrics that get figures and tables, in place of the study's
    #[arg(long, value_name = "KEY,KEY", value_delimiter = ',')]
    metrics: Vec<String>,

    /// Writes to another folder, which also works while the study is running
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let outcome = campaign::report(Rebuild {
        source: &arguments.source,
        out: arguments.out.as_deref(),
        study: arguments.study.as_deref().map(Study::load).transpose()?,
        metrics: &arguments.metrics,
    })?;
    print(&outcome.text)?;
    Ok(ExitCode::from(u8::from(
        outcome.faulty || outcome.pending > 0,
    )))
}
