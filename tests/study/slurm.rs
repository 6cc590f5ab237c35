//! Real Slurm clusters of one node each, on loopback and without authentication.

use std::fs::{self, File, Permissions};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::support::{Ended, Lab, wait_until};

fn output_of(line: &str) -> String {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    Ended::of(command).text.trim().to_owned()
}

fn free_ports() -> [u16; 2] {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    listeners.map(|listener| listener.local_addr().unwrap().port())
}

/// Daemons with a folder of their own, which end with it.
struct Daemons {
    children: Vec<Child>,
    folder: TempDir,
}

impl Daemons {
    fn new() -> Self {
        Self {
            children: Vec::new(),
            folder: TempDir::new().unwrap(),
        }
    }

    fn configure(&self, file: &str, settings: &str) {
        let path = self.folder.path().join(file);
        fs::write(&path, settings).unwrap();
        fs::set_permissions(path, Permissions::from_mode(0o600)).unwrap();
    }

    fn reach(&self, mut command: Command) -> Command {
        command.env("SLURM_CONF", self.folder.path().join("slurm.conf"));
        command
    }

    fn start(&mut self, line: &str) {
        let mut words = line.split_whitespace();
        let mut command = self.reach(Command::new(words.next().unwrap()));
        command
            .args(words)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        self.children.push(command.spawn().expect(line));
    }

    fn await_port(&mut self, port: u16) {
        wait_until(|| {
            let ended = self.children.last_mut().unwrap().try_wait().unwrap();
            assert_eq!(ended, None, "the daemon for port {port}");
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
    }
}

impl Drop for Daemons {
    fn drop(&mut self) {
        for child in self.children.iter_mut().rev() {
            child.kill().unwrap();
            child.wait().unwrap();
        }
    }
}

/// It takes arrays of up to 3 tasks.
pub struct Cluster(Daemons);

impl Cluster {
    pub fn start() -> Self {
        Self::named("test", "")
    }

    fn named(name: &str, accounting: &str) -> Self {
        let mut daemons = Daemons::new();
        let [controller, node] = free_ports();
        let (host, user) = (output_of("hostname -s"), output_of("id -un"));
        let dir = daemons.folder.path().display();
        let settings = format!(
            "ClusterName={name}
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
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            MaxArraySize=3
            StateSaveLocation={dir}
            SlurmdSpoolDir={dir}
            SlurmctldPidFile={dir}/slurmctld.pid
            SlurmdPidFile={dir}/slurmd.pid
            SlurmdParameters=config_overrides
            {accounting}
            NodeName={host} NodeAddr=127.0.0.1 CPUs=4
            PartitionName=open Nodes={host} Default=YES State=UP
            PartitionName=short Nodes={host} MaxTime=10 State=UP
            PartitionName=closed Nodes={host} State=DOWN\n"
        );
        daemons.configure("slurm.conf", &settings);
        daemons.start("/usr/sbin/slurmctld -D");
        daemons.start("/usr/sbin/slurmd -D");
        let cluster = Self(daemons);
        wait_until(|| cluster.ask("sinfo -h -p open -o %t") == "idle\n");
        cluster
    }

    pub fn ask(&self, line: &str) -> String {
        let mut command = self.0.reach(Command::new("sh"));
        command.args(["-c", line]);
        Ended::of(command).text
    }

    fn command(&self, lab: &Lab, options: &str) -> Command {
        let line = format!("study study.toml --out out --executor slurm {options}");
        self.0.reach(lab.command(&line))
    }

    pub fn study(&self, lab: &Lab, options: &str) -> Ended {
        Ended::of(self.command(lab, options))
    }

    /// Its messages go to the lab's file `log`.
    pub fn start_study(&self, lab: &Lab, options: &str) -> Child {
        let log = File::create(lab.path("log")).unwrap();
        let mut command = self.command(lab, options);
        command.stdout(Stdio::null()).stderr(log).spawn().unwrap()
    }
}

/// Clusters that share an accounting database, as limits and `--clusters` need.
pub struct Site {
    pub clusters: Vec<Cluster>,
    _accounting: Daemons,
}

impl Site {
    pub fn start(names: &[&str]) -> Self {
        let mut daemons = Daemons::new();
        let [database, port] = free_ports();
        let user = output_of("id -un");
        let dir = daemons.folder.path().display().to_string();
        let storage = format!(
            "--no-defaults --datadir={dir} --innodb-log-file-size=8M --innodb-flush-method=nosync"
        );
        let mut install = Command::new("mariadb-install-db");
        install.args(storage.split(' ')).arg("--skip-name-resolve");
        Ended::of(install).expect(0, &[]);
        daemons.start(&format!(
            "/usr/sbin/mariadbd {storage} --user={user} --socket={dir}/socket
            --bind-address=127.0.0.1 --port={database} --skip-grant-tables"
        ));
        daemons.await_port(database);
        let settings = format!(
            "AuthType=auth/none
            DbdHost=localhost
            DbdAddr=127.0.0.1
            DbdPort={port}
            CommunicationParameters=NoInAddrAny
            SlurmUser={user}
            PidFile={dir}/slurmdbd.pid
            StorageType=accounting_storage/mysql
            StorageHost=127.0.0.1
            StoragePort={database}\n"
        );
        daemons.configure("slurmdbd.conf", &settings);
        daemons.start("/usr/sbin/slurmdbd -D");
        daemons.await_port(port);
        let accounting = format!(
            "AccountingStorageType=accounting_storage/slurmdbd
            AccountingStorageHost=127.0.0.1
            AccountingStoragePort={port}
            AccountingStorageEnforce=limits"
        );
        let clusters = names.iter().map(|name| Cluster::named(name, &accounting));
        let site = Self {
            clusters: clusters.collect(),
            _accounting: daemons,
        };
        site.clusters[0].ask(&format!("sacctmgr -i add user {user} account=root"));
        site
    }

    pub fn limit_submitted_jobs(&self, jobs: usize) {
        let cluster = &self.clusters[0];
        cluster.ask(&format!(
            "sacctmgr -i modify user $(id -un) set MaxSubmitJobs={jobs}"
        ));
        let known = format!("MaxSubmitJobs={jobs}(");
        wait_until(|| cluster.ask("scontrol show assoc_mgr").contains(&known));
    }
}
