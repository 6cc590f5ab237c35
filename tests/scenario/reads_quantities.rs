//! The reader of numbers with units, and of misspelt names.

use aodv_gateway::quantity::{self, Error, Unit};
use aodv_gateway::suggest;

#[test]
fn every_rate_of_ns3_means_what_it_means_there() {
    let (k, ki) = (1000f64, 1024f64);
    #[rustfmt::skip]
    let prefixes = [
        ("", 1.0), ("k", k), ("K", k), ("M", k * k), ("G", k * k * k),
        ("Ki", ki), ("Mi", ki * ki), ("Gi", ki * ki * ki),
    ];
    for (prefix, factor) in prefixes {
        for (unit, bits) in [("bps", 1.0), ("b/s", 1.0), ("Bps", 8.0), ("B/s", 8.0)] {
            let text = format!("2.5{prefix}{unit}");
            let read = quantity::read(&text, Some(Unit::BIT_PER_SECOND));
            assert_eq!(read, Ok(2.5 * factor * bits), "{text}");
        }
    }
}

#[test]
fn everyday_spellings() {
    for (text, unit, value) in [
        ("5min", Unit::SECOND, 300.0),
        ("1.1 h", Unit::SECOND, 3960.0),
        ("+2e+09ns", Unit::SECOND, 2.0),
        ("250 µs", Unit::MILLISECOND, 0.25),
        ("0.007 Seconds", Unit::MILLISECOND, 7.0),
        ("7", Unit::MILLISECOND, 7.0),
        ("1.1\u{a0}km", Unit::METRE, 1100.0),
        ("\u{2212}1_000 m", Unit::METRE, -1000.0),
        ("72km/h", Unit::METRE_PER_SECOND, 20.0),
        ("50 mph", Unit::METRE_PER_SECOND, 22.352),
        ("10 mbps", Unit::BIT_PER_SECOND, 1e7),
        ("10 MBit/s", Unit::BIT_PER_SECOND, 1e7),
        ("1 kbyte/sec", Unit::BIT_PER_SECOND, 8000.0),
        ("5500kbps", Unit::MEGABIT_PER_SECOND, 5.5),
        ("1KiB", Unit::BYTE, 1024.0),
        ("4096 bits", Unit::BYTE, 512.0),
        ("4pps", Unit::PACKET_PER_SECOND, 4.0),
        ("4 packets / s", Unit::PACKET_PER_SECOND, 4.0),
        ("1kp", Unit::PACKET, 1000.0),
    ] {
        assert_eq!(quantity::read(text, Some(unit)), Ok(value), "{text}");
    }
}

#[test]
fn what_could_mean_two_things_is_refused_with_the_cause() {
    for (text, unit, cause) in [
        ("0,5", Unit::SECOND, "comma"),
        ("1,000 m", Unit::METRE, "comma"),
        ("5m", Unit::SECOND, "min for minutes"),
        ("10MBPS", Unit::BIT_PER_SECOND, "bits or bytes"),
        ("512kb", Unit::BYTE, "bits or bytes"),
        ("10MB", Unit::BIT_PER_SECOND, "a size, not a bit rate"),
        ("10k", Unit::BYTE, "not a known unit"),
        ("1 000", Unit::METRE, "not a number"),
        ("1.2.3", Unit::METRE, "not a number"),
        ("1e999", Unit::METRE, "not a number"),
        ("1e308y", Unit::SECOND, "not a number"),
        ("nan", Unit::METRE, "not a number"),
        ("ms", Unit::SECOND, "not a number"),
        ("", Unit::SECOND, "not a number"),
    ] {
        let message = quantity::read(text, Some(unit)).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn counts_are_exact() {
    assert_eq!(quantity::whole("18446744073709551615", None), Ok(u64::MAX));
    assert_eq!(quantity::whole("1e3", None), Ok(1000));
    assert_eq!(quantity::whole("1.5kB", Some(Unit::BYTE)), Ok(1500));
    for text in ["2.5", "-1", "18446744073709551616"] {
        assert_eq!(quantity::whole(text, None), Err(Error::NotWhole), "{text}");
    }
}

#[test]
fn values_of_one_dimension_share_a_scale() {
    assert_eq!(
        quantity::scale(["500ms", "1s", "10"], Some(Unit::SECOND)),
        Some((vec![0.5, 1.0, 10.0], Some(Unit::SECOND)))
    );
    assert_eq!(quantity::scale(["500ms", "10"], None), None);
    assert_eq!(quantity::scale(["4pps", "20kbps"], None), None);
    assert!(quantity::same("10", "10.0") && quantity::same("1MB/s", "8 Mbps"));
    assert!(!quantity::same("1MB/s", "1Mb/s") && !quantity::same("10", "10s"));
    assert!(!quantity::same("9007199254740993", "9007199254740992"));
}

#[test]
fn a_hint_is_the_nearest_name_or_else_the_list() {
    let known = ["nodes", "ns3::WifiPhy::RxGain"];
    assert_eq!(suggest::hint("Nodse", known), "did you mean nodes?");
    assert_eq!(suggest::nearest("WifiPhy::RxGian", known), Some(known[1]));
    assert_eq!(
        suggest::hint("ns3::Zzz", known),
        "allowed: nodes, ns3::WifiPhy::RxGain"
    );
}
