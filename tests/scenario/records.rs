//! A run with `--packets` and `--series`, whose files must add up to its results.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use aodv_gateway::scenario::{Report, Results};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::support::results;

#[derive(Debug, Deserialize)]
pub struct Packet {
    pub packet: u64,
    pub flow: String,
    pub source: String,
    pub destination: String,
    pub bytes: u64,
    pub sent_s: f64,
    pub ended_s: Option<f64>,
    pub delay_ms: Option<f64>,
    pub fate: String,
    pub lost_at: String,
    pub hops: usize,
    pub path: String,
    pub gateway: String,
    pub direction: String,
    pub gateway_delay_ms: Option<f64>,
}

pub type Interval = BTreeMap<String, Option<f64>>;

pub struct Records {
    pub results: Results,
    /// In the order of their numbers.
    pub packets: Vec<Packet>,
    pub series: Vec<Interval>,
}

/// As `support::run`, and checks the files too.
pub fn run(line: &str) -> Report {
    Records::of(line).results.report
}

pub fn read<T: DeserializeOwned>(path: &Path) -> Vec<T> {
    let mut reader = csv::Reader::from_path(path).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    (count > 0.0).then_some(sum / count)
}

/// The totals' means are rounded to nanoseconds.
#[track_caller]
fn assert_same(found: Option<f64>, expected: Option<f64>) {
    let near = |(a, b): (f64, f64)| (a - b).abs() <= 2e-6 + 1e-9 * b.abs();
    let same = found.zip(expected).map_or(found == expected, near);
    assert!(same, "{found:?} is not {expected:?}");
}

impl Records {
    pub fn of(line: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let [packets, series] = ["packets", "series"].map(|name| folder.path().join(name));
        let files = format!(
            "--packets {} --series {}",
            packets.display(),
            series.display()
        );
        let mut records = Self {
            results: results(&format!("{line} {files}")),
            packets: read(&packets),
            series: read(&series),
        };
        // A test that fails shows this.
        println!("{line}");
        records.packets.sort_by_key(|row| row.packet);
        records.packets.iter().for_each(check_row);
        records.check_packets();
        records.check_series();
        records.check_series_against_packets();
        records
    }

    fn count(&self, holds: impl Fn(&Packet) -> bool) -> u64 {
        self.packets.iter().filter(|row| holds(row)).count() as u64
    }

    fn check_packets(&self) {
        let (report, rows) = (&self.results.report, &self.packets);
        assert!(rows.iter().map(|row| row.packet).eq(0..report.generated));
        assert!(rows.is_sorted_by_key(|row| row.sent_s));
        assert_eq!(
            [
                self.count(|row| row.fate == "delivered"),
                self.count(|row| row.is_dropped()),
                self.count(|row| row.fate == "under_way")
            ],
            [report.delivered, report.dropped, report.under_way]
        );
        for (cause, &packets) in &report.drops {
            assert_eq!(self.count(|row| row.fate == *cause), packets, "{cause}");
        }
        assert_same(
            mean(rows.iter().filter_map(|row| row.delay_ms)),
            report.delay_ms,
        );
        for flow in &report.flows {
            let own = rows.iter().filter(|row| row.flow == flow.name);
            assert_eq!(own.clone().count() as u64, flow.generated, "{}", flow.name);
            assert_same(mean(own.filter_map(|row| row.delay_ms)), flow.delay_ms);
        }
        for gateway in &report.gateways {
            let own = |direction| {
                let is_own =
                    move |row: &&Packet| row.gateway == gateway.name && row.direction == direction;
                rows.iter()
                    .filter(is_own)
                    .map(|row| row.gateway_delay_ms.unwrap())
            };
            assert_eq!(own("inbound").count() as u64, gateway.inbound);
            assert_eq!(own("outbound").count() as u64, gateway.outbound);
            assert_same(mean(own("outbound")), gateway.delay_ms);
        }
    }

