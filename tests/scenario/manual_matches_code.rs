//! The manual says what the code does.

use std::fs;

use aodv_gateway::scenario::{metrics, parameters, presets};

use crate::support::{ONE_HOP, results};

/// The cells of the rows that begin with code, in the tables under a heading on the scenario's page
/// and on those of its parts.
fn table(heading: &str) -> Vec<Vec<String>> {
    let pages = ["scenario", "radio", "mobility", "traffic", "nat"].map(|page| {
        let path = format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"));
        fs::read_to_string(path).unwrap_or_default()
    });
    let sections = pages.iter().flat_map(|page| page.split("\n## "));
    let sections = sections.filter(|section| section.lines().next() == Some(heading));
    let rows = sections
        .flat_map(str::lines)
        .filter(|line| line.starts_with("| `"));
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
    for parameter in parameters() {
        let row = documented.iter().find(|row| row[0] == parameter.name);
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
        assert_eq!(row, Some(&expected.to_vec()));
    }
}

#[test]
fn the_table_of_presets() {
    let tables = [table("Presets"), table("Presets of today's networks")];
    let columns = tables
        .iter()
        .flat_map(|table| (1..table[0].len()).map(move |column| (table, column)));
    assert_eq!(columns.clone().count(), presets().len() - 1);
    for ((documented, column), preset) in columns.zip(&presets()[1..]) {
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
    keys.sort();
    let mut documented: Vec<_> = table("Metrics")
        .into_iter()
        .map(|row| row[0].clone())
        .collect();
    documented.sort();
    assert_eq!(documented, keys);

    let line = "--flows echo:n0-h0;fetch:n0-h0 --transfer-size 1kB --battery 2 --nat --duration 3";
    let json = serde_json::to_value(results(&format!("{ONE_HOP} {line}"))).unwrap();
    let numbers = json
        .as_object()
        .unwrap()
        .iter()
        .filter(|(_, value)| value.is_number());
    let mut printed: Vec<_> = numbers.map(|(key, _)| key.as_str()).collect();
    printed.sort();
    assert_eq!(printed, keys);
}
