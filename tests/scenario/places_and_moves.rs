//! Layouts and movement, seen through the replay.

use aodv_gateway::scenario::{NodeKind, Replay};

use crate::support::{CHAIN, place, replay};

const QUIET: &str = "--sources 0 --EnableHello false";

fn gateways(line: &str) -> Vec<(f64, f64)> {
    let replay = replay(&format!("{QUIET} --nodes 1 --duration 1 {line}"));
    assert!(
        replay.nodes[1..]
            .iter()
            .all(|node| node.kind == NodeKind::Gateway)
    );
    (1..replay.nodes.len())
        .map(|node| place(&replay, 0.0, node))
        .collect()
}

/// A node's speed between each frame and the next.
fn speeds(replay: &Replay, node: usize) -> Vec<f64> {
    let speed = |frames: &[aodv_gateway::scenario::Frame]| {
        let (from, to) = (frames[0].nodes[node], frames[1].nodes[node]);
        (to.x - from.x).hypot(to.y - from.y) / (frames[1].time - frames[0].time)
    };
    replay.frames.windows(2).map(speed).collect()
}

#[test]
fn layouts_follow_the_area() {
    assert_eq!(
        gateways(""),
        [
            (100.0, 500.0),
            (900.0, 500.0),
            (500.0, 100.0),
            (500.0, 900.0)
        ]
    );
    assert_eq!(
        gateways("--area 800x500 --gateways 2 --gateway-positions corners"),
        [(80.0, 50.0), (720.0, 450.0)]
    );
    assert_eq!(
        gateways("--area 1200x800 --gateways 5 --gateway-positions grid"),
        [
            (200.0, 200.0),
            (600.0, 200.0),
            (1000.0, 200.0),
            (300.0, 600.0),
            (900.0, 600.0)
        ]
    );
}

#[test]
fn random_waypoints_keep_to_the_area_the_speeds_and_the_pauses() {
    let replay = replay(&format!(
        "{QUIET} --nodes 5 --area 600x200 --min-speed 10 --speed 20 --pause 4 --duration 200"
    ));
    let states = || replay.frames.iter().flat_map(|frame| &frame.nodes[..5]);
    assert!(
        states().all(|state| (0.0..=600.0).contains(&state.x) && (0.0..=200.0).contains(&state.y))
    );
    assert!(states().any(|state| state.x > 500.0));
    for node in 0..5 {
        let speeds = speeds(&replay, node);
        assert!(speeds[..8].iter().all(|speed| *speed == 0.0) && speeds[8] > 9.7);
        assert!(speeds.iter().all(|speed| *speed < 20.3));
        let rests: Vec<_> = speeds
            .split(|speed| *speed > 0.0)
            .map(<[f64]>::len)
            .filter(|frames| *frames > 0)
            .collect();
        assert!(
            rests.len() > 3
                && rests[..rests.len() - 1]
                    .iter()
                    .all(|frames| (7..=8).contains(frames)),
            "{rests:?}"
        );
    }
    assert!(speeds(&replay, 5).iter().all(|speed| *speed == 0.0));
}

#[test]
fn nodes_can_start_moving_and_gateways_can_roam() {
    let replay = replay(&format!(
        "{QUIET} --nodes 1 --start-paused false --min-speed 5 --gateway-speed 6 --duration 2"
    ));
    assert!(speeds(&replay, 0)[0] > 4.7);
    assert!((4.7..6.3).contains(&speeds(&replay, 1)[0]));
}

#[test]
fn scripted_moves_replace_random_ones() {
    let replay = replay(&format!(
        "{QUIET} --positions 0,0 --pause 0 --moves n0@1:30,40,10;g1@2:900,600,20 --duration 9"
    ));
    assert_eq!(
        [1.0, 2.0, 6.0, 8.0].map(|time| place(&replay, time, 0)),
        [(0.0, 0.0), (6.0, 8.0), (30.0, 40.0), (30.0, 40.0)]
    );
    assert_eq!(place(&replay, 4.0, 2), (900.0, 540.0));
}

#[test]
fn the_replay_shows_each_nodes_way_to_its_gateway() {
    for routing in ["interactive", "olsr"] {
        let replay = replay(&format!(
            "{CHAIN} --routing {routing} --source-rate 2 --gateway-failures g0@19.2 --duration 20"
        ));
        let ways = |frame: usize| {
            replay.frames[frame]
                .nodes
                .iter()
                .map(|state| (state.gateway, state.next_hop))
                .collect::<Vec<_>>()
        };
        assert_eq!(ways(0)[0], (None, None));
        assert_eq!(
            ways(38),
            [
                (Some(3), Some(1)),
                (Some(3), Some(2)),
                (Some(3), Some(3)),
                (Some(3), None)
            ],
            "{routing}"
        );
        assert_eq!(ways(39)[3], (None, None));
    }
}

#[test]
fn le_trungs_nodes_stand_as_the_paper_says() {
    let replay = replay(&format!(
        "--preset le-trung {QUIET} --flows none --duration 150"
    ));
    let hops = |time: f64, from: usize, to: usize| {
        let near = |a, b| {
            let (a, b) = (place(&replay, time, a), place(&replay, time, b));
            (a.0 - b.0).hypot(a.1 - b.1) <= 250.0
        };
        let mut reached = vec![from];
        (0..20).find(|_| {
            let found = reached.contains(&to);
            reached = (0..20)
                .filter(|&node| reached.iter().any(|&known| near(known, node)))
                .collect();
            found
        })
    };
    let (g0, g1) = (18, 19);
    assert!((0..18).all(|node| (place(&replay, 0.0, node).0 < 600.0) == (node < 11)));
    assert!((0..18).all(|node| hops(0.0, node, g0).is_some()));
    assert_eq!(
        [hops(0.0, 2, g0), hops(0.0, 3, g0), hops(0.0, 3, g1)],
        [Some(1), Some(2), Some(3)]
    );
    assert_eq!(
        [hops(0.0, 0, 7), hops(0.0, 1, 8), hops(0.0, 4, 5)],
        [Some(2), Some(2), Some(1)]
    );
    assert_eq!(place(&replay, 99.0, 6), (200.0, 500.0));
    assert!(hops(149.5, 6, g1) < hops(149.5, 6, g0));
}
