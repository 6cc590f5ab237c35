//! What a study runs: the built-in scenario or the user's own program.

use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::case::Case;
use super::error::{Mistake, Result, cannot, refuse};
use super::file::{Setting, Study};
use super::fingerprint::{Watched, digest, libraries};
use crate::scenario;

/// Through these ns-3 takes settings that no result would record.
const HIDDEN_SETTINGS: [&str; 2] = ["NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    /// The user's command as the study file has it; `None` for the built-in scenario.
    pub name: Option<String>,
    words: Vec<String>,
    /// Where runs start: the study file's folder.
    pub folder: PathBuf,
    pub build: Build,
    pub files: Vec<Watched>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Build {
    /// Follows from the contents of the program and its libraries.
    pub id: String,
    /// Empty where the user's program does not reveal it.
    pub ns3: String,
    pub module: String,
}

impl Program {
    /// `aodvgw` is the path of this command, whose `run` is the built-in scenario.
    pub fn find(study: &Study, aodvgw: &Path) -> Result<Self> {
        let set = |name: &&str| env::var_os(name).is_some_and(|value| !value.is_empty());
        if let Some(name) = HIDDEN_SETTINGS.into_iter().find(set) {
            return refuse(format!(
                "{name} would change the results without being recorded; unset it, and give its \
                 settings in [set]"
            ));
        }
        let path = path::absolute(&study.path).map_err(cannot("find", &study.path))?;
        let folder = path.parent().unwrap_or(&path).to_owned();
        let executable = match study.program.first() {
            Some(word) => locate(word, &folder).map_err(|m| m.within(&study.path))?,
            None => aodvgw.to_owned(),
        };
        let typed: Vec<_> = study
            .program
            .iter()
            .map(|word| word.value.clone())
            .collect();
        let mut words = vec![executable.to_string_lossy().into_owned()];
        let mut paths = libraries(&executable, &folder)?;
        paths.push(executable);
        if typed.is_empty() {
            words.extend(["run", "--json"].map(str::to_owned));
        }
        for word in typed.iter().skip(1) {
            paths.extend(named_file(word, &folder));
            words.push(word.clone());
        }
        let files: Vec<_> = paths
            .iter()
            .map(|path| Watched::new(path))
            .collect::<Result<_>>()?;
        Ok(Self {
            build: Build::of(&files, typed.is_empty()),
            name: (!typed.is_empty()).then(|| shell_words(&typed)),
            words,
            folder,
            files,
        })
    }

    pub fn command(&self, case: &Case, seed: u64) -> Vec<String> {
        let mut words = self.words.clone();
        for (name, value) in &case.settings {
            match self.name {
                Some(_) => words.push(format!("--{name}={value}")),
                None => words.extend(["--set".to_owned(), format!("{name}={value}")]),
            }
        }
        let flag = if self.name.is_some() {
            "RngRun"
        } else {
            "seed"
        };
        words.push(format!("--{flag}={seed}"));
        words
    }

    /// A line for a shell that repeats the run.
    pub fn command_line(&self, case: &Case, seed: u64) -> String {
        let folder = shell_words(&[self.folder.to_string_lossy()]);
        format!("cd {folder} && {}", shell_words(&self.command(case, seed)))
    }
}

impl Build {
    fn of(files: &[Watched], built_in: bool) -> Self {
        let mut hashes: Vec<_> = files.iter().map(|file| file.sha256.as_str()).collect();
        hashes.sort_unstable();
        let (ns3, module) = if built_in {
            (
                scenario::ns3_version().to_owned(),
                env!("CARGO_PKG_VERSION"),
            )
        } else {
            let release = files.iter().find_map(|file| ns3_release(&file.path));
            (release.unwrap_or_default(), "")
        };
        Self {
            id: digest(hashes),
            ns3,
            module: module.to_owned(),
        }
    }
}

/// The id that a study records for the runs of the command at `aodvgw`.
pub fn build_id(aodvgw: &Path) -> Result<String> {
    let mut paths = libraries(aodvgw, Path::new("/"))?;
    paths.push(aodvgw.to_owned());
    let files = paths.iter().map(|path| Watched::new(path));
    Ok(Build::of(&files.collect::<Result<Vec<_>>>()?, true).id)
}

/// From `libns3.44-core-default.so` as ns-3 names it, or `libns3-core.so.37` as Debian does.
fn ns3_release(library: &Path) -> Option<String> {
    let name = library.file_name()?.to_str()?;
    let minor = match name.strip_prefix("libns3-core.so.") {
        Some(minor) => minor,
        None => name.strip_prefix("libns3.")?.split_once("-core")?.0,
    };
    Some(format!("3.{minor}"))
}

fn locate(word: &Setting, folder: &Path) -> std::result::Result<PathBuf, Mistake> {
    let mut places = vec![folder.to_owned()];
    if !word.value.contains('/') {
        places.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    }
    let paths = places
        .iter()
        .map(|place| folder.join(place).join(&word.value));
    let found: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
    let runs = |path: &&PathBuf| {
        path.metadata()
            .is_ok_and(|m| m.permissions().mode() & 0o111 != 0)
    };
    match (found.iter().find(runs), found.first()) {
        (Some(path), _) => Ok(path.components().collect()),
        (None, Some(path)) => Err(word.mistake(format!("{} is not executable", path.display()))),
        (None, None) => Err(word.mistake(format!(
            "there is no {:?} in {} or on PATH; a command with arguments is written as a list",
            word.value,
            folder.display()
        ))),
    }
}

/// The file that an argument names, alone or after `=`.
fn named_file(word: &str, folder: &Path) -> Option<PathBuf> {
    let after = word.split_once('=').map(|(_, value)| value);
    let paths = [word]
        .into_iter()
        .chain(after)
        .map(|name| folder.join(name));
    paths.into_iter().find(|path| path.is_file())
}

pub fn shell_words(words: &[impl AsRef<str>]) -> String {
    let quote = |word: &str| {
        let plain = |c: char| c.is_ascii_alphanumeric() || "-_=:,./@+".contains(c);
        if !word.is_empty() && word.chars().all(plain) {
            return word.to_owned();
        }
        // Only a NUL byte cannot be quoted, and neither a study file nor a path holds one.
        shlex::try_quote(word).unwrap_or_default().into_owned()
    };
    let quoted: Vec<_> = words.iter().map(|word| quote(word.as_ref())).collect();
    quoted.join(" ")
}
