//! The settings in a study file: their spellings, and those that have no effect.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, standard output and standard error of a dry run.
fn dry_run_of(file: &Path, options: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aodvgw"));
    command.current_dir(file.parent().unwrap());
    command
        .args(["study", "--dry-run"])
        .arg(file.file_name().unwrap());
    let output = command.args(options).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn dry_run(study: &str, options: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("s.toml");
    fs::write(&file, format!("seeds = 1\n{study}")).unwrap();
    dry_run_of(&file, options)
}

#[test]
fn a_setting_that_holds_a_list_takes_one() {
    let study = r#"routings = ["reactive", "slow"]
        [set]
        flows = ["udp:n0-h0", "tcp:n1-h0@1 s"]
        positions = [[0, 0], [100.5, 0]]
        [variant.slow]
        routing = "reactive"
        uplink-rate = ["1 Mbps", "2 Mbps"]
        [sweep]
        gateway-failures = [[], ["g0@1", "g1@2"]]"#;
    let (status, plan, messages) = dry_run(study, &[]);
    assert_eq!((status, &*messages), (0, ""));
    for setting in [
        "flows=udp:n0-h0 tcp:n1-h0@1 s",
        "positions=0,0 100.5,0",
        "uplink-rate=1 Mbps 2 Mbps",
        "gateway-failures=none",
        "gateway-failures=g0@1 g1@2",
    ] {
        assert!(plan.contains(setting), "{setting}: {plan}");
    }
}

#[test]
fn any_other_list_is_taken_for_a_sweep_in_the_wrong_place() {
    for study in [
        "routings = 'aodv'\n[set]\nnodes = [1, 2]",
        "program = 'true'\n[set]\nflows = [1, 2]",
    ] {
        let (status, _, message) = dry_run(study, &[]);
        assert!(
            status == 1 && message.contains("belongs in [sweep]"),
            "{message}"
        );
    }
}

#[test]
fn what_an_editor_or_a_web_page_left_in_the_file_is_read_or_named() {
    assert_eq!(dry_run("# old Mac\rroutings = 'aodv'\r", &[]).0, 0);
    for (study, cause) in [
        ("routings\u{a0}= 'aodv'", "no-break"),
        ("routings = 'aodv'\n```", "Markdown"),
        ("title = \"\u{fffd}\\q\"", "UTF-8"),
    ] {
        let (status, _, message) = dry_run(study, &[]);
        assert!(status == 1 && message.contains(cause), "{message}");
    }
}

#[test]
fn values_are_compared_as_quantities() {
    let study = "routings = 'aodv'\n[sweep]\nuplink-rate = ['1MB/s', '1Mb/s']";
    let (status, plan, _) = dry_run(study, &["--only", "uplink-rate=1 Mbps"]);
    assert!(
        status == 0 && plan.contains("1Mb/s") && !plan.contains("1MB/s"),
        "{plan}"
    );

    let (status, _, message) = dry_run("routings = 'aodv'\n[sweep]\nnodes = [10, '10.0']", &[]);
    assert!(status == 1 && message.contains("twice"), "{message}");
}

#[test]
fn timers_that_contradict_each_other_get_one_warning() {
    let study = "routings = ['reactive', 'hybrid']\n[sweep]\nHelloInterval = [1, 5]";
    let (status, _, messages) = dry_run(study, &[]);
    assert_eq!((status, messages.lines().count()), (0, 1), "{messages}");
    assert!(messages.starts_with("warning: ActiveRouteTimeout is 3 s"));
}

#[test]
fn a_setting_that_no_run_uses_gets_one_warning() {
    for (study, warning) in [
        (
            "[sweep]\n'ns3::aodv::RoutingProtocol::HelloInterval' = ['0.2s', '3s']",
            "s.toml:4: ns3::aodv::RoutingProtocol::HelloInterval = 0.2s, 3s has no effect, since \
             no listed routing uses it",
        ),
        (
            "[set]\ngateway-failures = 'g0@5 g1@50 g2@500'\n[sweep]\nduration = [9, 99]",
            "s.toml:4: gateway-failures = g2@500 has no effect: the run ends at 99 s",
        ),
        (
            "[sweep]\ntransfer_size = [5, 6]",
            "s.toml:4: transfer_size = 5, 6 has no effect: no flow is TCP",
        ),
    ] {
        let (status, _, messages) =
            dry_run(&format!("routings = ['reactive', 'olsr']\n{study}"), &[]);
        assert_eq!((status, messages.lines().count()), (0, 1), "{messages}");
        assert!(
            messages.starts_with(&format!("warning: {warning}")),
            "{messages}"
        );
    }
}

#[test]
fn one_that_some_run_uses_gets_none() {
    let study = "routings = ['reactive', 'hybrid', 'olsr']\n[set]\npause = 5\n\
                 [sweep]\nAdvertisementZone = [1, 2]\nspeed = [0, 5]";
    assert_eq!(dry_run(study, &[]).2, "");

    let bundled = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/studies")).unwrap();
    for file in bundled.map(|entry| entry.unwrap().path()) {
        let (status, _, messages) = dry_run_of(&file, &["--seeds", "1"]);
        assert_eq!((status, &*messages), (0, ""), "{}", file.display());
    }
}

#[test]
fn no_option_lifts_the_limit_of_runs_beyond_what_can_be_listed() {
    let huge = ["--seeds", "1e12", "--max-runs", "9000000000000"];
    let (status, _, message) = dry_run("routings = 'aodv'", &huge);
    assert!(
        status == 1 && message.contains("limit is 10000000"),
        "{message}"
    );
}
