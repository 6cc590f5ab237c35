//! docs/scenario.md says what the code does.

use aodv_gateway::scenario::{metrics, parameters, presets};

use crate::support::{ONE_HOP, run};

const MANUAL: &str = include_str!("../../docs/scenario.md");

/// The cells of the rows that begin with code, in the tables under a heading.
fn table(heading: &str) -> Vec<Vec<String>> {
    let section = MANUAL
        .split("\n## ")
        .find(|section| section.starts_with(heading))
        .unwrap();
    let rows = section.lines().filter(|line| line.starts_with("| `"));
    rows.map(|row| {
        row.trim_matches('|')
            .split('|')
            .map(|cell| cell.trim().replace('`', ""))
            .collect()
    })
    .collect()
}

#[test]
fn the_table_of_parameters() {
    let documented = table("Parameters");
    assert_eq!(documented.len(), parameters().len());
    for (row, parameter) in documented.iter().zip(parameters()) {
        let mut expected = [
            parameter.name,
            parameter.default,
            &parameter.allowed(),
            parameter.help,
        ]
        .map(str::to_owned);
        if parameter.name == "routing" {
            // A new scheme needs only its registration.
            expected[2] = "a scheme, aodv, olsr".to_owned();
        }
        assert_eq!(row[..], expected);
    }
}

#[test]
fn the_table_of_presets() {
    let documented = table("Presets");
    for (column, preset) in (1..).zip(&presets()[1..]) {
        let cells = documented
            .iter()
            .map(|row| (row[0].as_str(), row[column].as_str()));
        let mut listed: Vec<_> = cells.filter(|(_, value)| !value.is_empty()).collect();
        let abridged = |&(name, value): &(&'static str, &'static str)| {
            (name, if value.len() > 30 { "see below" } else { value })
        };
        let mut expected: Vec<_> = preset.settings.iter().map(abridged).collect();
        listed.sort();
        expected.sort();
        assert_eq!(listed, expected, "{}", preset.name);
    }
}

#[test]
fn every_number_in_the_json_is_a_documented_metric() {
    let mut keys: Vec<_> = metrics().iter().map(|metric| metric.key).collect();
    assert_eq!(
        table("Metrics")
            .iter()
            .map(|row| row[0].as_str())
            .collect::<Vec<_>>(),
        keys
    );

    let json = serde_json::to_value(run(&format!("{ONE_HOP} --duration 2"))).unwrap();
    let numbers = json
        .as_object()
        .unwrap()
        .iter()
        .filter(|(_, value)| value.is_number());
    let mut printed: Vec<_> = numbers.map(|(key, _)| key.as_str()).collect();
    printed.sort();
    keys.sort();
    assert_eq!(printed, keys);
}
