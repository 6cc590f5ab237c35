//! Heights, and the models beside random waypoint.

use aodv_gateway::scenario::Replay;

use crate::support::{command, refusal, replay, results, run};

/// No traffic, so that the run is little more than its movement.
const SILENT: &str = "--sources 0 --routing reactive";

/// Each mobile node's places, half a second apart.
fn ways(replay: &Replay, nodes: usize) -> Vec<Vec<(f64, f64)>> {
    let way = |node: usize| {
        let states = replay.frames.iter().map(|frame| frame.nodes[node]);
        states.map(|state| (state.x, state.y)).collect()
    };
    (0..nodes).map(way).collect()
}

fn steps(way: &[(f64, f64)]) -> impl Iterator<Item = (f64, f64)> {
    way.windows(2)
        .map(|two| (two[1].0 - two[0].0, two[1].1 - two[0].1))
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<_> = values.collect();
    values.iter().sum::<f64>() / values.len() as f64
}

fn warnings(line: &str) -> Vec<String> {
    results(line).warnings
}

#[test]
fn a_highway_has_its_lanes_speeds_and_roadside_gateways() {
    let replay = replay(&format!(
        "{SILENT} --movement highway --nodes 40 --area 2000x100 --origin 500,0 --min-speed 20 \
         --speed 40 --duration 100 --gateways 2 --gateway-positions roadside"
    ));
    let gateways = &replay.frames[0].nodes[40..];
    let places = Vec::from_iter(gateways.iter().map(|state| (state.x, state.y)));
    assert_eq!(places, [(1000.0, 40.0), (2000.0, 40.0)]);
    for way in ways(&replay, 40) {
        let speed = 2.0 * steps(&way).map(|(x, _)| x.abs()).fold(0.0, f64::max);
        let offset = way
            .iter()
            .map(|(_, y)| (y - 50.0).abs())
            .fold(0.0, f64::max);
        let band = if offset == 6.0 {
            19.8..30.2
        } else {
            29.8..40.2
        };
        assert!(
            [2.0, 6.0].contains(&offset) && band.contains(&speed),
            "{speed} at {offset}"
        );
        for (&(x, y), (dx, dy)) in way.iter().zip(steps(&way)) {
            assert!((500.0..=2500.0).contains(&x));
            assert!(
                dy != 0.0 || (dx > 0.0) == (y < 50.0),
                "it drives on the right"
            );
        }
        assert!(steps(&way).any(|(_, dy)| dy != 0.0), "it turns at an end");
    }
}

#[test]
fn vehicles_keep_to_the_streets_and_turn_at_half_the_crossings() {
    let replay = replay(&format!(
        "{SILENT} --movement street-grid --nodes 20 --area 10000x10000 --block 99.8 --speed 20 \
         --min-speed 20 --duration 400"
    ));
    let on_street = |metres: f64| (metres / 100.0 - (metres / 100.0).round()).abs() < 1e-3;
    let mut turns = [0.0; 2];
    for way in ways(&replay, 20) {
        assert!(way.iter().all(|&(x, y)| on_street(x) || on_street(y)));
        assert!(steps(&way).all(|(x, y)| (x.abs() + y.abs() - 10.0).abs() < 0.25));
        let straight: Vec<_> = steps(&way).filter(|(x, y)| x * y == 0.0).collect();
        for two in straight.windows(2) {
            match two[0].0 * two[1].1 - two[0].1 * two[1].0 {
                0.0 => {}
                cross => turns[usize::from(cross > 0.0)] += 1.0,
            }
        }
    }
    // 1,600 crossings: a share's standard deviation is 0.011.
    for share in turns.map(|turns| turns / 1600.0_f64) {
        assert!((share - 0.25).abs() < 0.04, "{turns:?}");
    }
}

