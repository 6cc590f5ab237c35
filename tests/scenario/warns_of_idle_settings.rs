//! A setting that can make no difference gets a warning, and no other does.

use aodv_gateway::scenario::{presets, resolve};

use crate::support::{command, pairs, run};

/// Two hops to one of two gateways, with one node on the move.
const NETWORK: &str = "--positions 400,0;200,0;400,100 --gateway-positions 0,0;800,0 --speed 0 \
                       --moves n2@1:600,0,200 --duration 3";

fn unused(line: &str) -> Vec<String> {
    let resolved = resolve("thesis", &pairs(line)).unwrap();
    resolved.unused().into_iter().map(|one| one.name).collect()
}

#[test]
fn what_is_called_idle_changes_no_result() {
    #[rustfmt::skip]
    let cases = [
        ("--routing reactive", "AdvertisementInterval 0.3 AdvertisementZone 1 GatewayTtlStart 4 \
            AdvertisementLifetime 0.1 Hysteresis 9 Lookahead 0 BeaconInterval 0.2 Salvage false \
            InterfaceBacklog 1 OptimalDegree 1 ReviewInterval 0.1 gateway-areas 9x9 \
            OutsideLifetime 0.1 RegistrationLifetime 1 ns3::aodv::RoutingProtocol::HelloInterval 0.2"),
        ("--routing interactive", "AdvertisementInterval 0.3 ns3::olsr::RoutingProtocol::TcInterval 1 \
            transfer-size 9 ns3::TcpSocket::InitialCwnd 1 pause 1 min-speed 3 area 50x50 \
            gateway-failures g0@3 ns3::NakagamiPropagationLossModel::m0 3 \
            ns3::LogDistancePropagationLossModel::Exponent 9 ns3::RandomWaypointMobilityModel::Speed \
            ns3::ConstantRandomVariable"),
        ("--routing adaptive --traffic tcp-local", "EnableHello false source-rate 99 uplink-rate 1kbps hosts 5"),
        ("--routing hybrid --set Selection=Custom", "Forwarding Tunnel HopWeight 0.3 DensityWeight 0.2"),
        ("--routing aodv", "AdvertisementZone 1 LocalRepair true mobile-ip true"),
        ("--routing olsr", "HelloInterval 0.2 Forwarding Tunnel"),
    ];
    for (base, idle) in cases {
        let base = format!("{NETWORK} {base}");
        let mut names: Vec<_> = pairs(idle).iter().map(|(name, _)| *name).collect();
        names.sort_unstable();
        assert_eq!(unused(&format!("{base} {idle}")), names);

        let set = pairs(idle)
            .into_iter()
            .map(|(name, value)| format!(" --set {name}={value}"));
        let (without, mut with) = (
            run(&base),
            run(&format!("{base}{}", String::from_iter(set))),
        );
        with.parameters = without.parameters.clone();
        assert_eq!(with, without, "{base}");
    }
}

#[test]
fn what_counts_gets_no_warning() {
    for line in [
        "routing hybrid AdvertisementInterval 1 AdvertisementZone 1",
        "routing interactive AdvertisementInterval 9 GatewayTtlStart 2 GatewayTtlIncrement 1",
        "routing reactive Selection Airtime Hysteresis 1",
        "routing adaptive BeaconInterval 1 Lookahead 1",
        "routing aodv HelloInterval 2 ns3::aodv::RoutingProtocol::RreqRetries 1",
        "Selection LoadBalance gateway-areas 9x9 OptimalDegree 5",
        "mobile-ip true traffic udp-local RegistrationLifetime 9 uplink-delay 5",
        "flows udp:n0-h0;tcp:n1-h0 source-rate 1 transfer-size 9 ns3::TcpSocket::InitialCwnd 1",
        "speed 5 min-speed 1 pause 2 area 90x90 gateway-failures g0@499-600",
        "speed 0 gateway-speed 1 pause 2",
    ] {
        assert_eq!(unused(line), [""; 0], "{line}");
    }
}

#[test]
fn neither_a_preset_nor_its_parameters_given_back_get_one() {
    for preset in presets() {
        let resolved = resolve(preset.name, &[("routing", "olsr")]).unwrap();
        let again = resolve("thesis", &Vec::from_iter(resolved.pairs())).unwrap();
        assert_eq!((resolved.unused(), again.unused()), (vec![], vec![]));
    }
}

#[test]
fn the_command_gives_the_reason_and_still_runs() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("still.tcl");
    std::fs::write(&file, "$node_(0) set X_ 1\n$node_(0) set Y_ 1\n").unwrap();
    for (line, warning) in [
        (
            format!("--mobility {} --speed 5", file.display()),
            "speed=5 has no effect: the mobility file moves the nodes",
        ),
        (
            "--nodes 1 --speed 5 --area 300x300".to_owned(),
            "speed=5 has no effect: the run ends at 2 s, within the first pause of 20 s; see start-paused",
        ),
        (
            "--nodes 1 --gateway-failures g0@1;g1@9 --area 300x300".to_owned(),
            "gateway-failures=g1@9 has no effect: the run ends at 2 s",
        ),
    ] {
        let output = command(&format!("{line} --duration 2")).output().unwrap();
        assert!(output.status.success());
        assert_eq!(
            String::from_utf8_lossy(&output.stderr),
            format!("warning: {warning}\n")
        );
    }
}
