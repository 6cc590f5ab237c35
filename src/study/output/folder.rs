//! The folder of outputs. It lists the files that it wrote, to remove those and no others.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use crate::study::error::{Result, cannot, refuse};
use crate::study::runs::{Detail, Runs};
use crate::study::store::{self, write_atomically};

const LIST: &str = ".aodvgw-outputs";
const RUNS: &str = "runs.csv";
/// What the other outputs are made from.
const SOURCES: [&str; 3] = [RUNS, Detail::SERIES.file, Detail::DELAYS.file];

pub struct Folder(PathBuf);

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// For a folder without a store: what is there cannot be made again.
    pub fn check_unused(&self) -> Result<()> {
        let mut names = SOURCES.into_iter().chain(["summary.csv", "report.html"]);
        match names.find(|name| self.path(name).exists()) {
            Some(name) => refuse(format!(
                "{} would be overwritten, and no stored runs stand behind it; choose another \
                 folder with --out, or remove it",
                self.path(name).display()
            )),
            None => Ok(()),
        }
    }

    /// Whether it has no `runs.csv` but one that was written here.
    pub fn owns_runs(&self) -> Result<bool> {
        Ok(!self.path(RUNS).exists() || self.listed()?.iter().any(|name| name == RUNS))
    }

    fn listed(&self) -> Result<Vec<String>> {
        let list = store::read(&self.path(LIST))?.unwrap_or_default();
        let inside = |name: &&str| {
            let mut parts = Path::new(name).components();
            !name.is_empty() && parts.all(|part| matches!(part, Component::Normal(_)))
        };
        let list = String::from_utf8_lossy(&list);
        Ok(list.lines().filter(inside).map(str::to_owned).collect())
    }

    /// Removes the earlier outputs, but for the runs unless `with_runs`.
    pub fn clear(&self, with_runs: bool) -> Result<()> {
        for name in self.listed()?.into_iter().chain(SOURCES.map(str::to_owned)) {
            if with_runs || !SOURCES.contains(&&*name) {
                store::remove(&self.path(&name))?;
            }
        }
        store::remove(&self.path(LIST))
    }

    pub fn write_runs(&self, runs: &Runs) -> Result<()> {
        self.write(RUNS, |out| runs.write_csv(out))?;
        let mut details = Detail::ALL
            .into_iter()
            .filter(|one| runs.columns_of(*one).is_some());
        details.try_for_each(|one| self.write(one.file, |out| runs.write_detail(one, out)))
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.write(name, |out| out.write_all(content.as_ref()))
    }

    pub fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let list = self.path(LIST);
        let note = || {
            fs::create_dir_all(&self.0)?;
            writeln!(
                OpenOptions::new().append(true).create(true).open(&list)?,
                "{name}"
            )
        };
        note().map_err(cannot("write", &list))?;
        write_atomically(&self.path(name), write)
    }
}
