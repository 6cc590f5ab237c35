//! `--executor slurm`, against a real Slurm.

use crate::slurm::{Cluster, Site};
use crate::support::{Lab, OWN, SCORE, SMALL, assert_contains, wait_until};

#[test]
fn a_study_that_is_left_and_picked_up_gives_the_local_results() {
    let cluster = Cluster::start();
    let lab = Lab::new(format!("title = '$(touch x)'\n{SMALL}"));
    let options = "--partition closed --account radio --time 7 --no-wait";
    cluster.study(&lab, options).expect(0, &["Left 8 runs"]);
    let queue = cluster.ask("squeue -h -o '%P %a %l %K' | sort");
    assert_eq!(
        queue,
        "closed radio 7:00 0-1\nclosed radio 7:00 0-2\nclosed radio 7:00 0-2\n"
    );
    let again = cluster.study(&lab, options);
    again.expect(0, &["Picked up 8 runs"]);
    assert!(!again.text.contains("Submitted"));

    cluster.ask("scontrol update PartitionName=closed State=UP");
    cluster.study(&lab, "").expect(0, &[]);
    lab.run("study study.toml --out local").expect(0, &[]);
    assert_eq!(lab.read("out/runs.csv"), lab.read("local/runs.csv"));
    assert_eq!(cluster.ask("squeue -h -r -t all | wc -l"), "8\n");
}

#[test]
fn each_task_gets_its_own_trace() {
    let cluster = Cluster::start();
    let study = "program = ['sh', 'model.sh']\ntraces = ['a', 'b']";
    let lab = Lab::with_program(study, r#"echo "{\"score\": $(cat "$mobility")}""#);
    lab.write("a", "10");
    lab.write("b", "20");
    cluster.study(&lab, "").expect(0, &[]);
    let rows = lab.rows("out/runs.csv");
    let cells = rows.iter().map(|row| [&*row["trace"], &row["score"]]);
    assert_eq!(Vec::from_iter(cells), [["a", "10"], ["b", "20"]]);
}

#[test]
fn a_failed_task_and_a_refused_submission_are_reported() {
    let cluster = Cluster::start();
    let fails = "if [ $routing$x = b2 ]; then echo 'out of luck' >&2; exit 3; fi";
    let lab = Lab::with_program(OWN, &format!("{fails}\n{SCORE}"));
    cluster
        .study(&lab, "--partition nowhere")
        .expect(1, &["sbatch failed", "nowhere"]);
    cluster
        .study(&lab, "--seeds 1")
        .expect(1, &["1 of 4 runs failed"]);
    assert_contains(&lab.read("out/report.html"), &["out of luck"]);
}

#[test]
fn the_reason_for_pending_is_shown() {
    let cluster = Cluster::start();
    let lab = Lab::with_program(OWN, SCORE);
    let options = "--seeds 1 --partition short --time 2:00:00";
    let mut waiting = cluster.start_study(&lab, options);
    let told = ["PartitionTimeLimit", "--time is above", "scancel --name="];
    wait_until(|| lab.read("log").contains(told[1]));
    waiting.kill().unwrap();
    waiting.wait().unwrap();
    assert_contains(&lab.read("log"), &told);
    cluster
        .study(&lab, &format!("{options} --no-wait"))
        .expect(0, &told);
}

#[test]
fn a_study_above_the_limit_of_submitted_jobs_goes_in_waves() {
    let site = Site::start(&["home"]);
    let cluster = &site.clusters[0];
    let lab = Lab::with_program(OWN, SCORE);
    site.limit_submitted_jobs(0);
    cluster
        .study(&lab, "")
        .expect(1, &["sbatch failed", "MaxSubmitJob"]);

    site.limit_submitted_jobs(2);
    cluster
        .study(&lab, "--partition closed --no-wait")
        .expect(1, &["Left 2 runs", "no room yet for 6 more runs"]);
    cluster.ask("scontrol update PartitionName=closed State=UP");
    cluster.study(&lab, "").expect(0, &["in waves"]);
    assert_eq!(lab.calls(), 8);
    lab.run("study study.toml --out local").expect(0, &[]);
    assert_eq!(lab.read("out/runs.csv"), lab.read("local/runs.csv"));

    // The user's other jobs take all the room for a while.
    cluster.ask("sbatch --hold --array=0-1 --job-name=other --output=/dev/null --wrap=true");
    let mut waiting = cluster.start_study(&lab, "--seeds 3 --only x=1");
    wait_until(|| lab.read("log").contains("no room yet for 2 more runs"));
    cluster.ask("scancel --name=other");
    assert!(waiting.wait().unwrap().success(), "{}", lab.read("log"));
}

#[test]
fn jobs_on_another_cluster_are_found_again() {
    let site = Site::start(&["home", "away"]);
    let [home, away] = &site.clusters[..] else {
        unreachable!()
    };
    let lab = Lab::with_program(OWN, SCORE);
    let leave =
        |options: &str| home.study(&lab, &format!("--partition closed --no-wait {options}"));
    leave("--seeds 1 --clusters nowhere").expect(1, &["nowhere"]);
    leave("--seeds 1 --sbatch-option=--clusters=away").expect(0, &["Left 4", " --clusters=away"]);
    leave("--only x=1 --sbatch-option=-Maway").expect(0, &["Picked up 2", "Left 4"]);
    leave("--clusters away").expect(0, &["Picked up 6", "Left 8"]);
    leave("").expect(0, &["Picked up 8"]);

    away.ask("scontrol update PartitionName=closed State=UP");
    home.study(&lab, "--clusters away").expect(0, &[]);
    assert_eq!(lab.calls(), 8);
    let jobs = [home, away].map(|cluster| cluster.ask("squeue -h -r -t all | wc -l"));
    assert_eq!(jobs, ["0\n", "8\n"]);
}
