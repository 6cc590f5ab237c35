//! Every radio reaches as far as it reports, sends at the rate asked for, and carries every routing.

use aodv_gateway::scenario::{RadioReport, Results, resolve};

use crate::support::{
    CHAIN, ONE_HOP, RESTLESS, assert_near, command, drops, pairs, refusal, replay, results, run,
};

const RADIOS: [&str; 7] = ["a", "b", "g", "p", "n", "ac", "ax"];
const LOSSES: [&str; 3] = ["two-ray", "log-distance", "friis"];
const CONTROLS: [&str; 3] = ["constant", "ideal", "minstrel"];

fn radio(line: &str) -> RadioReport {
    results(&format!("{ONE_HOP} --duration 0.001 {line}"))
        .radio
        .unwrap()
}

/// The share of ten packets that reach a gateway at the origin from `place`.
fn delivery(line: &str, place: &str) -> Option<f64> {
    let brief = "--duration 1.5 --traffic-start 0 --traffic-spread 0 --cool-down 0.5";
    run(&format!("{ONE_HOP} {brief} {line} --positions {place}")).ipdr
}

#[track_caller]
fn assert_reaches(line: &str, range: f64) {
    assert_eq!(delivery(line, &format!("{range},0")), Some(1.0), "{line}");
    assert_eq!(
        delivery(line, &format!("{},0", range + 0.2)),
        Some(0.0),
        "{line}"
    );
}

#[test]
fn every_radio_loss_and_rate_control_reaches_the_range_and_no_further() {
    for (standard, range) in RADIOS
        .into_iter()
        .zip([250.0, 60.0, 30.0, 900.0, 400.0, 100.0, 700.0])
    {
        for loss in LOSSES {
            let line = format!("--radio {standard} --loss {loss} --range {range}");
            let reported = radio(&line);
            assert_near(Some(reported.range_m), range, 0.15);
            assert_near(
                Some(reported.carrier_sense_m),
                2.2 * range,
                0.002 * range + 0.1,
            );
            for control in CONTROLS {
                assert_reaches(
                    &format!("{line} --rate-control {control}"),
                    reported.range_m,
                );
            }
        }
    }
}

#[test]
fn the_range_is_the_same_in_the_air() {
    // From a gateway on the ground and from one aloft; 90, 120 and 200 m make 250 m.
    let heights = [(0.0, 200.0), (300.0, 100.0)].into_iter().cycle();
    let cases = RADIOS
        .into_iter()
        .flat_map(|standard| LOSSES.map(|loss| (standard, loss)));
    let controls = (0..).map(|case| CONTROLS[(case + case / 3) % 3]);
    for (((standard, loss), control), (gateway, node)) in cases.zip(controls).zip(heights) {
        let line = format!(
            "--radio {standard} --loss {loss} --rate-control {control} --gateway-positions 0,0,{gateway}"
        );
        assert_eq!(
            delivery(&line, &format!("90,120,{node}")),
            Some(1.0),
            "{line}"
        );
        assert_eq!(
            delivery(&line, &format!("90,121,{node}")),
            Some(0.0),
            "{line}"
        );
    }
}

#[test]
fn the_fastest_rates_and_the_other_widths_reach_the_range() {
    for line in [
        "--data-rate 11",
        "--radio a --data-rate 54",
        "--radio g --data-rate 54",
        "--radio p --channel-width 5 --data-rate 13.5",
        "--radio n --channel-width 40 --data-rate mcs7",
        "--radio ac --channel-width 160 --data-rate mcs9",
        "--radio ax --channel-width 160 --data-rate mcs11",
        "--radio ax --channel-width 20 --data-rate mcs11",
    ] {
        assert_reaches(line, radio(line).range_m);
    }
}