#[test]
fn gauss_markov_has_its_mean_speed_its_deviation_and_its_memory() {
    for alpha in [0.0, 0.85] {
        let replay = replay(&format!(
            "{SILENT} --movement gauss-markov --alpha {alpha} --nodes 10 --area 1000kmx1000km \
             --min-speed 50 --speed 50 --duration 400"
        ));
        let excess = |way: Vec<_>| {
            let speeds = steps(&way).step_by(2).map(|(x, y)| 2.0 * x.hypot(y));
            Vec::from_iter(speeds.map(|speed| speed - 50.0))
        };
        let all: Vec<_> = ways(&replay, 10).into_iter().flat_map(excess).collect();
        let variance = mean(all.iter().map(|excess| excess * excess));
        let memory = mean(all.windows(2).map(|two| two[0] * two[1])) / variance;
        assert!(mean(all.iter().copied()).abs() < 1.0);
        assert!((variance.sqrt() - 5.0).abs() < 0.5, "{variance}");
        assert!((memory - alpha).abs() < 0.05, "{memory}");
    }
}

#[test]
fn gauss_markov_stays_in_a_box_narrower_than_its_step() {
    let replay = replay(&format!(
        "{SILENT} --movement gauss-markov --nodes 5 --area 20x300 --min-speed 30 --duration 60"
    ));
    for (x, y) in ways(&replay, 5).concat() {
        assert!((0.0..=20.0).contains(&x) && (0.0..=300.0).contains(&y));
    }
}

#[test]
fn one_seed_gives_the_same_movement_under_every_routing() {
    for model in ["random-waypoint", "gauss-markov", "highway", "street-grid"] {
        let moved = |line: &str| {
            let line = format!(
                "--movement {model} --altitude 10-60 --nodes 4 --area 400x400 --pause 0 \
                 --min-speed 10 --duration 4 --source-rate 2 {line}"
            );
            ways(&replay(&line), 4)
        };
        let first = moved("--routing reactive");
        assert_ne!(first[0][0], first[0][7], "{model}");
        assert_eq!(moved("--routing olsr"), first, "{model}");
        assert_eq!(moved("--routing aodv"), first, "{model}");
        assert_ne!(moved("--routing reactive --seed 2"), first, "{model}");
    }
}

#[test]
fn nodes_roam_from_the_floor_to_the_ceiling_and_no_further() {
    for model in ["random-waypoint --pause 0", "gauss-markov"] {
        // The warning gives the least distance to a gateway below, or above.
        let nearest = |gateway: &str| {
            let line = format!(
                "--sources 0 --routing reactive --movement {model} --altitude 1000-1050 --nodes 5 \
                 --area 30x30 --min-speed 10 --duration 100 --gateway-positions {gateway}"
            );
            let warning = warnings(&line).remove(0);
            let metres = warning.split_once("within ").unwrap().1.split(' ').next();
            metres.unwrap().parse::<u32>().unwrap()
        };
        for gateway in ["15,15", "15,15,2050"] {
            assert!((1000..1004).contains(&nearest(gateway)), "{model}");
        }
    }
}

#[test]
fn height_counts_towards_the_range() {
    let at =
        |place: &str| format!("--speed 0 --gateway-positions 0,0 --duration 4 --positions {place}");
    assert!(run(&at("140,0,200")).ipdr > Some(0.9));
    assert_eq!(warnings(&at("140,0,200")), [""; 0]);
    assert_eq!(run(&at("0,0,1000")).delivered, 0);
    assert!(warnings(&at("0,0,1000"))[0].starts_with("no node ever came near a gateway"));
    let descends = at("0,0,1000 --moves n0@0:0,0,100,1000");
    assert!(run(&descends).delivered > 0);
}

#[test]
fn a_start_that_the_model_cannot_take_is_refused() {
    for (line, expected) in [
        ("--movement highway --positions 1,1", "on a road"),
        (
            "--movement gauss-markov --positions 1,1,5",
            "within area and altitude",
        ),
        ("--altitude 90-50", "LOW-HIGH"),
        ("--gateway-nodes 3", "give mobility"),
    ] {
        let message = refusal(command(line));
        assert!(message.contains(expected), "{message}");
    }
}
