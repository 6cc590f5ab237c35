//! Impossible settings are refused by name, and derived timers follow their inputs.

use crate::network::settings;
use aodv_gateway::attribute::Value;
use aodv_gateway::settings::Settings;

#[test]
fn each_refusal_names_the_setting_and_what_is_allowed() {
    for (text, message) in [
        (
            "AdvertisementZone=0",
            "AdvertisementZone is 0, but must be from 1 to 255",
        ),
        (
            "NetDiameter=300",
            "NetDiameter is 300, but must be from 1 to 255",
        ),
        (
            "TtlStart=40",
            "TtlStart is 40, but must be from 1 to NetDiameter (35)",
        ),
        (
            "NetDiameter=4 GatewayTtlStart=5",
            "GatewayTtlStart is 5, but must be from 1 to NetDiameter (4)",
        ),
        (
            "GatewayTtlMax=2 GatewayTtlStart=3",
            "GatewayTtlStart is 3, but must be from 1 to GatewayTtlMax (2)",
        ),
        (
            "HelloInterval=-1",
            "HelloInterval is -1 s, but must be from 0.001 s to 1000000 s",
        ),
        (
            "HopWeight=0.5",
            "HopWeight + LoadWeight + DensityWeight is 1.3, but must be 1",
        ),
        (
            "LoadWeight=NaN",
            "LoadWeight is NaN, but must be from 0 to 1",
        ),
        (
            "Forwarding=gre",
            "Forwarding is \"gre\", but must be one of DefaultRoute, Tunnel",
        ),
        (
            "Discovery=magic",
            "Discovery is \"magic\", but must be one of Interactive, Reactive, Proactive, Hybrid, Adaptive",
        ),
        (
            "ManetPrefix=10.1.0.0/33",
            "ManetPrefix is \"10.1.0.0/33\", but must be empty, or prefixes such as 10.1.0.0/16 separated by commas",
        ),
        ("Colour=red", "there is no attribute Colour"),
    ] {
        assert_eq!(settings(text).check().unwrap_err().to_string(), message);
    }
}

#[test]
fn a_later_good_value_replaces_a_bad_one() {
    assert_eq!(
        settings("AdvertisementZone=0 AdvertisementZone=2").check(),
        Ok(())
    );
}

#[test]
fn names_are_taken_in_any_letter_case() {
    assert_eq!(
        settings("Discovery=HYBRID").get("Discovery"),
        Some(Value::Text("Hybrid".into()))
    );
}

#[test]
fn derived_timers_follow_their_inputs_unless_set() {
    let timeout = |text| settings(text).get("MyRouteTimeout").unwrap();
    assert_eq!(timeout("NetDiameter=25"), Value::Seconds(8.0));
    assert_eq!(
        timeout("NetTraversalTime=1 NetDiameter=25"),
        Value::Seconds(6.0)
    );
    assert_eq!(
        timeout("MyRouteTimeout=5 NetDiameter=25"),
        Value::Seconds(5.0)
    );
}

#[test]
fn the_send_buffer_follows_the_scheme_unless_set() {
    for (text, size) in [
        ("Discovery=Adaptive", 160),
        ("Discovery=Adaptive Discovery=Hybrid", 64),
        ("MaxQueueLen=64 Discovery=Adaptive", 64),
    ] {
        assert_eq!(settings(text).get("MaxQueueLen"), Some(Value::Count(size)));
    }
}

#[test]
fn the_defaults_are_what_their_inputs_give() {
    let derived = settings("NetDiameter=35");
    assert_eq!(derived.check(), Ok(()));
    for description in Settings::describe() {
        assert_eq!(derived.get(description.name), Some(description.default));
    }
}