#[test]
fn a_power_gives_the_range_of_its_link_budget() {
    // Free space takes 46.73 dB in the first metre at 5.18 GHz.
    for (line, range) in [
        ("--tx-power 24.5", 250.0),
        (
            "--radio a --loss friis --tx-power 100mW",
            10_f64.powf((20.0 + 82.0 - 46.73) / 20.0),
        ),
        (
            "--radio a --data-rate 54 --loss friis --tx-power 0.1W",
            10_f64.powf((20.0 + 65.0 - 46.73) / 20.0),
        ),
        (
            "--radio ac --loss log-distance --loss-exponent 2.5 --tx-power 20dBm",
            10_f64.powf((20.0 + 76.0 - 46.73) / 25.0),
        ),
        (
            "--radio p --tx-power 33",
            1.5 * 10_f64.powf((33.0 + 82.0) / 40.0),
        ),
    ] {
        let reported = radio(line).range_m;
        assert_near(Some(reported), range, 0.002 * range);
        assert_reaches(line, reported);

        let resolved = resolve("thesis", &pairs(line)).unwrap();
        assert_near(resolved.get("range").unwrap().parse().ok(), reported, 0.25);
        let given_back: Vec<_> = resolved.pairs().collect();
        assert!(
            resolve("thesis", &given_back)
                .unwrap()
                .pairs()
                .eq(resolved.pairs())
        );
    }
}

#[test]
fn an_attribute_that_changes_the_range_shows_in_the_results() {
    let line = "--radio a --loss friis --set ns3::WifiPhy::TxGain=6.0206";
    let Results {
        radio, warnings, ..
    } = results(&format!("{ONE_HOP} --duration 1 {line}"));
    assert_near(radio.map(|radio| radio.range_m), 500.0, 0.1);
    assert!(
        warnings
            .iter()
            .any(|text| text.ends_with("500 m, not 250 m")),
        "{warnings:?}"
    );
    assert_reaches(line, 500.0);
}

#[test]
fn a_rate_takes_the_time_that_its_bits_need() {
    // The two sizes differ by 8000 bits, and all else in the delay is the same.
    for (line, megabits) in [
        ("--radio a --data-rate 18", 18.0),
        ("--radio g --data-rate 12", 12.0),
        ("--radio p", 6.0),
        ("--radio n --channel-width 40 --data-rate mcs1", 27.0),
        ("--radio ac --data-rate 29.3", 29.25),
        ("--radio ax --channel-width 20 --data-rate 8.6", 8.6),
    ] {
        let [short, long] = [200, 1200].map(|size| {
            let quiet = "--set EnableHello=false --routing reactive --duration 2.5 --warm-up 2";
            run(&format!("{ONE_HOP} {quiet} {line} --packet-size {size}"))
                .gateway_delay_ms
                .unwrap()
        });
        assert_near(Some(long - short), 8.0 / megabits, 0.015);
    }
}

#[test]
fn every_routing_crosses_three_hops_on_every_radio() {
    for standard in RADIOS {
        for routing in ["interactive", "adaptive", "aodv", "olsr"] {
            let late = "--set ns3::olsr::RoutingProtocol::HelloInterval=0.5 \
                        --set ns3::olsr::RoutingProtocol::TcInterval=1 \
                        --set ns3::olsr::RoutingProtocol::HnaInterval=1 \
                        --traffic-start 4 --traffic-spread 0 --duration 6 --cool-down 1";
            let report = run(&format!(
                "{CHAIN} {late} --radio {standard} --routing {routing}"
            ));
            assert_eq!(report.ipdr, Some(1.0), "{standard} {routing}");
        }
    }
}

#[test]
fn a_seed_gives_the_same_movement_and_traffic_on_every_radio() {
    let line = format!("{RESTLESS} --duration 2 --fading nakagami");
    let history = |radio: &str| {
        let line = format!("{line} {radio}");
        let nodes = replay(&line)
            .frames
            .into_iter()
            .flat_map(|frame| frame.nodes);
        let flows = run(&line).flows.into_iter();
        (
            Vec::from_iter(nodes.map(|node| (node.x, node.y))),
            Vec::from_iter(flows.map(|flow| (flow.start_s, flow.generated))),
        )
    };
    let usual = history("");
    for radio in [
        "--radio p --rate-control minstrel --routing aodv",
        "--radio n --queue-disc pie --routing olsr",
        "--radio ax --rate-control minstrel --loss friis",
    ] {
        assert_eq!(history(radio), usual, "{radio}");
    }
}

