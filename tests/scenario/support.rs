//! Running the command and the library.

use std::process::{Command, Output};

use aodv_gateway::scenario::{self, Replay, Report, Results, RunOptions};

/// One still node 200 m from the only gateway. In these lines `;` parts the items of a list.
pub const ONE_HOP: &str = "--speed 0 --positions 200,0 --gateway-positions 0,0";
/// Three still nodes in a row, of which only the farthest sends.
pub const CHAIN: &str =
    "--speed 0 --positions 600,0;400,0;200,0 --gateway-positions 0,0 --sources 1";
/// Small, fast and restless, so that links break within seconds.
pub const RESTLESS: &str = "--nodes 8 --area 700x700 --min-speed 20 --speed 60 --pause 0";

pub fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aodvgw"));
    command.arg("run").args(line.split_whitespace());
    command
}

pub fn stdout(mut command: Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&stderr);
    assert!(
        status.success() && stderr.lines().all(|line| line.starts_with("warning: ")),
        "{command:?}: {status}: {stderr}"
    );
    String::from_utf8(stdout).unwrap()
}

pub fn run(line: &str) -> Report {
    results(line).report
}

/// Runs the command, and checks that its counts add up as those of every run must.
pub fn results(line: &str) -> Results {
    let json = stdout(command(&format!("--json {line}")));
    let results: Results = serde_json::from_str(&json).unwrap();
    let report = &results.report;
    let dropped: u64 = report.drops.values().sum();
    assert_eq!(
        report.generated,
        report.delivered + dropped + report.under_way,
        "{line}: {report}"
    );
    assert_eq!((report.dropped, report.unaccounted), (dropped, 0), "{line}");
    // The sources count by themselves, apart from the statistics helper.
    assert_eq!(
        report.generated,
        report.flows.iter().map(|flow| flow.generated).sum::<u64>(),
        "{line}"
    );
    assert_eq!(
        report.delivered,
        report.flows.iter().map(|flow| flow.delivered).sum::<u64>(),
        "{line}"
    );
    if let Some(all) = results.fetches.as_ref().map(|fetches| &fetches.all) {
        let ended = all.fetches_completed + all.fetches_failed + all.fetches_interrupted;
        assert_eq!(all.fetches_started, ended + all.fetches_under_way, "{line}");
    }
    results
}

/// The message of a run that must end with status 1 and print no results.
pub fn refusal(mut command: Command) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    assert_eq!((status.code(), stdout.len()), (Some(1), 0), "{command:?}");
    String::from_utf8(stderr).unwrap()
}

/// The names and values in a line of `--name value` pairs.
pub fn pairs(line: &str) -> Vec<(&str, &str)> {
    let words: Vec<_> = line.split_whitespace().collect();
    words
        .chunks(2)
        .map(|pair| match pair[0] {
            "--set" => pair[1].split_once('=').unwrap(),
            name => (name.trim_start_matches('-'), pair[1]),
        })
        .collect()
}

pub fn replay(line: &str) -> Replay {
    let settings = scenario::resolve("thesis", &pairs(line)).unwrap();
    let options = RunOptions {
        replay: true,
        ..RunOptions::default()
    };
    scenario::simulate(&settings, &options, |_| ())
        .unwrap()
        .replay
        .unwrap()
}

pub fn place(replay: &Replay, time: f64, node: usize) -> (f64, f64) {
    let frame = replay
        .frames
        .iter()
        .find(|frame| frame.time == time)
        .unwrap();
    (frame.nodes[node].x, frame.nodes[node].y)
}

pub fn drops(report: &Report, cause: &str) -> u64 {
    report.drops.get(cause).copied().unwrap_or(0)
}

#[track_caller]
pub fn assert_near(found: Option<f64>, expected: f64, tolerance: f64) {
    let found = found.unwrap();
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected} ± {tolerance}"
    );
}
