//! `--pcap`.

use crate::support::{ONE_HOP, command, refusal, run};

#[test]
fn every_device_is_captured_and_the_results_stay_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("{ONE_HOP} --hosts 1 --duration 3 --cool-down 0.5");
    let report = run(&format!("{line} --pcap {}/x", folder.path().display()));
    assert_eq!(report, run(&line));

    let size = |name: &str| {
        folder
            .path()
            .join(format!("x-{name}.pcap"))
            .metadata()
            .unwrap()
            .len()
    };
    // The file's header, then a record header and 542 bytes for each packet.
    let wired = 24 + report.delivered * (16 + 542);
    assert!(report.delivered > 0);
    assert_eq!((size("g0-uplink"), size("h0")), (wired, wired));
    assert!(size("n0") > wired && size("g0") > wired);
}

#[test]
fn a_folder_that_does_not_exist_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let message = refusal(command(&format!(
        "{ONE_HOP} --pcap {}/no/x",
        folder.path().display()
    )));
    assert!(
        message.contains("pcap: cannot write") && message.contains("no/x-n0.pcap"),
        "{message}"
    );
}

#[test]
fn a_full_disk_is_an_error_that_names_the_file() {
    // A long run fails on the way; a short one's few bytes wait in a buffer until the end.
    for (device, duration) in [("n0", 3.0), ("g0-uplink", 3.0), ("h0", 0.1), ("g0", 0.1)] {
        let folder = tempfile::tempdir().unwrap();
        let full = folder.path().join(format!("x-{device}.pcap"));
        std::os::unix::fs::symlink("/dev/full", &full).unwrap();
        let message = refusal(command(&format!(
            "{ONE_HOP} --duration {duration} --pcap {}/x",
            folder.path().display()
        )));
        let expected = format!("cannot write {}: No space left", full.display());
        assert!(message.contains(&expected), "{message}");
    }
}
