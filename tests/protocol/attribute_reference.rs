//! docs/attributes.md says what the code declares.

use std::{env, fs};

use aodv_gateway::attribute::Value;
use aodv_gateway::settings::Settings;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/attributes.md");
const HEADER: &str = "| Attribute | Default | Allowed | Meaning |\n|---|---|---|---|\n";

/// What the core says on refusing a value that is wrong for every attribute of its type.
fn allowed(name: &str, default: &Value) -> String {
    let wrong = match default {
        Value::Text(_) => Value::Text("?".into()),
        _ => Value::Text(String::new()),
    };
    let mut settings = Settings::default();
    settings.set(name, &wrong);
    let refusal = settings.check().unwrap_err().to_string();
    refusal.split_once("must be ").unwrap().1.to_owned()
}

#[test]
fn the_table_of_attributes() {
    let rows = Settings::describe().into_iter().map(|attribute| {
        let (name, help) = (attribute.name, attribute.help);
        let allowed = allowed(name, &attribute.default);
        format!(
            "| `{name}` | {} | {allowed} | {help} |\n",
            attribute.default
        )
    });
    let page = fs::read_to_string(PAGE).unwrap();
    let (before, rest) = page.split_once(HEADER).unwrap();
    let after = rest.split_once("\n\n").unwrap().1;
    let expected = format!("{before}{HEADER}{}\n{after}", String::from_iter(rows));
    if env::var_os("AODVGW_UPDATE").is_some() {
        fs::write(PAGE, &expected).unwrap();
    }
    assert_eq!(fs::read_to_string(PAGE).unwrap(), expected);
}

#[test]
fn every_trace_source_and_every_attribute_of_the_adapter() {
    let page = fs::read_to_string(PAGE).unwrap();
    let protocol = include_str!("../../cpp/model/aodv-gateway-routing-protocol.cc");
    let agent = include_str!("../../cpp/model/aodv-gateway-home-agent.cc");
    let declared = |source: &'static str, call: &str| -> Vec<_> {
        let calls = source.split(call).skip(1);
        calls.map(|rest| rest.split('"').nth(1).unwrap()).collect()
    };
    let documented = |heading: &str| -> Vec<_> {
        let mut sections = page.split("\n## ");
        let section = sections.find(|text| text.starts_with(heading)).unwrap();
        let rows = section.lines().filter(|line| line.starts_with("| `"));
        rows.map(|row| row.split('`').nth(1).unwrap()).collect()
    };
    let trace = ".AddTraceSource(";
    assert_eq!(documented("Trace sources"), declared(protocol, trace));
    assert_eq!(documented("The home agent"), declared(agent, trace));
    for source in [protocol, agent] {
        for name in declared(source, ".AddAttribute(") {
            assert!(page.contains(&format!("`{name}`")), "{name}");
        }
    }
}
