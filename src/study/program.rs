//! What a study runs: the built-in scenario or the user's own program.

use std::collections::{BTreeMap, HashMap};
use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::error::{Error, Mistake, Result, cannot, refuse};
use super::file::{Idle, Setting, Study};
use super::fingerprint::{Watched, digest, libraries};
use crate::scenario::{self, FILE_PARAMETERS, Resolved};

/// Through these ns-3 takes settings that no result would record.
const HIDDEN_SETTINGS: [&str; 2] = ["NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"];

/// The parameters that are in every case's id. Any other is there only if it leaves its default,
/// so that stored results keep their names when the scenario gains a parameter.
const ALWAYS_IN_ID: &str = "preset routing duration warm-up nodes area speed min-speed pause \
    start-paused positions moves mobility gateways gateway-positions gateway-speed gateway-areas \
    gateway-failures uplink-rate uplink-delay routers hosts wired-rate wired-delay mobile-ip \
    sources traffic flows packet-size source-rate transfer-size traffic-start traffic-spread \
    cool-down data-rate range rts-cts fading arp scheduler";
/// The seed follows the id, and the channel changes no result.
const NEVER_IN_ID: [&str; 2] = ["seed", "channel"];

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

/// Everything but the build and the seed that decides a run's results.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub id: String,
    pub settings: Vec<(String, String)>,
    /// By the names that the study file gives them.
    pub inputs: BTreeMap<String, Watched>,
    /// Where the replicates are traces: the id that the cases of one point and routing share.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub family: Option<String>,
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

/// Makes cases, reading each input file once.
pub struct Cases<'a> {
    study: &'a Study,
    program: &'a Program,
    files: HashMap<PathBuf, Watched>,
    idle: Idle,
    cautions: IndexSet<String>,
}

impl<'a> Cases<'a> {
    pub fn new(study: &'a Study, program: &'a Program) -> Self {
        Self {
            study,
            program,
            files: HashMap::new(),
            idle: Idle::default(),
            cautions: IndexSet::new(),
        }
    }

    /// Of the settings that made no difference to any case so far, and of doubtful cases.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.idle.warnings(&self.study.path);
        warnings.extend(self.cautions.iter().cloned());
        warnings
    }

    /// `settings` has no name twice.
    pub fn make(&mut self, settings: &[&Setting], trace: Option<&Setting>) -> Result<Case> {
        let (study, program) = (self.study, self.program);
        let (shared, settings) = (settings, &[settings, trace.as_slice()].concat());
        let mut identity: BTreeMap<_, _> = match &program.name {
            Some(name) => {
                let pairs = settings.iter().map(|s| (s.name.clone(), s.value.clone()));
                pairs.chain([(String::new(), name.clone())]).collect()
            }
            None => {
                let resolved =
                    resolve(settings, &program.folder).map_err(|m| m.within(&study.path))?;
                self.idle.note(settings, &resolved.unused());
                let file = settings
                    .iter()
                    .find(|it| it.is("mobility") && names_a_file(it));
                let file = file.map_or(String::new(), |it| format!("with {}: ", it.value));
                self.cautions
                    .extend(resolved.cautions().map(|caution| file.clone() + &caution));
                self.cautions.extend(resolved.timer_warnings());
                // Stored ids of format 1 lack a preset's ProbeInterval.
                let is_given = |name: &str| settings.iter().any(|setting| setting.is(name));
                let pairs = resolved
                    .pairs()
                    .filter(|&(name, _)| name != "ProbeInterval" || is_given(name))
                    .filter(|&(name, value)| is_in_id(name, value));
                pairs
                    .map(|(name, value)| (name.to_owned(), value.to_owned()))
                    .collect()
            }
        };
        let mut inputs = BTreeMap::new();
        let named = settings.iter().copied().filter(|setting| {
            let may_be_file =
                program.name.is_some() || setting.name.contains("::") || names_a_file(setting);
            may_be_file && program.folder.join(setting.value.trim()).is_file()
        });
        for setting in named.collect::<Vec<_>>() {
            let file = self.watch(setting)?;
            identity.insert(setting.name.clone(), format!("sha256:{}", file.sha256));
            inputs.insert(setting.value.clone(), file);
        }
        for input in &study.inputs {
            let file = self.watch(input)?;
            identity.insert(format!("={}", input.value), file.sha256.clone());
            inputs.insert(input.value.clone(), file);
        }
        // Much else follows from the trace, as the number of nodes does.
        let is_shared = |(name, _): &(&String, _)| shared.iter().any(|setting| setting.is(name));
        Ok(Case {
            id: id_of(identity.iter()),
            family: trace.map(|_| id_of(identity.iter().filter(is_shared))),
            settings: settings
                .iter()
                .map(|s| (s.name.clone(), s.value.clone()))
                .collect(),
            inputs,
        })
    }

    pub fn watch(&mut self, setting: &Setting) -> Result<Watched> {
        let path = self.program.folder.join(setting.value.trim());
        if !self.files.contains_key(&path) {
            let located =
                |error: Error| setting.mistake(error.to_string()).within(&self.study.path);
            let file = Watched::new(&path).map_err(located)?;
            self.files.insert(path.clone(), file);
        }
        Ok(self.files[&path].clone())
    }
}

fn id_of<'a>(identity: impl Iterator<Item = (&'a String, &'a String)>) -> String {
    digest(identity.flat_map(|(name, value)| [&**name, value]))
}

fn is_in_id(name: &str, value: &str) -> bool {
    let is_default = |parameter: &scenario::Parameter| {
        parameter.name == name && (NEVER_IN_ID.contains(&name) || parameter.default == value)
    };
    ALWAYS_IN_ID.split(' ').any(|known| known == name)
        || !scenario::parameters().iter().any(is_default)
}

fn names_a_file(setting: &Setting) -> bool {
    FILE_PARAMETERS.iter().any(|name| setting.is(name))
        && !setting.value.trim().eq_ignore_ascii_case("none")
}

/// The scenario's canonical settings, so that two spellings of one run share a result.
fn resolve(settings: &[&Setting], folder: &Path) -> std::result::Result<Resolved, Mistake> {
    let pair = |setting: &&Setting| {
        let mut value = setting.value.clone();
        if names_a_file(setting) {
            value = folder.join(value.trim()).to_string_lossy().into_owned();
        }
        (setting.name.clone(), value)
    };
    let pairs: Vec<_> = settings.iter().map(pair).collect();
    scenario::resolve(scenario::DEFAULT_PRESET, &pairs).map_err(|error| {
        if let Some(setting) = settings.iter().find(|setting| setting.is(&error.name)) {
            return setting.mistake(error.message);
        }
        // The preset's own value clashes with one of the study's, which the message may name.
        let culprit = settings
            .iter()
            .find(|setting| error.message.contains(&setting.name));
        let line = culprit
            .or(settings.last())
            .map_or(1, |setting| setting.line);
        let given: Vec<_> = pairs
            .iter()
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        let message = format!("{} (with {})", error.message, shell_words(&given));
        Mistake::new(line, error.name, message)
    })
}
