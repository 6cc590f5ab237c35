//! Compiles C++ in parallel, and only the files that changed.
//!
//! The `cc` crate recompiles everything on each run, and a file that includes ns-3's Wi-Fi
//! headers takes several seconds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, thread};

use crate::Result;

/// Names the `OUT_DIR` of a build of another copy of this package, whose objects may be taken.
const LENDER: &str = "AODVGW_BORROW_OBJECTS";
/// Under `OUT_DIR`, the link that cxx makes to the package's folder.
const PACKAGE_LINK: &str = concat!("cxxbridge/crate/", env!("CARGO_PKG_NAME"));

/// Brings the objects of `sources` up to date under `dir` and returns their paths.
pub fn objects(compiler: &cc::Tool, sources: &[PathBuf], dir: &Path) -> Result<Vec<PathBuf>> {
    fs::create_dir_all(dir)?;
    let units: Vec<_> = sources.iter().map(|path| Unit::new(path, dir)).collect();
    let mut stale: Vec<_> = units.iter().filter(|u| !u.is_fresh(compiler)).collect();
    if let (Ok(own), Ok(lender)) = (env::var("OUT_DIR"), env::var(LENDER)) {
        stale.retain(|unit| unit.borrow(compiler, &own, &lender).is_none());
    }
    // Largest last, as it is taken first: no core should be left alone with it at the end.
    stale.sort_by_key(|unit| fs::metadata(&unit.source).map_or(0, |meta| meta.len()));

    let queue = Mutex::new(stale);
    let next = || queue.lock().ok()?.pop();
    let work = || -> Vec<String> {
        let results = std::iter::from_fn(next).map(|unit| unit.compile(compiler));
        results.filter_map(|r| Some(r.err()?.to_string())).collect()
    };
    let jobs: usize = env::var("NUM_JOBS")?.parse()?;
    let errors: Vec<String> = thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined.flat_map(|r| r.expect("a worker panicked")).collect()
    });
    if !errors.is_empty() {
        return Err(errors.join("\n").into());
    }
    Ok(units.into_iter().map(|unit| unit.object).collect())
}

/// A source file and its object. Beside the object lie the compiler's list of the files that it
/// read (`.d`) and the command that made it (`.command`).
struct Unit {
    source: PathBuf,
    object: PathBuf,
}

impl Unit {
    /// `cpp/model/x.cc` becomes `model-x.o`: an archive has no folders.
    fn new(source: &Path, dir: &Path) -> Self {
        let folder = source.parent().and_then(Path::file_name);
        let name = format!(
            "{}-{}.o",
            folder.unwrap_or_default().to_string_lossy(),
            source.file_stem().unwrap_or_default().to_string_lossy()
        );
        Self {
            source: source.to_owned(),
            object: dir.join(name),
        }
    }

    fn command(&self, compiler: &cc::Tool) -> Command {
        let mut command = compiler.to_command();
        command.args(["-MD", "-MT", "object", "-MF"]);
        command.arg(self.object.with_extension("d"));
        command.arg("-c").arg(&self.source);
        command.arg("-o").arg(&self.object);
        command
    }

    fn is_fresh(&self, compiler: &cc::Tool) -> bool {
        let command = words(&self.command(compiler));
        inputs(&self.object, &command, Path::new("")).is_some()
    }

    /// Copies the lender's object, if the same command made it from files with the same contents.
    fn borrow(&self, compiler: &cc::Tool, own: &str, lender: &str) -> Option<()> {
        let object = PathBuf::from(self.object.to_str()?.replace(own, lender));
        let command = words(&self.command(compiler)).replace(own, lender);
        let package = Path::new(lender).join(PACKAGE_LINK).canonicalize().ok()?;
        for input in inputs(&object, &command, &package)? {
            let there = package.join(&input);
            let here = match there.strip_prefix(lender) {
                Ok(generated) => Path::new(own).join(generated),
                Err(_) => PathBuf::from(input),
            };
            if here != there && fs::read(here).ok()? != fs::read(there).ok()? {
                return None;
            }
        }
        fs::write(self.object.with_extension("command"), "").ok()?;
        fs::copy(object, &self.object).ok().map(drop)
    }

    fn compile(&self, compiler: &cc::Tool) -> Result<()> {
        let stamp = self.object.with_extension("command");
        fs::write(&stamp, "")?;
        let mut command = self.command(compiler);
        let output = command.output().map_err(|error| {
            let name = compiler.path().display();
            format!("cannot run the C++ compiler `{name}`: {error}")
        })?;
        let messages = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() {
            return Err(format!("cannot compile {}\n{messages}", self.source.display()).into());
        }
        for line in messages.lines() {
            println!("cargo::warning={line}");
        }
        Ok(fs::write(stamp, words(&command))?)
    }
}

/// The files that `object` was made from, if `command` made it and none has changed since. Their
/// paths start from `package`.
fn inputs(object: &Path, command: &str, package: &Path) -> Option<Vec<String>> {
    let read = |extension| fs::read_to_string(object.with_extension(extension)).ok();
    let modified = |path: &Path| fs::metadata(path).and_then(|meta| meta.modified()).ok();
    let (rule, built) = (read("d")?, modified(object)?);
    if read("command")? != command {
        return None;
    }
    // A path with a space in it splits into names that do not exist, which errs towards compiling.
    let names = rule.split_whitespace().skip(1).filter(|word| *word != "\\");
    let unchanged = |name: &str| (modified(&package.join(name))? < built).then(|| name.to_owned());
    names.map(unchanged).collect()
}

/// A command without its environment, which differs from one shell to the next.
fn words(command: &Command) -> String {
    let arguments: Vec<_> = command.get_args().collect();
    format!("{:?} {arguments:?}", command.get_program())
}
