//! Studies of the built-in scenario.

use std::fs;

use aodv_gateway::scenario::Metric;
use serde_json::Value;

use crate::support::{Ended, Lab, SMALL};

#[test]
fn a_study_stores_what_a_single_run_gives() {
    let lab = Lab::new(SMALL);
    lab.study("").expect(0, &["8 runs"]);
    let rows = lab.rows("out/runs.csv");
    let row = rows.last().unwrap();
    let alone =
        lab.run("run --json --routing interactive --nodes 3 --seed 2 --duration 3 --area 500x500");
    let alone: Value = serde_json::from_str(&alone.text).unwrap();
    for metric in ["ipdr", "delay_ms", "nco"] {
        assert_eq!(row[metric].parse().ok(), alone[metric].as_f64(), "{metric}");
    }

    let file = format!("out/store/runs/{}/{}.json", row["build"], row["run"]);
    let stored: Value = serde_json::from_str(&lab.read(&file)).unwrap();
    assert_eq!(stored["result"], alone);
    assert_eq!((&stored["format"], &stored["seed"]), (&1.into(), &2.into()));
    assert_eq!(stored["parameters"]["nodes"], "3");
    assert_eq!(stored["build"]["ns3"], alone["versions"]["ns3"]);
    assert_eq!(stored["build"]["module"], env!("CARGO_PKG_VERSION"));
}

#[test]
fn any_attribute_can_be_swept() {
    let swept = "HelloInterval = [\"250ms\", \"2s\"]\n\"ns3::WifiMacQueue::MaxSize\" = [\"9p\"]";
    let lab = Lab::new(SMALL.replace("nodes = [2, 3]", &format!("nodes = [2]\n{swept}")));
    lab.study("--seeds 1 --only routing=reactive")
        .expect(0, &[]);
    let rows = lab.rows("out/runs.csv");
    let hellos = |at: usize| rows[at]["control.hello"].parse::<u32>().unwrap();
    assert!(hellos(0) > 4 * hellos(1), "{rows:?}");
}

#[test]
fn every_study_in_the_repository_can_be_planned() {
    let lab = Lab::new("");
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/studies")).unwrap();
    let mut files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|ending| ending == "toml"));
    assert!(files.len() >= 5);
    for file in files {
        let mut command = lab.command("study --dry-run");
        command.arg(file);
        Ended::of(command).expect(0, &["to do"]);
    }
}

#[test]
fn a_cause_that_never_occurred_counts_zero() {
    let keys = "'drops.ttl', 'control.olsr', 'gateways.g3.packets', 'flows.udp:n2-h0.generated'";
    let lab = Lab::new(
        format!("metrics = [{keys}]{SMALL}").replace("[set]", "[set]\nsources = 'all'\nhosts = 1"),
    );
    lab.study("--seeds 1").expect(0, &[]);
    for metric in ["drops.ttl", "control.olsr"] {
        let row = lab.summary("reactive", metric);
        assert_eq!((&*row["mean"], &*row["undefined"]), ("0", "0"));
    }
}

#[test]
fn a_study_may_ask_for_every_cause_of_drops_in_the_manual() {
    let manual = include_str!("../../docs/scenario.md");
    let section = manual
        .split("\n## ")
        .find(|text| text.starts_with("Causes of drops"));
    let rows = section
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("| `"));
    let cells = rows.filter_map(|row| row.split('|').nth(1));
    let causes: Vec<_> = cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .collect();
    assert!(causes.contains(&"ttl"));
    for cause in causes {
        assert!(Metric::DROP_CAUSES.contains(&cause), "{cause}");
    }
}

#[test]
fn fetches_echoes_and_batteries_are_metrics() {
    let lab = Lab::new(
        r#"
routings = ["interactive", "reactive"]
seeds = 2
metrics = ["fetch_time_ms", "fetch_ratio", "rtt_ms", "jitter_ms", "energy_j", "first_death_s"]
[set]
flows = "fetch:n0-h0 echo:n0-h1"
transfer-size = "2kB"
positions = "200,0"
gateway-positions = "0,0"
speed = 0
battery = "3J"
duration = 4
"#,
    );
    lab.study("")
        .expect(0, &["4 runs", "Time of the first death"]);
    for row in lab.rows("out/runs.csv") {
        assert_eq!(row["energy_j"].parse(), Ok(3.0));
        assert!(row["rtt_ms"].parse::<f64>().unwrap() > 18.0);
        assert!(!row.contains_key("batteries.n0.energy_j"));
    }
}
