//! What a trace does to a run: who is on the air, and where the area and the gateways are.

use std::fmt::Write as _;
use std::fs;

use aodv_gateway::scenario::{self, Report, Resolved};
use tempfile::TempDir;

use crate::support::{command, pairs, refusal, run};

struct File(TempDir);

impl File {
    fn new(text: &str) -> Self {
        let file = Self(tempfile::tempdir().unwrap());
        fs::write(file.0.path().join("trace"), text).unwrap();
        file
    }

    fn with(&self, line: &str) -> String {
        format!("--mobility {}/trace {line}", self.0.path().display())
    }

    /// Flows begin at 0.05 s and send 10 packets a second.
    fn run(&self, line: &str) -> Report {
        run(&self.with(&format!("--traffic-start 0.05 --traffic-spread 0 {line}")))
    }

    fn resolve(&self, line: &str) -> Resolved {
        let resolved = scenario::resolve("thesis", &pairs(&self.with(line))).unwrap();
        let again = scenario::resolve("thesis", &Vec::from_iter(resolved.pairs())).unwrap();
        assert!(again.pairs().eq(resolved.pairs()));
        resolved
    }

    fn layout(&self, line: &str) -> [String; 3] {
        let resolved = self.resolve(line);
        ["origin", "area", "gateway-positions"].map(|name| resolved.get(name).unwrap().to_owned())
    }

