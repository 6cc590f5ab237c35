//! How a number in a run's results is named and shown.

use crate::scenario;
use crate::suggest::hint;

/// What a study of the built-in scenario shows unless it chooses.
pub const USUAL: [&str; 3] = ["ipdr", "delay_ms", "nco"];

/// An object of counts in a run's results, in which an absent key is a count of zero.
pub struct Tally {
    pub object: &'static str,
    /// In the built-in scenario, the metric that its counts add up to, and the keys that it can have.
    pub total: &'static str,
    pub keys: &'static [&'static str],
}

pub const TALLIES: [Tally; 2] = [
    Tally {
        object: "drops",
        total: "dropped",
        keys: scenario::Metric::DROP_CAUSES,
    },
    Tally {
        object: "control",
        total: "control_packets",
        keys: scenario::Metric::CONTROL_KINDS,
    },
];

impl Tally {
    /// The `ttl` of `drops.ttl`.
    pub fn part<'a>(&self, metric: &'a str) -> Option<&'a str> {
        metric.strip_prefix(self.object)?.strip_prefix('.')
    }

    pub fn has(&self, metric: &str) -> bool {
        self.part(metric)
            .is_some_and(|key| self.keys.contains(&key))
    }
}

type Field = (&'static str, &'static str, &'static str, Option<bool>);

/// The numbers of each member of `flows` and `gateways`: key, label, unit, whether higher is better.
const FLOW: [Field; 9] = [
    ("ipdr", "Delivery ratio", "", Some(true)),
    ("delay_ms", "Mean delay", "ms", Some(false)),
    (
        "gateway_delay_ms",
        "Mean delay to the gateway",
        "ms",
        Some(false),
    ),
    ("throughput_kbps", "Throughput", "kb/s", Some(true)),
    ("generated", "Packets generated", "", None),
    ("delivered", "Packets delivered", "", Some(true)),
    ("bytes", "Bytes delivered", "", Some(true)),
    ("start_s", "Start", "s", None),
    ("completed_s", "Completion", "s", Some(false)),
];
const GATEWAY: [Field; 4] = [
    ("packets", "Packets", "", None),
    ("outbound", "Outbound packets", "", None),
    ("inbound", "Inbound packets", "", None),
    ("delay_ms", "Mean delay", "ms", Some(false)),
];

/// The columns of a run's series: key, label and unit. `gN` stands for any gateway.
#[rustfmt::skip]
const SERIES: [(&str, &str, &str); 16] = [
    ("ipdr", "Delivery ratio", ""),
    ("delay_ms", "Mean delay", "ms"),
    ("goodput_kbps", "Goodput", "kb/s"),
    ("control_kbps", "Control traffic", "kb/s"),
    ("gN_kbps", "Load of gN", "kb/s"),
    ("generated", "Packets generated in an interval", ""),
    ("delivered", "Packets of an interval delivered", ""),
    ("dropped", "Packets of an interval dropped", ""),
    ("received", "Packets received in an interval", ""),
    ("received_bytes", "Bytes received in an interval", ""),
    ("control_packets", "Control packets in an interval", ""),
    ("control_bytes", "Control bytes in an interval", ""),
    ("outbound", "Outbound packets in an interval", ""),
    ("inbound", "Inbound packets in an interval", ""),
    ("gN_outbound", "Outbound packets at gN in an interval", ""),
    ("gN_inbound", "Inbound packets at gN in an interval", ""),
];

#[derive(Clone, Debug)]
pub struct Metric {
    /// A path into the run's JSON, such as `ipdr` or `flows.tcp:n3-h1.throughput_kbps`.
    pub key: String,
    pub label: String,
    pub unit: String,
    /// A ratio that people read in per cent. The CSV files keep the ratio.
    pub percent: bool,
    pub higher_is_better: Option<bool>,
    /// Where the study file lists it.
    pub line: Option<usize>,
}

impl Metric {
    /// Nothing is assumed of another program's keys: its `ipdr` may well be in per cent already.
    pub fn new(key: &str, built_in: bool) -> Self {
        let known = built_in.then(|| describe(key)).flatten();
        let percent = known.is_some() && key.rsplit('.').next() == Some("ipdr");
        let (label, unit, higher_is_better) = known.unwrap_or((key.to_owned(), "", None));
        Self {
            key: key.to_owned(),
            label,
            unit: unit.to_owned(),
            percent,
            higher_is_better,
            line: None,
        }
    }

    /// A column of a run's series.
    pub fn of_series(key: &str, built_in: bool) -> Self {
        let gateway = gateway_of_series(key).unwrap_or("g0");
        let mut known = SERIES.iter().filter(|_| built_in);
        match known.find(|known| known.0.replace("gN", gateway) == key) {
            Some((_, label, unit)) => Self {
                label: label.replace("gN", gateway),
                unit: (*unit).to_owned(),
                percent: key == "ipdr",
                ..Self::new(key, false)
            },
            None => Self::new(key, false),
        }
    }

    /// From the stored value to the one shown.
    pub fn scale(&self) -> f64 {
        if self.percent { 100.0 } else { 1.0 }
    }

    /// The label with its unit.
    pub fn heading(&self) -> String {
        let unit = if self.percent { "%" } else { &self.unit };
        match self.label.strip_suffix(')') {
            _ if unit.is_empty() => self.label.clone(),
            Some(open) => format!("{open}, {unit})"),
            None => format!("{} ({unit})", self.label),
        }
    }
}

fn describe(key: &str) -> Option<(String, &'static str, Option<bool>)> {
    match key.split_once('.') {
        None => {
            let known = scenario::metrics()
                .iter()
                .find(|metric| metric.key == key)?;
            Some((known.label.to_owned(), known.unit, known.higher_is_better))
        }
        Some(("drops", cause)) => Some((format!("Packets dropped: {cause}"), "", Some(false))),
        Some(("control", kind)) => Some((format!("Transmissions: {kind}"), "", Some(false))),
        Some((list, rest)) => {
            let (member, field) = rest.rsplit_once('.')?;
            let (_, label, unit, better) = fields(list).iter().find(|known| known.0 == field)?;
            Some((format!("{label}, {member}"), unit, *better))
        }
    }
}

fn fields(list: &str) -> &'static [Field] {
    match list {
        "flows" => &FLOW,
        "gateways" => &GATEWAY,
        _ => &[],
    }
}

