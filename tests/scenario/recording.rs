//! A run with its captures, as tshark reads them: a witness that shares no code with the results.

use std::process::Command;

use aodv_gateway::scenario::Results;
use tempfile::TempDir;

use crate::support::results;

pub struct Recording {
    folder: TempDir,
    pub results: Results,
}

impl Recording {
    pub fn of(line: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let results = results(&format!("{line} --pcap {}/x", folder.path().display()));
        Self { folder, results }
    }

    /// The time, and then the `fields`, of each frame at `device` that passes the filter.
    pub fn frames(&self, device: &str, filter: &str, fields: &[&str]) -> Vec<(f64, Vec<String>)> {
        let mut tshark = Command::new("tshark");
        let file = self.folder.path().join(format!("x-{device}.pcap"));
        tshark.arg("-r").arg(file);
        tshark.args(["-n", "-Y", filter, "-T", "fields", "-e", "frame.time_epoch"]);
        tshark.args(fields.iter().flat_map(|field| ["-e", field]));
        let output = tshark.output().expect("tshark is on PATH");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{errors}");
        let frame = |line: &str| {
            let mut cells = line.split('\t').map(str::to_owned);
            (cells.next().unwrap().parse().unwrap(), cells.collect())
        };
        let text = String::from_utf8(output.stdout).unwrap();
        text.lines().map(frame).collect()
    }
}

/// ns-3's radiotap header has a signal strength only on frames that were received.
pub const SENT: &str = "!radiotap.dbm_antsignal";
pub const HEARD: &str = "radiotap.dbm_antsignal";
