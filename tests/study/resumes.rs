//! Nothing finished is lost or done twice, and nothing foreign is mixed in.

use std::fs;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::support::{Ended, Lab, OWN, SCORE, assert_contains, wait_until};

#[test]
fn more_seeds_and_points_reuse_what_is_there() {
    let lab = Lab::with_program(OWN, SCORE);
    lab.study("").expect(0, &["8 runs: 0 stored, 8 to do"]);
    lab.study("").expect(0, &["8 runs: 8 stored, 0 to do"]);
    lab.write("study.toml", OWN.replace("[1, 2]", "[1, 2, 3]"));
    lab.study("--seeds 3").expect(0, &["8 stored, 10 to do"]);
    assert_eq!(lab.calls(), 18);
    assert_eq!(lab.summary("a", "score")["mean"], "12");
}

#[test]
fn an_interrupted_study_keeps_its_results_and_leaves_no_process() {
    let hangs = "if [ $RngRun = 2 ] && [ -e hang ]; then echo $$ >pid; exec sleep 1000; fi";
    for (signal, status) in [(Signal::INT, Some(130)), (Signal::KILL, None)] {
        let lab = Lab::with_program(OWN, &format!("{hangs}\n{SCORE}"));
        lab.write("hang", "");
        let mut command = lab.command("study study.toml --out out --jobs 1");
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let mut study = command.spawn().unwrap();
        wait_until(|| fs::read(lab.path("pid")).is_ok_and(|pid| pid.ends_with(b"\n")));
        lab.study("").expect(1, &["another aodvgw is at work"]);

        kill_process(Pid::from_child(&study), signal).unwrap();
        assert_eq!(study.wait().unwrap().code(), status);
        let pid = lab.read("pid").trim().to_owned();
        let is_zombie = || {
            fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z "))
        };
        let run = Pid::from_raw(pid.parse().unwrap()).unwrap();
        wait_until(|| test_kill_process(run).is_err() || is_zombie());

        fs::remove_file(lab.path("hang")).unwrap();
        lab.study("").expect(0, &["4 stored, 4 to do"]);
    }
}

#[test]
fn a_disk_that_takes_no_more_loses_nothing() {
    let padded =
        r#"echo "{\"score\": $RngRun, \"text\": \"$(seq -s . $((RngRun * RngRun * 400)))\"}""#;
    let lab = Lab::with_program(OWN, padded);
    // No file may pass 5 kB, which the results of seed 2 do.
    let mut limited = Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 10; exec \"$@\"", "sh"])
        .arg(env!("CARGO_BIN_EXE_aodvgw"))
        .args(["study", "study.toml", "--out", "out", "--jobs", "1"])
        .current_dir(lab.path(""));
    Ended::of(limited).expect(1, &["cannot write", "File too large"]);
    lab.study("").expect(0, &["4 stored, 4 to do"]);
}

#[test]
fn a_failed_run_keeps_its_output_and_a_command_and_is_tried_again() {
    let fails = r#"if [ $routing$x$RngRun = b21 ] && [ -e broken ]; then echo "out of luck" >&2; exit 3; fi"#;
    let lab = Lab::with_program(OWN, &format!("{fails}\n{SCORE}"));
    lab.write("broken", "");
    let ended = lab.study("");
    ended.expect(1, &["1 of 8 runs failed", "out of luck"]);
    assert_contains(
        &lab.read("out/report.html"),
        &["1 of 8 runs failed", "out of luck"],
    );

    let mut lines = ended.text.lines();
    let line = lines.find_map(|line| line.strip_prefix("  To repeat it: "));
    let mut repeat = Command::new("sh");
    repeat.args(["-c", line.unwrap()]);
    Ended::of(repeat).expect(3, &["out of luck"]);

    fs::remove_file(lab.path("broken")).unwrap();
    lab.study("").expect(0, &["7 stored, 1 to do"]);
}

#[test]
fn a_run_that_hangs_or_prints_no_result_fails() {
    Lab::with_program(OWN, "exec sleep 1000")
        .study("--timeout 0.1s")
        .expect(1, &["8 of 8 runs failed", "timeout"]);
    Lab::with_program(OWN, "echo done")
        .study("")
        .expect(1, &["printed no line of JSON"]);
}

#[test]
fn results_of_another_build_need_a_decision() {
    let lab = Lab::with_program(OWN, SCORE);
    lab.study("").expect(0, &[]);
    lab.write("model.sh", lab.read("model.sh") + "# changed\n");
    lab.study("")
        .expect(1, &["another build", "--other-builds"]);
    lab.study("--seeds 3 --other-builds reuse")
        .expect(0, &["8 stored, 4 to do", "Builds are mixed"]);
    let rerun = lab.study("--seeds 3 --other-builds rerun");
    rerun.expect(0, &["4 stored, 8 to do"]);
    assert!(!rerun.text.contains("mixed"));
}

#[test]
fn another_setting_or_input_is_another_run() {
    let study = format!("inputs = [\"map\"]\n{OWN}[set]\ny = 1\n");
    let lab = Lab::with_program(&study, SCORE);
    lab.write("map", "flat");
    lab.study("").expect(0, &["0 stored"]);
    lab.write("map", "hilly");
    lab.study("").expect(0, &["0 stored"]);
    lab.write("study.toml", study.replace("y = 1", "y = 2"));
    lab.study("").expect(0, &["0 stored"]);
}

#[test]
fn a_damaged_result_is_made_again() {
    let lab = Lab::with_program(OWN, SCORE);
    lab.study("").expect(0, &[]);
    let run = &lab.rows("out/runs.csv")[0];
    let file = format!("out/store/runs/{}/{}.json", run["build"], run["run"]);
    lab.write(&file, &lab.read(&file)[..40]);
    lab.study("").expect(0, &["7 stored, 1 to do"]);
}
