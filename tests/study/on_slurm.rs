//! `--executor slurm`, against a real one-node Slurm on loopback.

use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::support::{Ended, Lab, OWN, SCORE, SMALL, assert_contains, wait_until};

struct Cluster {
    folder: TempDir,
    daemons: Vec<Child>,
}

fn output_of(line: &str) -> String {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    Ended::of(command).text.trim().to_owned()
}

impl Cluster {
    /// It has no authentication, and takes arrays of up to 3 tasks.
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller, node] = listeners.map(|listener| listener.local_addr().unwrap().port());
        let (host, user) = (output_of("hostname -s"), output_of("id -un"));
        let dir = folder.path().display();
        let settings = format!(
            "ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={controller}
            SlurmdPort={node}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthType=auth/none
            CredType=cred/none
            SlurmUser={user}
            SlurmdUser={user}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0
            MaxArraySize=3
            StateSaveLocation={dir}
            SlurmdSpoolDir={dir}
            SlurmctldPidFile={dir}/slurmctld.pid
            SlurmdPidFile={dir}/slurmd.pid
            SlurmdParameters=config_overrides
            NodeName={host} NodeAddr=127.0.0.1 CPUs=4
            PartitionName=open Nodes={host} Default=YES State=UP
            PartitionName=closed Nodes={host} State=DOWN\n"
        );
        fs::write(folder.path().join("slurm.conf"), settings).unwrap();
        let mut cluster = Self {
            folder,
            daemons: Vec::new(),
        };
        for daemon in ["/usr/sbin/slurmctld", "/usr/sbin/slurmd"] {
            let mut command = cluster.reach(Command::new(daemon));
            command
                .arg("-D")
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            cluster.daemons.push(command.spawn().expect(daemon));
        }
        wait_until(|| cluster.ask("sinfo -h -p open -o %t") == "idle\n");
        cluster
    }

    fn reach(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.folder.path().join("slurm.conf"));
        command
    }

    fn ask(&self, line: &str) -> String {
        let mut command = self.reach(Command::new("sh"));
        command.args(["-c", line]);
        Ended::of(command).text
    }

    fn study(&self, lab: &Lab, options: &str) -> Ended {
        let line = format!("study study.toml --out out --executor slurm {options}");
        Ended::of(self.reach(lab.command(&line)))
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        for daemon in &mut self.daemons {
            daemon.kill().unwrap();
            daemon.wait().unwrap();
        }
    }
}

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
