//! Short runs with fixed seeds, whose counts move when behaviour does. If they move on purpose,
//! record them anew with `AODVGW_UPDATE=1 cargo test --test study`, and repeat `make results`.

use std::{env, fs};

use aodv_gateway::scenario::{Report, ns3_version};

use crate::support::Lab;

const RESTLESS: &str = "--nodes 12 --duration 25 --start-paused false --min-speed 15 --pause 0";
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
    let (root, version) = (env!("CARGO_MANIFEST_DIR"), ns3_version());
    let file = format!("{root}/tests/study/golden/ns-{version}.txt");
    if env::var_os("AODVGW_UPDATE").is_some() {
        fs::write(&file, &found).unwrap();
    }
    let recorded = fs::read_to_string(&file);
    let recorded = recorded.expect("counts for this ns-3, which AODVGW_UPDATE=1 records");
    assert!(found == recorded, "{file} differs from:\n{found}");
}
