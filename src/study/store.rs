//! The results of runs on disk: a file each, there whole or not at all.
//!
//! ```text
//! store/format                  the version of this layout
//! store/plan.json, study.toml   the study that was last run here
//! store/runs/BUILD/RUN.json     a Record
//! store/failed/BUILD/RUN.json   a Failure
//! store/slurm/NAME/             a job array
//! ```
//! A result's name follows from all that decides it, so writers need no lock and nothing that was
//! finished is ever overwritten by something else.

use std::collections::BTreeMap;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use rustix::fs::{FlockOperation, flock};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::error::{Error, Result, cannot, refuse};
use super::file::Study;
use super::plan::{Plan, Task};
use super::program::Build;

/// Raised only if a release writes what an earlier one would misread. Every release reads all
/// earlier formats.
const FORMAT: u32 = 1;

/// A finished run.
#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    format: u32,
    run: String,
    seed: u64,
    parameters: BTreeMap<String, String>,
    /// The SHA-256 of each input file.
    inputs: BTreeMap<String, String>,
    pub(super) build: Build,
    command: String,
    seconds: f64,
    /// What the program printed.
    pub(super) result: Map<String, Value>,
}

impl Record {
    pub fn new(task: Task, seconds: f64, result: Map<String, Value>) -> Self {
        let mut build = task.program.build.clone();
        for (key, version) in [("ns3", &mut build.ns3), ("module", &mut build.module)] {
            if let Some(told) = result.get("versions").and_then(|all| all[key].as_str()) {
                told.clone_into(version);
            }
        }
        let inputs = task.case.inputs.iter();
        Self {
            format: FORMAT,
            run: task.id(),
            seed: task.seed,
            parameters: task.case.settings.iter().cloned().collect(),
            inputs: inputs
                .map(|(name, file)| (name.clone(), file.sha256.clone()))
                .collect(),
            build,
            command: task.command_line(),
            seconds,
            result,
        }
    }
}

/// The last attempt at a run that has no result.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Failure {
    pub reason: String,
    pub command: String,
    /// The ends of the two streams.
    pub stderr: String,
    pub stdout: String,
}

pub struct Store {
    root: PathBuf,
}

/// Held by the one command that may change a folder's plan and outputs. The system lets go of it
/// however that command ends.
pub struct Lock {
    _file: File,
}

impl Store {
    /// `None` if no study has run in `folder`.
    pub fn open(folder: &Path) -> Result<Option<Self>> {
        let store = Self::at(folder)?;
        let path = store.root.join("format");
        let Some(bytes) = read(&path)? else {
            return Ok(None);
        };
        match String::from_utf8_lossy(&bytes).trim().parse() {
            Ok(format) => check_format(format, &path).map(|()| Some(store)),
            Err(_) => refuse(format!("{} does not hold a format version", path.display())),
        }
    }

    pub fn create(folder: &Path) -> Result<Self> {
        if let Some(store) = Self::open(folder)? {
            return Ok(store);
        }
        let store = Self::at(folder)?;
        write_atomically(&store.root.join("format"), |file| {
            writeln!(file, "{FORMAT}")
        })?;
        Ok(store)
    }

    fn at(folder: &Path) -> Result<Self> {
        let folder = path::absolute(folder).map_err(cannot("find", folder))?;
        let root = folder.join("store");
        Ok(Self { root })
    }

    /// The study's folder, as an absolute path.
    pub(super) fn folder(&self) -> &Path {
        self.root.parent().unwrap_or(&self.root)
    }

    pub(super) fn slurm_folder(&self) -> PathBuf {
        self.root.join("slurm")
    }

    pub(super) fn lock(&self) -> Result<Lock> {
        let path = self.root.join("lock");
        let file = File::create(&path).map_err(cannot("write", &path))?;
        let folder = self.folder().display();
        match flock(&file, FlockOperation::NonBlockingLockExclusive) {
            Ok(()) => {}
            Err(rustix::io::Errno::WOULDBLOCK) => {
                return refuse(format!(
                    "another aodvgw is at work in {folder}; wait for it to end"
                ));
            }
            // Some clusters mount their shared folders without locks.
            Err(error) => {
                eprintln!("warning: cannot lock {folder} ({error}); run one study in it at a time")
            }
        }
        Ok(Lock { _file: file })
    }

