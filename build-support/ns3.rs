//! Finds an installed ns-3 by looking at its files.
//!
//! Its pkg-config files cannot be used: Debian's hold a broken flag, and those of the PyPI wheels
//! name the folders of the machine that built them.

use std::env::consts::DLL_SUFFIX;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Result, entries};

/// The modules that the scenario cannot do without.
const REQUIRED: [&str; 12] = [
    "aodv",
    "olsr",
    "applications",
    "internet",
    "wifi",
    "energy",
    "point-to-point",
    "traffic-control",
    "propagation",
    "mobility",
    "network",
    "core",
];

/// An earlier copy of this module, and the one that needs Python's symbols.
const NEVER_LINKED: [&str; 2] = ["aodv-gateway", "visualizer"];

const ADVICE: &str = "\
On Debian 12, run `make demo` or `apt-get install libns3-dev`. For another ns-3, set NS3_PREFIX to
the folder that holds its include/ and lib/ (in a PyPI wheel: site-packages/ns3).
`--no-default-features` builds the routing core alone, which needs no ns-3.";

pub struct Ns3 {
    include: PathBuf,
    lib: PathBuf,
    /// What stands before and after a module's name in its library's: `ns3.44-` and `-default`.
    affixes: (String, String),
    /// `3.37`, or `3-dev` if nothing tells.
    pub version: String,
}

impl Ns3 {
    pub fn find() -> Result<Self> {
        println!("cargo::rerun-if-env-changed=NS3_PREFIX");
        let prefixes = match env::var_os("NS3_PREFIX").filter(|prefix| !prefix.is_empty()) {
            Some(prefix) => vec![std::path::absolute(prefix)?],
            None => vec!["/usr".into(), "/usr/local".into()],
        };
        let mut places = prefixes.iter().flat_map(|p| [p.clone(), p.join("ns3")]);
        let Some(ns3) = places.find_map(|prefix| Self::at(&prefix)) else {
            let names: Vec<_> = prefixes.iter().map(|p| p.to_string_lossy()).collect();
            let names = names.join(" or ");
            return Err(format!(
                "no ns-3 (ns3/simulator.h and a shared core library) under {names}.\n{ADVICE}"
            )
            .into());
        };
        let mut missing = REQUIRED.to_vec();
        missing.retain(|module| !ns3.file(module).exists());
        if !missing.is_empty() {
            let (lib, missing) = (ns3.lib.display(), missing.join(", "));
            return Err(format!("the ns-3 in {lib} was built without: {missing}").into());
        }
        Ok(ns3)
    }

    fn at(prefix: &Path) -> Option<Self> {
        // waf installs into include/ns3.35/ns3, and builds into ns3.
        let mut includes = vec![prefix.join("include"), prefix.to_owned()];
        includes.extend(entries(&prefix.join("include")));
        let include = includes
            .into_iter()
            .find(|dir| dir.join("ns3/simulator.h").exists())?;

        let multiarch = format!("lib/{}-linux-gnu", env::consts::ARCH);
        let (lib, affixes) = ["lib", "lib64", &multiarch].iter().find_map(|dir| {
            let lib = prefix.join(dir);
            let affixes = entries(&lib).iter().find_map(|path| core_affixes(path))?;
            Some((lib, affixes))
        })?;
        let version = version(prefix, &lib, &affixes.0).unwrap_or_else(|| "3-dev".into());
        Some(Self {
            include,
            lib,
            affixes,
            version,
        })
    }

    fn file(&self, module: &str) -> PathBuf {
        let (before, after) = &self.affixes;
        self.lib
            .join(format!("lib{before}{module}{after}{DLL_SUFFIX}"))
    }

    /// Every module's library, as `-l` wants it. The linker drops those that nothing uses.
    fn libraries(&self) -> Vec<String> {
        let (before, after) = &self.affixes;
        let library = |path: &PathBuf| {
            let name = library_name(path)?;
            let module = name.strip_prefix(before)?.strip_suffix(after)?;
            let wanted = !module.ends_with("test") && !NEVER_LINKED.contains(&module);
            wanted.then(|| name.to_owned())
        };
        entries(&self.lib).iter().filter_map(library).collect()
    }

