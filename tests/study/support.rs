//! A folder with a study in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub type Row = BTreeMap<String, String>;

/// A study of the program that [`Lab::with_program`] writes: 2 routings × 2 points × 2 seeds.
pub const OWN: &str = r#"
program = ["sh", "model.sh"]
routings = ["a", "b"]
baseline = "a"
seeds = 2
[sweep]
x = [1, 2]
"#;
/// A program's last line.
pub const SCORE: &str = r#"echo "{\"score\": $((x * 10 + RngRun))}""#;

/// The built-in scenario at its smallest: 2 routings × 2 points × 2 seeds.
pub const SMALL: &str = r#"
routings = ["reactive", "interactive"]
baseline = "reactive"
seeds = 2
[set]
duration = 3
area = "500x500"
[sweep]
nodes = [2, 3]
"#;

pub struct Lab(TempDir);

pub struct Ended {
    pub status: Option<i32>,
    /// Both streams.
    pub text: String,
}

impl Ended {
    pub fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            text: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        }
    }

    #[track_caller]
    pub fn expect(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.text);
        assert_contains(&self.text, parts);
    }
}

#[track_caller]
pub fn assert_contains(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text:.4000}");
    }
}

impl Lab {
    /// Every path has a space and a quote in it.
    pub fn new(study: impl AsRef<[u8]>) -> Self {
        let lab = Self(TempDir::with_prefix("a lab's ").unwrap());
        lab.write("study.toml", study);
        lab
    }

    /// The program has each `--name=value` in `$name`, and notes its start in the file `calls`.
    pub fn with_program(study: &str, body: &str) -> Self {
        let lab = Self::new(study);
        lab.write(
            "model.sh",
            format!(
                "for word; do word=${{word#--}}; export \"$word\"; done\n\
                 echo \"$*\" >>calls\n{body}\n"
            ),
        );
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_aodvgw"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    pub fn run(&self, line: &str) -> Ended {
        Ended::of(self.command(line))
    }

    /// Runs a line of shell in the lab.
    pub fn shell(&self, line: &str) -> Ended {
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.0);
        Ended::of(command)
    }

    pub fn study(&self, options: &str) -> Ended {
        self.run(&format!("study study.toml --out out {options}"))
    }

    /// How many runs of the program have started.
    pub fn calls(&self) -> usize {
        fs::read_to_string(self.path("calls")).map_or(0, |calls| calls.lines().count())
    }

    pub fn rows(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    pub fn summary(&self, routing: &str, metric: &str) -> Row {
        let mut rows = self.rows("out/summary.csv").into_iter();
        rows.find(|row| row["routing"] == routing && row["metric"] == metric)
            .unwrap()
    }
}

/// What a folder of the checkout holds, each with its name less the ending.
pub fn files(folder: &str) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let named = |path: PathBuf| (path.file_stem().unwrap().to_str().unwrap().into(), path);
    paths.map(named).collect()
}

#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(120), "it never came");
        std::thread::sleep(Duration::from_millis(20));
    }
}
