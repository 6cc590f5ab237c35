//! What is too large is refused at once, and what cannot be written is an error.

use std::fs;
use std::process::Command;

use aodv_gateway::scenario::resolve;

use crate::support::{ONE_HOP, command, pairs, refusal, stdout};

/// `aodvgw run` after a line of the shell.
fn after(setup: &str, line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup}; exec \"$@\""), "sh"]);
    let run = command(line);
    shell.arg(run.get_program()).args(run.get_args());
    shell
}

#[test]
fn traffic_that_would_never_end() {
    for (line, cause) in [
        (
            "nodes 1 source-rate 100Gbps packet-size 1",
            "12500000000 packets a second",
        ),
        ("source-rate 100001", "100000 packets a second"),
        (
            "source-rate 1000 duration 1d",
            "at most 1000000000 in a run",
        ),
    ] {
        let error = resolve("thesis", &pairs(line)).unwrap_err().to_string();
        assert!(
            error.starts_with("source-rate") && error.contains(cause),
            "{error}"
        );
    }
    for line in [
        "nodes 10000",
        "source-rate 11Mbps packet-size 64",
        "source-rate 1Gbps traffic tcp-upload",
    ] {
        resolve("thesis", &pairs(line)).unwrap();
    }
}

#[test]
fn a_list_may_not_imply_more_than_its_count_allows() {
    for (list, count, most) in [
        ("positions", "nodes", 20_000),
        ("gateway-positions", "gateways", 4000),
    ] {
        resolve("thesis", &[(list, "0,0 ".repeat(most))]).unwrap();
        let error = resolve("thesis", &[(list, "0,0 ".repeat(most + 1))]).unwrap_err();
        assert_eq!(error.name, count);
    }
}

#[test]
fn a_network_that_does_not_fit_in_memory() {
    for (limit, line) in [
        ("ulimit -v", "--nodes 20000"),
        ("ulimit -d", "--nodes 20000 --routing olsr"),
    ] {
        let setup = format!("{limit} 400000");
        let message = refusal(after(&setup, line));
        let ceiling = format!("MB of memory, and the limit of {limit} is 409 MB");
        assert!(
            message.contains("needs at least") && message.contains(&ceiling),
            "{message}"
        );
        assert!(stdout(after(&setup, "--json --duration 0.1")).starts_with('{'));
    }
}

#[test]
fn filled_arp_caches_take_no_memory_for_each_pair_of_nodes() {
    // A cache each would take 210 MB.
    let line = "--json --nodes 1000 --sources 1 --arp filled --duration 0.001";
    assert!(stdout(after("ulimit -d 200000", line)).starts_with('{'));
}

#[test]
fn results_that_cannot_be_printed() {
    for line in [&format!("{ONE_HOP} --duration 1"), "--help"] {
        let message = refusal(after("exec >/dev/full", line));
        assert!(message.contains("standard output: No space"), "{message}");
    }
}

#[test]
fn a_replay_that_cannot_be_written_whole_leaves_the_old_one() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("run.html");
    fs::write(&page, "old").unwrap();
    let line = format!("{ONE_HOP} --duration 1 --view {}", page.display());
    let output = after("ulimit -f 1", &line).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1));
    assert!(
        message.contains(&format!("cannot write {}", page.display())),
        "{message}"
    );
    assert!(!output.stdout.is_empty());
    assert_eq!(fs::read_to_string(&page).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