    fn warnings(&self, line: &str) -> String {
        let output = command(&self.with(line)).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

/// Node 0 stands 400 m east of the origin for 20 s. Node 1 stands between them in some seconds.
fn export(relay: std::ops::Range<u32>) -> String {
    let mut text = String::new();
    for time in 0..20 {
        for (id, x, seconds) in [(0, 400, 0..20), (1, 200, relay.clone())] {
            let node = format!("$node_({id})");
            if time == seconds.start {
                writeln!(text, "{node} set X_ {x}\n{node} set Y_ 0\n{node} set Z_ 0").unwrap();
            }
            if seconds.contains(&time) {
                writeln!(text, "$ns_ at {time} \"{node} setdest {x} 0 0\"").unwrap();
            }
        }
    }
    text
}

fn generated(report: &Report) -> Vec<u64> {
    report.flows.iter().map(|flow| flow.generated).collect()
}

#[test]
fn a_vehicle_neither_sends_nor_relays_before_it_enters_or_after_it_leaves() {
    for routing in ["reactive", "proactive", "aodv", "olsr"] {
        let line = format!("--gateway-positions 0,0 --duration 5 --routing {routing}");
        let late = File::new(&export(10..20)).run(&line);
        assert_eq!(
            (generated(&late), late.delivered),
            (vec![50, 0], 0),
            "{routing}"
        );
        let gone = File::new(&export(0..2)).run(&line);
        assert_eq!(generated(&gone), [50, 20], "{routing}");
        assert!(gone.flows[0].delivered <= 20, "{routing}: {gone}");
    }
    let passing = File::new(&export(2..4)).run("--gateway-positions 0,0 --duration 5");
    assert_eq!(generated(&passing), [50, 20]);
    assert!(passing.flows[1].delivered >= 18, "{passing}");
}

#[test]
fn in_a_setdest_file_a_late_first_move_is_only_a_pause() {
    let export = export(10..20);
    let (starts, moves): (Vec<_>, Vec<_>) = export.lines().partition(|l| l.contains(" set "));
    let file = File::new(&[starts, moves].concat().join("\n"));
    let report = file.run("--gateway-positions 0,0 --duration 5");
    assert!(
        generated(&report) == [50, 50] && report.delivered > 90,
        "{report}"
    );
    assert!(
        file.warnings("--duration 1")
            .contains("give trace-presence steps")
    );
    let by_steps = file.run("--gateway-positions 0,0 --duration 5 --trace-presence steps");
    assert_eq!(generated(&by_steps), [50, 0]);
}

#[test]
fn a_node_that_is_switched_off_waits_outside_the_area() {
    let file = File::new(
        "$ns_ at 0 \"$node_(0) switch OFF\"\n$node_(0) set X_ 0\n$node_(0) set Y_ 0\n\
         $ns_ at 0 \"$node_(0) setdest 680000 247000 1e9\"\n$ns_ at 1 \"$node_(0) switch ON\"\n\
         $ns_ at 1 \"$node_(0) setdest 680100 247000 10\"\n$ns_ at 4 \"$node_(0) switch OFF\"\n\
         $ns_ at 4.01 \"$node_(0) setdest 0.01 0.01 1e9\"\n",
    );
    assert_eq!(file.layout("--duration 5")[..2], ["680000,247000", "100x1"]);
    let report = file.run("--duration 5");
    assert!(report.generated == 30 && report.delivered >= 28, "{report}");
    assert!(
        file.warnings("--duration 5")
            .contains("leaves at 4 s, and the run lasts 5 s")
    );
}

#[test]
fn area_and_gateways_follow_the_file_unless_given() {
    // An L: east along the south edge, then north along the east one.
    let file = File::new("time,node,x,y\n0,a,3000,5000\n10,a,5000,5000\n20,a,5000,7000\n");
    let beside = "3200,5005 4995,6000 4000,5005 4995,6800";
    assert_eq!(
        file.layout("--duration 20"),
        ["3000,5000", "2000x2000", beside]
    );
    assert_eq!(
        file.layout("--gateway-positions grid")[1..],
        ["2000x2000", "grid"]
    );
    assert_eq!(file.layout("--area 900x900"), ["0,0", "900x900", "edges"]);
    assert_eq!(file.layout("--gateways 9")[2].split(' ').count(), 9);
    assert_eq!(file.warnings("--duration 2"), "");
    let far = file.warnings("--duration 2 --gateway-positions 3000,1000");
    assert!(
        far.contains("no node ever came near a gateway: the nearest came within 4000 m"),
        "{far}"
    );

    let made_for_it = File::new("0.0 20 30 100.0 990 1005\n");
    assert_eq!(made_for_it.layout(""), ["0,0", "1000x1000", "edges"]);
}

#[test]
fn gateways_stand_on_the_ground_which_only_fcd_has_at_a_height() {
    let drone = File::new("$node_(0) set X_ 100\n$node_(0) set Y_ 500\n$node_(0) set Z_ 1000\n");
    assert_eq!(drone.run("--duration 2").delivered, 0);
    let car = File::new(
        "<fcd-export><timestep time='0'><vehicle id='a' x='100' y='500' z='1000'/></timestep>\
         </fcd-export>",
    );
    assert!(car.run("--duration 2").delivered >= 18);
}

#[test]
fn nodes_of_a_trace_can_be_gateways() {
    let file =
        File::new("t,id,x,y\n0,box,0,0\n3,box,50,0\n0,car,100,0\n9,car,100,0\n0,far,900,0\n");
    let report = file.run("--duration 5 --gateway-nodes box");
    assert_eq!(
        (generated(&report), report.gateways.len()),
        (vec![50, 50], 1)
    );
    assert!((28..=30).contains(&report.delivered), "{report}");
    let both = file.run("--duration 5 --gateway-nodes n0 --gateway-positions 1000,0");
    assert!(
        both.gateways[0].packets >= 28 && both.gateways[1].packets >= 48,
        "{both}"
    );
    assert_eq!(
        file.resolve("--gateway-nodes box,far").get("nodes"),
        Some("1")
    );
    assert_eq!(
        file.layout("--gateway-nodes box --gateways 3")[2],
        "105,0 895,0"
    );
    for (line, expected) in [
        ("--gateway-nodes bix", "did you mean box?"),
        ("--gateway-nodes box,n0", "named twice"),
        ("--gateway-nodes box,car,far", "all but one"),
        ("--gateway-nodes box,far --gateways 1", "at least the 2"),
        (
            "--gateway-nodes box --moves g0@1:0,0,1",
            "moves that gateway",
        ),
    ] {
        let message = refusal(command(&file.with(line)));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_run_may_begin_anywhere_in_a_trace() {
    let file = File::new("time,node,x,y\n25200,0,0,0\n25300,0,100,0\n");
    let early = file.warnings("--duration 1");
    assert!(
        early.contains("from 25200 to 25300 s; see trace-start"),
        "{early}"
    );
    assert_eq!(file.run("--duration 2 --trace-start 25199").generated, 10);
}

#[test]
fn idle_nodes_of_a_large_file_are_left_out_unless_all_are_asked_for() {
    let row = |node| format!("{node},{node},0,0\n{},{node},9,0\n", node + 1);
    let file = File::new(&String::from_iter((0..300).map(row)));
    assert_eq!(file.resolve("--duration 3").get("nodes"), Some("3"));
    assert_eq!(
        file.resolve("--duration 3 --nodes 300").get("nodes"),
        Some("300")
    );
}