#[test]
fn a_queue_disc_takes_what_the_radio_has_no_room_for() {
    for standard in ["b", "n --data-rate mcs0"] {
        let line = format!(
            "{ONE_HOP} --radio {standard} --source-rate 1000 --packet-size 1400 --duration 1 \
             --traffic-start 0.3 --traffic-spread 0 --routing proactive \
             --set AdvertisementInterval=0.1"
        );
        let bare = run(&line);
        assert!(drops(&bare, "mac_queue_full") > 100, "{line}");
        for disc in ["fifo", "pfifo-fast", "codel", "fq-codel", "pie"] {
            let report = run(&format!("{line} --queue-disc {disc}"));
            assert_eq!(drops(&report, "mac_queue_full"), 0, "{standard} {disc}");
            assert!(report.under_way > bare.under_way, "{standard} {disc}");
        }
    }
}

#[test]
fn another_radio_or_rate_control_displaces_the_presets_rate() {
    let chosen = |line| {
        let radio = radio(&format!(
            "--preset el-moshrify --cool-down 0 --sources 1 {line}"
        ));
        (radio.rate_control, radio.data_mode.unwrap_or_default())
    };
    for (line, control, mode) in [
        ("--radio b", "constant", "DsssRate2Mbps"),
        ("--rate-control minstrel", "minstrel", ""),
        ("--radio ac", "ideal", ""),
        ("--radio ac --rate-control constant", "constant", "VhtMcs0"),
        ("--radio ac --data-rate 390", "constant", "VhtMcs9"),
        ("--radio p", "constant", "OfdmRate6MbpsBW10MHz"),
        ("--preset drones --radio b", "constant", "DsssRate1Mbps"),
        ("--preset campus --data-rate mcs2", "constant", "VhtMcs2"),
        (
            "--preset campus --radio p",
            "constant",
            "OfdmRate6MbpsBW10MHz",
        ),
    ] {
        assert_eq!(chosen(line), (control.into(), mode.into()), "{line}");
    }
}

#[test]
fn what_a_radio_cannot_do_is_refused_with_the_cause() {
    for (line, cause) in [
        (
            "--radio a --data-rate 11",
            "802.11a on 20 MHz: auto, 6, 9, 12, 18, 24, 36, 48, 54",
        ),
        ("--radio g --data-rate mcs1", "data-rate: cannot be mcs1"),
        (
            "--radio n --data-rate 3",
            "mcs0 to mcs7, which are 6.5, 13, 19.5",
        ),
        (
            "--radio ac --channel-width 20 --data-rate mcs9",
            "mcs0 to mcs8",
        ),
        (
            "--radio n --channel-width 80",
            "802.11n has no channel of 80 MHz",
        ),
        ("--radio p --channel-width 20MHz", "auto, 5, 10"),
        (
            "--radio p --rate-control ideal --rts-cts",
            "every RTS 20 MHz wide",
        ),
        ("--range 300 --tx-power 24.5", "but range is 300"),
        ("--tx-power -40", "a power that gives 10 to 10000 m"),
        ("--tx-power 0mW", "-50 to 100 dBm"),
        (
            "--radio n --set ns3::WifiPhy::ChannelSettings={0,40,BAND_5GHZ,0}",
            "channel-width",
        ),
    ] {
        let message = refusal(command(line));
        assert!(message.contains(cause), "{line}: {message}");
    }
}

#[test]
fn only_the_models_that_are_built_count() {
    let unused = |line: &str| resolve("thesis", &pairs(line)).unwrap().unused().len();
    for (setting, needs) in [
        ("loss-exponent 2", "loss log-distance"),
        ("ns3::FriisPropagationLossModel::SystemLoss 2", "loss friis"),
        ("ns3::IdealWifiManager::BerThreshold 1e-5", "radio n"),
        (
            "ns3::MinstrelHtWifiManager::EWMA 50",
            "radio n rate-control minstrel",
        ),
        ("ns3::FqCoDelQueueDisc::Flows 9", "queue-disc fq-codel"),
        ("ns3::HeConfiguration::GuardInterval 1600ns", "radio ax"),
    ] {
        assert_eq!(
            (unused(setting), unused(&format!("{setting} {needs}"))),
            (1, 0),
            "{setting}"
        );
    }
    assert_eq!(unused("data-rate 2 rate-control ideal"), 1);
}
