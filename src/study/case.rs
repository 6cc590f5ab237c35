//! The settings and input files of a run, and the id under which its results are stored.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::error::{Error, Mistake, Result};
use super::file::{Idle, Setting, Study};
use super::fingerprint::{Watched, digest};
use super::program::{Program, shell_words};
use crate::scenario::{self, FILE_PARAMETERS, Resolved};

/// The parameters that are in every case's id. Any other is there only if it leaves its default,
/// so that stored results keep their names when the scenario gains a parameter.
const ALWAYS_IN_ID: &str = "preset routing duration warm-up nodes area speed min-speed pause \
    start-paused positions moves mobility gateways gateway-positions gateway-speed gateway-areas \
    gateway-failures uplink-rate uplink-delay routers hosts wired-rate wired-delay mobile-ip \
    sources traffic flows packet-size source-rate transfer-size traffic-start traffic-spread \
    cool-down data-rate range rts-cts fading arp scheduler";
/// The seed follows the id, and the channel changes no result.
const NEVER_IN_ID: [&str; 2] = ["seed", "channel"];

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
