//! Short runs with fixed seeds, whose counts move when behaviour does. If they move on purpose,
//! record them anew with `AODVGW_UPDATE=1 cargo test --test study`, and repeat `make results`.
//!
//! Each release of ns-3 changes its Wi-Fi a little, so the counts are exact only on a release that
//! they were recorded for. On any other they must come near those of Debian's.

use std::{env, fs};

use aodv_gateway::scenario::{Report, ns3_version};

use crate::support::Lab;

const RESTLESS: &str = "--nodes 12 --duration 25 --start-paused false --min-speed 15 --pause 0";
const REFERENCE: &str = "3.37";
const OTHERS: [&str; 3] = [
    "--preset hamidian --routing hybrid --duration 15 --warm-up 0 --source-rate 5kbps",
    "--preset el-moshrify --routing proactive --duration 40 --speed 20",
    "--preset le-trung --duration 25",
];

#[test]
fn fixed_seeds_give_the_recorded_counts() {
    let lab = Lab::new("");
    let routings = "reactive proactive hybrid interactive adaptive aodv olsr".split(' ');
    let lines = routings.map(|routing| format!("--routing {routing} {RESTLESS}"));
    let mut found = String::new();
    for line in lines.chain(OTHERS.map(str::to_owned)) {
        let json = lab.run(&format!("run --json {line}")).text;
        let run: Report = serde_json::from_str(&json).expect(&json);
        found += &format!(
            "{line}\n  delivered {} of {} in {:.2} ms\n  drops {:?}\n  control {:?}\n",
            run.delivered,
            run.generated,
            run.delay_ms.unwrap(),
            run.drops,
            run.control
        );
    }
    let root = env!("CARGO_MANIFEST_DIR");
    let file = |version| format!("{root}/tests/study/golden/ns-{version}.txt");
    let own = file(ns3_version());
    if env::var_os("AODVGW_UPDATE").is_some() {
        fs::write(&own, &found).unwrap();
    }
    if let Ok(recorded) = fs::read_to_string(&own) {
        return assert!(found == recorded, "{own} differs from:\n{found}");
    }
    let recorded = fs::read_to_string(file(REFERENCE)).unwrap();
    let (ours, theirs) = (shares(&found), shares(&recorded));
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert!(
            (ours - theirs).abs() <= 0.1,
            "{ours} is over 10 points from ns-{REFERENCE}'s {theirs} in:\n{found}"
        );
    }
}

/// The share of its packets that each run delivered.
fn shares(counts: &str) -> Vec<f64> {
    let share = |line: &str| {
        let (delivered, rest) = line.strip_prefix("  delivered ")?.split_once(" of ")?;
        let generated = rest.split(' ').next()?;
        Some(delivered.parse::<f64>().ok()? / generated.parse::<f64>().ok()?)
    };
    counts.lines().filter_map(share).collect()
}
