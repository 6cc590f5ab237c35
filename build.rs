//! Compiles the cxx bridges and, with the feature `cli`, the C++ that needs ns-3.
//!
//! Without `cli` the result is the static library that ns-3's own build systems link, and they
//! compile the rest of the C++ themselves.

#[path = "build-support/compile.rs"]
mod compile;
#[path = "build-support/ns3.rs"]
mod ns3;
#[path = "build-support/studies.rs"]
mod studies;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use ns3::Ns3;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The folders that make up the ns-3 module.
const MODULE_DIRS: [&str; 3] = ["cpp/model", "cpp/helper", "cpp/scenario"];
/// C++ that only the command needs.
const CLI_DIR: &str = "cpp/cli";
/// Each is a file with `.rs` and a folder without.
const BRIDGE_MODULES: [&str; 2] = ["src/bridge", "src/scenario/bridge"];
/// The one bridge that may call C++ that needs ns-3.
const CLI_BRIDGE: &str = "src/scenario/bridge/cli.rs";
/// Set by `scripts/docs.sh`, since cargo does not tell.
const FOR_RUSTDOC: &str = "AODVGW_FOR_RUSTDOC";

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let cli = env::var_os("CARGO_FEATURE_CLI").is_some();
    let ns3 = cli.then(Ns3::find).transpose()?;
    watch_sources();

    let mut build = cxx_build::bridges(bridges(cli)?);
    let mut sources: Vec<PathBuf> = build.get_files().map(Path::to_owned).collect();
    // Debug information for ns-3's headers doubles the compile time; CXXFLAGS=-g brings it back.
    build.debug(false).warnings(true).extra_warnings(true);
    build.include(flat_headers(&out)?);
    if let Some(ns3) = &ns3 {
        build.flags(ns3.compiler_flags());
        build.define("AODVGW_NS3_VERSION", &*format!("{:?}", ns3.version));
        sources.extend(cpp_files("cc"));
    } else {
        build.std("c++17");
    }

    // Clippy and rustdoc each have an OUT_DIR of their own, and link nothing.
    println!("cargo::rerun-if-env-changed={FOR_RUSTDOC}");
    if cfg!(clippy) || env::var_os(FOR_RUSTDOC).is_some() {
        sources.clear();
    }
    let objects = compile::objects(&build.try_get_compiler()?, &sources, &out.join("objects"))?;
    if !objects.is_empty() {
        // Nothing refers to the static objects that register ns-3's TypeIds, so a linker that
        // may choose would drop them.
        cc::Build::new()
            .cpp(true)
            .objects(&objects)
            .link_lib_modifier("+whole-archive")
            .try_compile("aodv_gateway_cpp")?;
    }
    if let Some(ns3) = &ns3 {
        ns3.link();
        let version = env::var("CARGO_PKG_VERSION")?;
        let variables = format!("VERSION := {version}\n{}", ns3.make_variables());
        write_if_changed(&out.join("variables.mk"), &variables)?;
        write_if_changed(&out.join("studies.rs"), &studies::table()?)?;
    }
    Ok(())
}

/// Keeps the file's time when it can, since make goes by that.
fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::write(path, text)?;
    }
    Ok(())
}

fn watch_sources() {
    let roots = BRIDGE_MODULES.map(|module| format!("{module}.rs"));
    let others = ["build.rs", CLI_DIR].into_iter().chain(BRIDGE_MODULES);
    let others = others.chain(roots.iter().map(String::as_str));
    for path in others.chain(MODULE_DIRS) {
        // Cargo takes a missing path for one that changes all the time.
        let watched = Path::new(path).ancestors().find(|path| path.exists());
        println!(
            "cargo::rerun-if-changed={}",
            watched.unwrap_or(Path::new("src")).display()
        );
    }
}

fn bridges(cli: bool) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut candidates = Vec::new();
    for module in BRIDGE_MODULES {
        candidates.extend(files(module, "rs"));
        candidates.push(format!("{module}.rs").into());
    }
    for path in candidates {
        let wanted = path.exists() && (cli || path != Path::new(CLI_BRIDGE));
        if wanted && fs::read_to_string(&path)?.contains("#[cxx::bridge") {
            found.push(path);
        }
    }
    Ok(found)
}

/// Lays the headers out as ns-3 does, so that `#include "ns3/aodv-gateway-x.h"` resolves.
fn flat_headers(out: &Path) -> Result<PathBuf> {
    let include = out.join("include");
    let flat = include.join("ns3");
    if flat.exists() {
        fs::remove_dir_all(&flat)?;
    }
    fs::create_dir_all(&flat)?;
    for header in cpp_files("h") {
        let name = header.file_name().ok_or("a header without a name")?;
        std::os::unix::fs::symlink(fs::canonicalize(&header)?, flat.join(name))
            .map_err(|error| format!("cannot put {} in ns3/: {error}", header.display()))?;
    }
    Ok(include)
}

fn cpp_files(extension: &str) -> Vec<PathBuf> {
    let dirs = MODULE_DIRS.into_iter().chain([CLI_DIR]);
    dirs.flat_map(|dir| files(dir, extension)).collect()
}

fn files(dir: &str, extension: &str) -> Vec<PathBuf> {
    let mut found = entries(Path::new(dir));
    found.retain(|path| path.extension().is_some_and(|found| found == extension));
    found
}

/// The contents of a folder in a fixed order; none if it does not exist.
fn entries(dir: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut paths: Vec<_> = listing.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