    pub(super) fn save_plan(&self, plan: &Plan, study: &Study) -> Result<()> {
        // Without a plan nothing is reported, so the old one never meets the new study's labels.
        let path = self.root.join("plan.json");
        remove(&path)?;
        let copy = self.root.join("study.toml");
        write_atomically(&copy, |file| file.write_all(study.text.as_bytes()))?;
        save_json(&path, &(&study.title, plan))
    }

    pub(super) fn load_plan(&self) -> Result<(Plan, Study)> {
        let Some((title, plan)) = load_json(&self.root.join("plan.json"))? else {
            let folder = self.folder().display();
            return refuse(format!(
                "{folder} has no readable plan; run its study again"
            ));
        };
        let mut study = Study::load(&self.root.join("study.toml"))?;
        study.title = title;
        Ok((plan, study))
    }

    /// The builds that have results here, in a fixed order.
    pub(super) fn builds(&self) -> Result<Vec<String>> {
        names_in(&self.root.join("runs"))
    }

    /// The runs that a build has results for.
    pub(super) fn runs_of(&self, build: &str) -> Result<Vec<String>> {
        let names = names_in(&self.root.join("runs").join(build))?;
        let runs = names.iter().filter_map(|name| name.strip_suffix(".json"));
        Ok(runs.map(str::to_owned).collect())
    }

    fn path(&self, kind: &str, build: &str, run: &str) -> PathBuf {
        self.root.join(kind).join(build).join(format!("{run}.json"))
    }

    pub(super) fn failure_path(&self, task: Task) -> PathBuf {
        self.path("failed", &task.program.build.id, &task.id())
    }

    pub fn save(&self, record: &Record) -> Result<()> {
        save_json(&self.path("runs", &record.build.id, &record.run), record)?;
        remove(&self.path("failed", &record.build.id, &record.run))
    }

    /// A file that is damaged, or is not what its name says, counts as missing and is made again.
    pub(super) fn load(&self, build: &str, run: &str) -> Result<Option<Record>> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let path = self.path("runs", build, run);
        let record = load_json::<Record>(&path)?;
        let format = match &record {
            Some(record) => Some(record.format),
            None => load_json::<Versioned>(&path)?.map(|found| found.format),
        };
        check_format(format.unwrap_or(FORMAT), &path)?;
        Ok(record.filter(|record| record.run == run && record.build.id == build))
    }

    pub(super) fn has(&self, task: Task) -> Result<bool> {
        Ok(self.load(&task.program.build.id, &task.id())?.is_some())
    }

    pub(super) fn save_failure(&self, task: Task, failure: &Failure) -> Result<()> {
        save_json(&self.failure_path(task), failure)
    }

    pub(super) fn load_failure(&self, task: Task) -> Result<Option<Failure>> {
        load_json(&self.failure_path(task))
    }
}

fn check_format(format: u32, path: &Path) -> Result<()> {
    if format <= FORMAT {
        return Ok(());
    }
    refuse(format!(
        "{} has format {format}, and this aodvgw reads up to {FORMAT}; use a newer release",
        path.display()
    ))
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}

pub(super) fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    unless_absent(fs::read(path)).map_err(cannot("read", path))
}

pub(super) fn remove(path: &Path) -> Result<()> {
    unless_absent(fs::remove_file(path)).map_err(cannot("remove", path))?;
    Ok(())
}

pub(super) fn names_in(folder: &Path) -> Result<Vec<String>> {
    let listing = unless_absent(fs::read_dir(folder)).map_err(cannot("list", folder))?;
    let entries = listing.into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .filter_map(|e| e.file_name().into_string().ok())
        .collect();
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    Ok(names)
}

/// `None` for a file that is absent or damaged.
pub(super) fn load_json<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    Ok(read(path)?.and_then(|bytes| serde_json::from_slice(&bytes).ok()))
}

pub(super) fn save_json(path: &Path, value: &impl Serialize) -> Result<()> {
    replace(path, true, |file| {
        serde_json::to_writer(&mut *file, value)?;
        writeln!(file)
    })
}

/// Replaces `path` once `write` has succeeded, making its folder if need be.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    replace(path, false, write)
}

/// `durable` waits for the disk, which is worth it for what cannot be made again at once.
fn replace(
    path: &Path,
    durable: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> std::result::Result<(), Error> {
    let attempt = || {
        let path = path::absolute(path)?;
        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new()
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        let mut buffered = BufWriter::new(file.as_file_mut());
        write(&mut buffered)?;
        buffered.flush()?;
        drop(buffered);
        if durable {
            file.as_file().sync_data()?;
        }
        file.persist(&path)?;
        Ok(())
    };
    attempt().map_err(cannot("write", path))
}