    pub fn column(&self, name: &str) -> Vec<f64> {
        self.series.iter().map(|row| row[name].unwrap()).collect()
    }

    fn check_series(&self) {
        let report = &self.results.report;
        let parameter = |name: &str| report.parameters[name].as_f64().unwrap();
        let (starts, ends) = (self.column("time_s"), self.column("end_s"));
        assert_eq!(starts[0], parameter("warm-up"));
        assert_eq!(starts[1..], ends[..ends.len() - 1]);
        assert_eq!(ends[ends.len() - 1], parameter("duration"));

        let bytes = report.flows.iter().map(|flow| flow.bytes).sum();
        let mut totals = vec![
            ("generated".to_owned(), report.generated),
            ("delivered".to_owned(), report.delivered),
            ("dropped".to_owned(), report.dropped),
            ("received".to_owned(), report.delivered),
            ("received_bytes".to_owned(), bytes),
            ("control_packets".to_owned(), report.control_packets),
        ];
        for gateway in &report.gateways {
            totals.push((format!("{}_outbound", gateway.name), gateway.outbound));
            totals.push((format!("{}_inbound", gateway.name), gateway.inbound));
        }
        for (name, total) in totals {
            assert_eq!(
                self.column(&name).iter().sum::<f64>(),
                total as f64,
                "{name}"
            );
        }
        let kilobits = |name| -> f64 {
            let lengths = starts.iter().zip(&ends).map(|(start, end)| end - start);
            lengths
                .zip(self.column(name))
                .map(|(seconds, rate)| seconds * rate)
                .sum()
        };
        let measured = parameter("duration") - parameter("warm-up");
        assert_same(
            Some(kilobits("goodput_kbps") / measured),
            Some(report.throughput_kbps),
        );
        let control_bytes: f64 = self.column("control_bytes").iter().sum();
        assert_same(Some(kilobits("control_kbps")), Some(control_bytes * 0.008));
    }

    fn check_series_against_packets(&self) {
        for interval in &self.series {
            let span = interval["time_s"].unwrap()..interval["end_s"].unwrap();
            let born = self.packets.iter().filter(|row| span.contains(&row.sent_s));
            let share = mean(born.clone().map(|row| f64::from(row.fate == "delivered")));
            assert_eq!(interval["generated"], Some(born.clone().count() as f64));
            assert_same(interval["ipdr"], share);
            assert_same(
                interval["delay_ms"],
                mean(born.filter_map(|row| row.delay_ms)),
            );
            let arrived =
                self.count(|row| row.fate == "delivered" && span.contains(&row.ended_s.unwrap()));
            assert_eq!(interval["received"], Some(arrived as f64));
        }
    }

    /// The different values of a column of the packets.
    pub fn distinct<'a>(&'a self, cell: impl Fn(&'a Packet) -> &'a str) -> Vec<&'a str> {
        BTreeSet::from_iter(self.packets.iter().map(cell))
            .into_iter()
            .collect()
    }
}

impl Packet {
    pub fn is_dropped(&self) -> bool {
        !["delivered", "under_way", "unaccounted"].contains(&self.fate.as_str())
    }
}

fn check_row(row: &Packet) {
    let path: Vec<_> = row.path.split(' ').collect();
    let end = match row.fate.as_str() {
        "delivered" => Some(&row.destination),
        _ => row.is_dropped().then_some(&row.lost_at),
    };
    let is_dropped = row.is_dropped();
    let took = row.ended_s.map(|ended| (ended - row.sent_s) * 1e3);
    assert!(
        path[0] == row.source
            && row.hops == path.len() - 1
            && end.is_none_or(|end| end == path[row.hops])
            && end.is_some() == took.is_some_and(|took| took >= 0.0)
            && row.lost_at.is_empty() != is_dropped,
        "{row:?}"
    );
    assert_same(row.delay_ms, took.filter(|_| !is_dropped));
}
