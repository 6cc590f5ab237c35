//! A seed decides everything, and pairs the routings.

use aodv_gateway::scenario::routings;

use crate::support::{RESTLESS, command, replay, results, run, stdout};

#[test]
fn one_seed_gives_identical_output_twice() {
    for routing in ["interactive", "aodv", "olsr"] {
        let output = |seed| {
            stdout(command(&format!(
                "{RESTLESS} --routing {routing} --fading nakagami --duration 7 --seed {seed} --json"
            )))
        };
        let first = output(3);
        assert_eq!(first.lines().count(), 1);
        assert_eq!(first, output(3));
    }
}

#[test]
fn one_seed_gives_the_same_traffic_under_every_routing() {
    let traffic = |routing: &str, seed: u32| {
        let flows = run(&format!(
            "{RESTLESS} --routing {routing} --seed {seed} --duration 2"
        ))
        .flows;
        flows
            .into_iter()
            .map(|flow| (flow.name, flow.start_s, flow.generated))
            .collect::<Vec<_>>()
    };
    let first = traffic("interactive", 5);
    assert!(first.iter().all(|(_, start, _)| (0.5..1.5).contains(start)));
    for routing in routings() {
        assert_eq!(traffic(&routing, 5), first, "{routing}");
    }
    assert_ne!(traffic("interactive", 6), first);
}

#[test]
fn one_seed_gives_the_same_movement_under_every_routing() {
    let movement = |routing: &str, seed: u32| {
        let line = format!(
            "{RESTLESS} --gateway-speed 30 --sources 1 --source-rate 1 --routing {routing} --seed {seed} --duration 20"
        );
        let states = replay(&line)
            .frames
            .into_iter()
            .flat_map(|frame| frame.nodes);
        states.map(|state| (state.x, state.y)).collect::<Vec<_>>()
    };
    let first = movement("interactive", 5);
    for routing in routings() {
        assert_eq!(movement(&routing, 5), first, "{routing}");
    }
    assert_ne!(movement("interactive", 6), first);
}

#[test]
fn the_scheduler_changes_no_result() {
    let results = |scheduler| {
        let mut report = run(&format!("{RESTLESS} --duration 4 --scheduler {scheduler}"));
        report.parameters.clear();
        report
    };
    let usual = results("map");
    for scheduler in ["heap", "priority-queue", "calendar", "list"] {
        assert_eq!(results(scheduler), usual, "{scheduler}");
    }
}

#[test]
fn a_runs_recorded_parameters_repeat_it() {
    let first =
        results("--preset le-trung --duration 7 --seed 4 --set AdvertisementInterval=1500ms");
    let mut again = command("--json");
    for (name, value) in &first.report.parameters {
        let value = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        again.arg("--set").arg(format!("{name}={value}"));
    }
    assert_eq!(stdout(again).trim_end(), first.to_json());
}
