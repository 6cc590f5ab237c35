//! An impossible setting stops the run with its name and what is allowed.

use crate::support::{ONE_HOP, command, refusal};

fn assert_refused(cases: &[(&str, &str, &str)]) {
    for (line, name, hint) in cases {
        let message = refusal(command(line));
        assert!(
            message.starts_with(&format!("error: {name}")) && message.contains(hint),
            "{line}: {message}"
        );
    }
}

#[test]
fn parameters_out_of_range() {
    assert_refused(&[
        ("--preset tesis", "preset", "thesis, hamidian"),
        ("--routing dsr", "routing", "aodv, olsr"),
        ("--nodes 0", "nodes", "1 to 20000"),
        ("--nodes 2.5", "nodes", "whole number"),
        ("--speed -1", "speed", "0 to 1000 m/s"),
        ("--duration nan", "duration", "0.001 to"),
        ("--duration inf", "duration", "0.001 to"),
        ("--area 1000", "area", "WIDTHxHEIGHT"),
        ("--uplink-rate 10Mbps,fast", "uplink-rate", "1kbps"),
        ("--uplink-rate 10", "uplink-rate", "1kbps"),
        ("--source-rate 0", "source-rate", "packets a second"),
        ("--flows tcp:h0-h1", "flows", "tcp:h0-n2@5"),
        ("--gateway-failures g0@9-3", "gateway-failures", "g0@30-60"),
        ("--data-rate 54", "data-rate", "1, 2, 5.5, 11"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_spelling_that_could_mean_two_things_gets_its_cause() {
    assert_refused(&[
        ("--set Hysteresis=0,5", "Hysteresis", "comma"),
        ("--set Hysteresis=0,5", "Hysteresis", "from 0 to 100"),
        ("--set AdvertisementZone=1e10", "AdvertisementZone", "from 1 to 255"),
        ("--set HelloInterval=1,5s", "HelloInterval", "comma"),
        ("--set HelloInterval=1e30s", "HelloInterval", "to 1000000 s"),
        ("--set HomeAgent=10.1.1", "HomeAgent", "IPv4"),
        ("--set ns3::WifiPhy::RxGain=0,5", "ns3::WifiPhy::RxGain", "comma"),
        ("--set ns3::ArpCache::AliveTimeout=1.2.3s", "ns3::ArpCache::AliveTimeout", "such as 5s"),
        ("--speed 2,5", "speed", "comma"),
        ("--nodes 1,000", "nodes", "comma"),
        ("--uplink-rate 1,5Mbps", "uplink-rate", "comma"),
        ("--gateway-failures g0@1,5", "gateway-failures", "comma"),
        ("--positions 1,5,2,5", "positions", "one comma"),
        ("--duration 5m", "duration", "min for minutes"),
        ("--uplink-rate 10MBPS", "uplink-rate", "bits or bytes"),
        ("--packet-size 512b", "packet-size", "bits or bytes"),
        ("--source-rate 20kB", "source-rate", "a size, not a bit rate"),
        ("--area 500x1km", "area", "each its own"),
        ("--gateway-failures g0@1-2min", "gateway-failures", "each its own"),
    ]);
}

#[test]
fn parameters_that_contradict_each_other() {
    assert_refused(&[
        (
            "--preset hamidian --duration 50",
            "warm-up",
            "less than the duration",
        ),
        ("--preset hamidian --speed 0.5", "speed", "min-speed"),
        ("--preset hamidian --nodes 5", "sources", "0 to nodes, 5"),
        ("--preset le-trung --nodes 19", "nodes", "at most the 18"),
        ("--preset le-trung --routing aodv", "routing", "UDP uploads"),
        (
            "--traffic tcp-upload --set ns3::TcpSocket::RcvBufSize=10240",
            "ns3::TcpSocket::RcvBufSize",
            "at most",
        ),
        ("--gateways 5", "gateways", "grid"),
        ("--gateway-failures g4@1", "gateway-failures", "g0 to g3"),
        (
            "--gateway-failures g1@5;g1@1-6",
            "gateway-failures",
            "overlap",
        ),
        ("--flows udp:n30-h0", "flows", "n0 to n29"),
        ("--moves n0@1:5,5,1", "moves", "positions"),
        ("--nodes 1 --traffic udp-local", "traffic", "2 nodes"),
    ]);
}

#[test]
fn attributes_on_which_ns3_would_abort() {
    assert_refused(&[
        ("--set AdvertisementZone=0", "AdvertisementZone", "1"),
        (
            "--set AdvertisementZone=three",
            "AdvertisementZone",
            "allowed",
        ),
        (
            "--set AdvertisementInterval=soon",
            "AdvertisementInterval",
            "such as 5s",
        ),
        (
            "--set AdvertisementInterval=5m",
            "AdvertisementInterval",
            "such as 5s",
        ),
        ("--set HelloInterval=-1s", "HelloInterval", "not negative"),
        ("--set EnableHello=maybe", "EnableHello", "true, false"),
        ("--set Selection=Best", "Selection", "HopCount"),
        ("--set HopWeight=0.9", "HopWeight", "must be 1"),
        ("--set TtlStart=99", "TtlStart", "NetDiameter"),
        (
            "--set ns3::WifiMacQueue::MaxSize=lots",
            "ns3::WifiMacQueue::MaxSize",
            "100p",
        ),
        (
            "--set ns3::TcpL4Protocol::SocketType=Reno",
            "ns3::TcpL4Protocol::SocketType",
            "ns3::Tcp",
        ),
    ]);
}

#[test]
fn unknown_names_get_the_nearest_known_one() {
    assert_refused(&[
        ("--set nodse=3", "nodse", "did you mean nodes?"),
        (
            "--set advertisementinterval=2s",
            "advertisementinterval",
            "AdvertisementInterval?",
        ),
        (
            "--set ns3::WifiMacQueue::MaxSise=5p",
            "ns3::WifiMacQueue::MaxSise",
            "ns3::WifiMacQueue::MaxSize?",
        ),
        ("--routing hybird", "routing", "did you mean hybrid?"),
        (
            "--gateway-positions corner",
            "gateway-positions",
            "corners?",
        ),
        ("--set Selection=HopCont", "Selection", "mean HopCount?"),
        ("--set zzz=1", "zzz", "a scenario parameter"),
    ]);
}

#[test]
fn attributes_that_would_have_no_effect() {
    assert_refused(&[
        (
            "--set ns3::WifiMacQueue::MaxSize=0p",
            "ns3::WifiMacQueue::MaxSize",
            "above 0",
        ),
        (
            "--set ns3::WifiMacQueue::MaxSize=9KB",
            "ns3::WifiMacQueue::MaxSize",
            "packets",
        ),
        ("--set Discovery=Hybrid", "Discovery", "routing"),
        (
            "--set ns3::PointToPointNetDevice::DataRate=1Mbps",
            "ns3::PointToPointNetDevice::DataRate",
            "uplink-rate",
        ),
    ]);
}

#[test]
fn a_fatal_error_inside_ns3_is_an_exit_and_no_abort() {
    let message = refusal(command(&format!(
        "{ONE_HOP} --duration 2 --set ns3::WifiRemoteStationManager::NonUnicastMode=OfdmRate6Mbps"
    )));
    assert!(message.contains("ns-3 stopped the run"), "{message}");
}
