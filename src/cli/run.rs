//! `aodvgw run`: one simulation.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use aodv_gateway::replay;
use aodv_gateway::scenario::{self, DEFAULT_PRESET, Recording};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::run_settings::Settings;
use super::{Outcome, print, tell};

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub struct Arguments {
    /// Prints the results as one line of JSON
    #[arg(long)]
    json: bool,

    /// Captures every device, in PREFIX-n0.pcap, PREFIX-g0-uplink.pcap and so on
    #[arg(long, value_name = "PREFIX", num_args = 0..=1, default_missing_value = "aodvgw")]
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pcap: Option<String>,

    /// Writes a row for each packet: its flow, times, path, gateway and fate, and why it was lost
    #[arg(long, value_name = "FILE.csv")]
    packets: Option<PathBuf>,

    /// Writes delivery, delay, goodput, control traffic and the gateways' load for each
    /// --series-interval
    #[arg(long, value_name = "FILE.csv")]
    series: Option<PathBuf>,

    /// Writes a page that plays the run back, with its losses and each node's costs
    #[arg(long, value_name = "FILE.html")]
    view: Option<PathBuf>,

    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut recording = Recording::default();
    recording.pcap_prefix = arguments.pcap.clone();
    recording.replay = arguments.view.is_some();
    recording.packets = arguments.packets.clone();
    recording.series = arguments.series.clone();
    recording.check_files(arguments.view.as_deref())?;
    let bar = progress_bar()?;
    let (results, playback) = scenario::record(
        DEFAULT_PRESET,
        &arguments.settings.0,
        &recording,
        |warning| tell("warning", warning),
        move |seconds, duration| {
            if bar.length().is_none() {
                bar.set_length(duration.ceil() as u64);
            }
            bar.set_position(seconds as u64);
        },
    )?;

    let printed = print(&if arguments.json {
        results.to_json() + "\n"
    } else {
        results.to_string()
    });
    if let Some((path, playback)) = arguments.view.as_ref().zip(playback) {
        let page = replay::html_with_reasons(&playback, results.origin());
        write_whole(path, &page).map_err(|error| cannot_write(path, &error))?;
    }
    printed?;
    Ok(ExitCode::SUCCESS)
}

/// Replaces a plain file only once all of the new one is written.
fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let plain = fs::symlink_metadata(path)
        .ok()
        .is_none_or(|found| found.is_file());
    let draft = path.parent().filter(|_| plain).and_then(|folder| {
        let mut builder = tempfile::Builder::new();
        builder.permissions(fs::Permissions::from_mode(0o666));
        builder.tempfile_in(folder).ok()
    });
    let Some(mut draft) = draft else {
        return fs::write(path, text);
    };
    draft.as_file_mut().write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(path).map(drop)?)
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

/// Draws on standard error, and only if that is a terminal.
fn progress_bar() -> Result<ProgressBar, Box<dyn std::error::Error>> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} s simulated, {eta} left")?;
    Ok(ProgressBar::no_length()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear))
}