    /// The language standard that this version's headers are written in.
    fn standard(&self) -> &'static str {
        match self.version.split('.').nth(1).map(str::parse::<u32>) {
            Some(Ok(..=40)) => "c++17",
            Some(Ok(41..=45)) => "c++20",
            _ => "c++23",
        }
    }

    /// What a file that includes ns-3's headers is compiled with.
    pub fn compiler_flags(&self) -> Vec<String> {
        let mut flags = vec![
            format!("-std={}", self.standard()),
            "-DNS3_LOG_ENABLE".into(),
            "-DNS3_ASSERT_ENABLE".into(),
        ];
        // Naming the compiler's own folder would break the standard library's #include_next.
        if self.include != Path::new("/usr/include") {
            flags.push(format!("-isystem{}", self.include.display()));
        }
        flags
    }

    /// The old kind of rpath also serves the libraries that ns-3's own libraries need.
    fn rpath(&self) -> Option<String> {
        let flag = format!("-Wl,--disable-new-dtags,-rpath,{}", self.lib.display());
        (!self.lib.starts_with("/usr/lib")).then_some(flag)
    }

    pub fn link(&self) {
        println!("cargo::rerun-if-changed={}", self.file("core").display());
        println!("cargo::rustc-env=AODVGW_NS3_VERSION={}", self.version);
        println!("cargo::rustc-link-search=native={}", self.lib.display());
        for library in self.libraries() {
            println!("cargo::rustc-link-lib=dylib={library}");
        }
        if let Some(rpath) = self.rpath() {
            println!("cargo::rustc-link-arg={rpath}");
        }
    }

    /// The same facts for `native.mk`, so that there is one search for ns-3.
    pub fn make_variables(&self) -> String {
        let mut libs = vec![format!("-L{}", self.lib.display())];
        libs.extend(self.rpath());
        // A wheel's ConfigStore refers to GTK without linking it, and works as long as no window opens.
        libs.push("-Wl,--allow-shlib-undefined".into());
        libs.extend(self.libraries().iter().map(|name| format!("-l{name}")));
        format!(
            "NS3_VERSION := {}\nNS3_CXXFLAGS := {}\nNS3_LIBS := {}\n",
            self.version,
            self.compiler_flags().join(" "),
            libs.join(" ")
        )
    }
}

fn library_name(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?;
    name.strip_prefix("lib")?.strip_suffix(DLL_SUFFIX)
}

/// Splits `libns3.44-core-default.so` around `core`.
fn core_affixes(path: &Path) -> Option<(String, String)> {
    let (before, after) = library_name(path)?.split_once("core")?;
    let is_core = before.starts_with("ns3") && !after.starts_with("-test");
    is_core.then(|| (before.to_owned(), after.to_owned()))
}

/// Reads the version from the libraries' names, a wheel's metadata or the pkg-config file.
fn version(prefix: &Path, lib: &Path, library_prefix: &str) -> Option<String> {
    let in_name = library_prefix.strip_prefix("ns").map(str::to_owned);
    let in_wheel = entries(prefix.parent().unwrap_or(prefix))
        .into_iter()
        .filter_map(|path| {
            let name = path.file_name()?.to_str()?.strip_suffix(".dist-info")?;
            name.strip_prefix("ns3-").map(str::to_owned)
        });
    let pc = fs::read_to_string(lib.join("pkgconfig/ns3-core.pc")).unwrap_or_default();
    let in_pc = pc.lines().filter_map(|line| line.strip_prefix("Version:"));
    let mut claims = in_name
        .into_iter()
        .chain(in_wheel)
        .chain(in_pc.map(str::to_owned));
    claims.find_map(|claim| {
        let minor = claim.trim().strip_prefix("3.")?.split(['.', '-']).next()?;
        Some(format!("3.{}", minor.parse::<u32>().ok()?))
    })
}
