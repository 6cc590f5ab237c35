//! What a study file may and may not look like.

use crate::support::{Ended, Lab, OWN, SMALL};

#[test]
fn a_mistake_gets_its_line_its_key_and_the_nearest_name() {
    #[rustfmt::skip]
    let mistakes = [
        ("seeds = 2", "seedz = 2", "study.toml:4: seedz", "seeds"),
        ("\"interactive\"", "\"interactve\"", "study.toml:2: routings", "interactive"),
        ("baseline = \"reactive\"", "baseline = \"reactiv\"", "study.toml:3: baseline", "reactive"),
        ("duration", "duraton", "study.toml:6: duraton", "duration"),
        ("duration = 3", "HeloInterval = \"1s\"", "study.toml:6: HeloInterval", "HelloInterval"),
        ("duration = 3", "AdvertisementZone = 0", "study.toml:6: AdvertisementZone", "1 to 255"),
        ("[2, 3]", "[2, -3]", "study.toml:9: nodes", "from 1 to"),
        ("[2, 3]", "[2, 2]", "study.toml:9: nodes", "twice"),
        ("[2, 3]", "2", "study.toml:9: nodes", "[set]"),
        ("seeds = 2", "seeds = [1, 1]", "study.toml:4: seeds", "twice"),
        ("seeds = 2", "seeds = 2\nmetrics = [\"idpr\"]", "study.toml:5: metrics", "ipdr"),
        ("seeds = 2", "seeds = = 2", "study.toml:4:", ""),
    ];
    for (right, wrong, place, advice) in mistakes {
        let lab = Lab::new(SMALL.replacen(right, wrong, 1));
        lab.study("").expect(1, &[place, advice]);
        assert!(!lab.path("out").exists(), "{wrong}");
    }
}

#[test]
fn two_spellings_of_a_number_are_one_value_to_the_scenario_only() {
    let own = |values| Lab::with_program(&OWN.replace("[1, 2]", values), "").study("--dry-run");
    own("['1.1', '1.10']").expect(0, &["8 runs", "--x=1.1 ", "--x=1.10 "]);
    own("['1.1', '1.1']").expect(1, &["1.1 is listed twice"]);
    Lab::new(SMALL.replace("nodes = [2, 3]", "speed = ['1.1', '1.10']"))
        .study("--dry-run")
        .expect(1, &["1.10 is listed twice"]);
}

#[test]
fn encodings_and_letter_case_change_nothing() {
    let lab = Lab::new(SMALL);
    let plan = || lab.run("study study.toml --dry-run");
    let clean = plan();
    clean.expect(0, &["8 runs: 0 stored, 8 to do", "--seed=2"]);
    let windows = format!("\u{feff}{}", SMALL.replace('\n', "\r\n"));
    let units = || windows.encode_utf16();
    for bytes in [
        windows.clone().into_bytes(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        SMALL.replace("reactive", "ReActive").into_bytes(),
    ] {
        lab.write("study.toml", bytes);
        assert_eq!(plan().text, clean.text);
    }
}

#[test]
fn a_huge_study_is_refused_before_it_is_listed() {
    let lab = Lab::new(SMALL.replace("seeds = 2", "seeds = 1000000000000"));
    lab.study("").expect(1, &["4000000000000 runs", "100000"]);
}

#[test]
fn settings_that_no_result_would_record_are_refused() {
    let lab = Lab::new(SMALL);
    let mut command = lab.command("study study.toml --out out");
    command.env("NS_GLOBAL_VALUE", "RngSeed=2");
    Ended::of(command).expect(1, &["NS_GLOBAL_VALUE"]);
}

#[test]
fn a_folder_with_foreign_results_is_left_alone() {
    let lab = Lab::new(SMALL);
    lab.write("runs.csv", "mine");
    lab.run("study study.toml --out .")
        .expect(1, &["runs.csv would be overwritten"]);
    assert_eq!(lab.read("runs.csv"), "mine");
}

#[test]
fn options_for_slurm_do_not_start_a_local_run() {
    let lab = Lab::new(SMALL);
    lab.study("--partition long")
        .expect(1, &["--executor slurm"]);
}

#[test]
fn a_metric_that_no_run_could_have_is_refused_before_any_run() {
    for (key, advice) in [
        ("drops.tll", "did you mean drops.ttl?"),
        ("drops.mac_retry", "did you mean drops.mac_retry_limit?"),
        ("control.helo", "did you mean control.hello?"),
        ("control.ttl", "rreq, rrep"),
        ("gateways.g7.packets", "no run has the gateway g7"),
        ("flows.udp:n9-h0.ipdr", "no run has the flow udp:n9-h0"),
    ] {
        let lab = Lab::new(format!("\nmetrics = ['ipdr', '{key}']{SMALL}"));
        for options in ["", "--dry-run"] {
            lab.study(options)
                .expect(1, &["study.toml:2: metrics", key, advice]);
        }
        assert!(!lab.path("out").exists(), "{key}");
    }
}
