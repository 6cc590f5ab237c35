//! `--battery`.

use aodv_gateway::scenario::Energy;

use crate::recording::{HEARD, Recording, SENT};
use crate::support::{ONE_HOP, assert_near, command, refusal, results, run};

const CURRENT: &str = "--set ns3::WifiRadioEnergyModel::";
/// 0.273 A at 3 V.
const IDLE_WATTS: f64 = 0.819;
/// A radio that has nothing to send and nothing to hear.
const SILENT: &str = "--speed 0 --positions 200,0;100,0 --gateway-positions 0,0 --sources 0 \
                      --routing aodv --set EnableHello=false";

fn energy(line: &str) -> Energy {
    results(line).energy.unwrap()
}

#[test]
fn a_battery_lasts_until_it_is_empty() {
    let found = energy(&format!("{SILENT} --battery 5J;1Wh --duration 10"));
    assert_near(found.first_death_s, 5.0 / IDLE_WATTS, 1e-5);
    assert_near(Some(found.energy_j), 5.0 + 10.0 * IDLE_WATTS, 1e-6);
    assert_near(Some(found.energy_max_j), 10.0 * IDLE_WATTS, 1e-6);
    assert_eq!((found.deaths, found.batteries[1].death_s), (1, None));
}

#[test]
fn a_node_that_is_off_draws_nothing_and_the_warm_up_is_left_out() {
    let found = energy(&format!(
        "{SILENT} --battery 5 --node-failures n0@2-5;n1@0 --warm-up 1 --duration 10"
    ));
    assert_near(found.first_death_s, 3.0 + 5.0 / IDLE_WATTS, 1e-5);
    assert_near(Some(found.batteries[0].energy_j), 5.0 - IDLE_WATTS, 1e-6);
    assert_eq!((found.batteries[1].energy_j, found.deaths), (0.0, 1));
}

#[test]
fn the_energy_is_that_of_the_frames_in_a_capture() {
    // Two of the nodes are hidden from each other, so that signals also arrive in mid-transmission.
    let line = format!(
        "{ONE_HOP} --positions 200,0;-200,0;0,200 --traffic udp-echo --source-rate 40 --duration 4 \
         --cool-down 1.5 --battery 100 {CURRENT}IdleCurrentA=0 {CURRENT}CcaBusyCurrentA=0"
    );
    let recording = Recording::of(&format!(
        "{line} {CURRENT}TxCurrentA=2 {CURRENT}RxCurrentA=0"
    ));
    let seconds = |recording: &Recording, filter, preamble: f64| {
        let frames = recording.frames("n0", filter, &["frame.len", "radiotap.length"]);
        let bytes =
            |cells: &[String]| cells[0].parse::<f64>().unwrap() - cells[1].parse::<f64>().unwrap();
        assert!(frames.len() > 50);
        let times = frames
            .iter()
            .map(|(_, cells)| preamble + bytes(cells) * 8e-6);
        times.sum::<f64>()
    };
    let used = |recording: Recording| recording.results.energy.unwrap().batteries[0].energy_j;
    let sending = seconds(&recording, SENT, 192e-6);
    assert_near(Some(used(recording)), sending * 2.0 * 3.0, 1e-4);

    // With one node nothing collides, so that the capture has all that it began to receive.
    let recording = Recording::of(&format!(
        "{line} --positions 200,0 {CURRENT}TxCurrentA=0 {CURRENT}RxCurrentA=0.5"
    ));
    let receiving = seconds(&recording, HEARD, 0.0);
    assert_near(Some(used(recording)), receiving * 0.5 * 3.0, 1e-4);
}

#[test]
fn batteries_that_run_out_in_mid_frame_end_their_nodes_and_nothing_else() {
    // Only sending costs energy, so each runs out while it sends.
    let free = ["Idle", "CcaBusy", "Rx"].map(|state| format!("{CURRENT}{state}CurrentA=0"));
    let recording = Recording::of(&format!(
        "{ONE_HOP} --positions 200,0;100,0;50,50 --source-rate 100 --battery 0.1;0.2;0.3 --rts-cts \
         --duration 5 {}",
        free.join(" ")
    ));
    let found = recording.results.energy.as_ref().unwrap();
    assert_eq!(found.deaths, 3);
    assert_near(Some(found.energy_j), 0.6, 1e-9);
    for battery in &found.batteries {
        let (last, _) = recording.frames(&battery.name, SENT, &[]).pop().unwrap();
        let death = battery.death_s.unwrap();
        assert!(last < death && death < last + 0.005, "{last} and {death}");
    }
}

#[test]
fn ample_batteries_change_nothing_else() {
    let line = format!("{ONE_HOP} --positions 200,0;400,0 --traffic fetch --duration 4");
    let (plain, mut powered) = (run(&line), run(&format!("{line} --battery 10000kJ")));
    powered.parameters = plain.parameters.clone();
    assert_eq!(plain, powered);
}

#[test]
fn what_cannot_be_is_refused() {
    for (line, cause) in [
        ("--battery 0", "0.001 J"),
        ("--battery 2000mAh", "a charge"),
        ("--battery 5s", "a time"),
        (&format!("--battery 5 {CURRENT}TxCurrentA=-1"), "0 to 1000"),
    ] {
        let message = refusal(command(line));
        assert!(message.contains(cause), "{message}");
    }
}
