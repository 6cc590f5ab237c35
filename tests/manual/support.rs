//! The checkout's files, and the command in an empty folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const AODVGW: &str = env!("CARGO_BIN_EXE_aodvgw");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// What a folder of the checkout holds, in order.
pub fn files(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The output of a script that must succeed, in which `aodvgw` is the command under test.
    #[track_caller]
    pub fn shell(&self, script: &str) -> String {
        let output = self.bash(script).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{script}\n{errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The message of a script that must fail and print nothing else.
    #[track_caller]
    pub fn refusal(&self, script: &str) -> String {
        let output = self.bash(script).output().unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{script}");
        assert_eq!(output.stdout, b"", "{script}");
        String::from_utf8(output.stderr).unwrap()
    }

    fn bash(&self, script: &str) -> Command {
        let mut bash = Command::new("bash");
        bash.args(["-eo", "pipefail", "-c"])
            .arg(format!("aodvgw() {{ \"$AODVGW\" \"$@\"; }}\n{script}"))
            .env("AODVGW", AODVGW)
            .current_dir(&self.0);
        bash
    }
}