/// Whether the built-in scenario's `key` lies between 0 and 1.
pub fn is_ratio(key: &str) -> bool {
    let field = key.rsplit('.').next().unwrap_or(key);
    describe(key).is_some()
        && [
            "ipdr",
            "fairness",
            "byte_overhead",
            "fetch_ratio",
            "echo_ratio",
        ]
        .contains(&field)
}

/// Checks the form of a key. Whether its flow, gateway or cause exists is asked only of a study
/// that is about to run, so that the results of one with such a mistake still open.
pub fn check_built_in(key: &str) -> Result<(), String> {
    if describe(key).is_some() {
        return Ok(());
    }
    let mut known: Vec<_> = scenario::metrics()
        .iter()
        .map(|m| m.key.to_owned())
        .collect();
    if let Some((_, rest)) = key.split_once('.') {
        let member = rest.rsplit_once('.').map_or(rest, |(member, _)| member);
        known.extend(["drops", "control"].map(|object| format!("{object}.{rest}")));
        for list in ["flows", "gateways"] {
            known.extend(
                fields(list)
                    .iter()
                    .map(|f| format!("{list}.{member}.{}", f.0)),
            );
        }
    }
    let hint = hint(key, known.iter().map(String::as_str));
    Err(format!("there is no metric {key:?}; {hint}"))
}

/// The `g1` of `g1_kbps`.
pub fn gateway_of_series(key: &str) -> Option<&str> {
    let (name, _) = key.split_once('_')?;
    name.strip_prefix('g')?.parse::<u32>().ok().map(|_| name)
}

pub fn check_series(key: &str) -> Result<(), String> {
    let gateway = gateway_of_series(key).unwrap_or("g0");
    let known = SERIES.map(|known| known.0.replace("gN", gateway));
    if known.iter().any(|known| known == key) {
        return Ok(());
    }
    let hint = hint(key, known.iter().map(String::as_str));
    Err(format!("there is no series {key:?}; {hint}"))
}
