# Makes this repository a contrib module of ns-3.35, which builds with waf.

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path
from typing import Any

MODULE = "aodv-gateway"
DEPENDENCIES = [
    "aodv",
    "applications",
    "energy",
    "internet",
    "mobility",
    "olsr",
    "point-to-point",
    "wifi",
]
PARTS = ["cpp/model", "cpp/helper", "cpp/scenario"]


def configure(conf: Any) -> None:
    if conf.path.name != MODULE:
        conf.fatal(f"ns-3 names a module after its folder: rename {conf.path.name} to {MODULE}.")
    needed = version(conf.path.find_node("Cargo.toml").read().split("rust-version")[1])
    advice = f"Install Rust {needed[0]}.{needed[1]} or later with rustup, then configure again."
    home = os.environ.get("CARGO_HOME", os.path.expanduser("~/.cargo"))
    paths = [os.path.join(home, "bin"), *os.environ["PATH"].split(os.pathsep)]
    if not conf.find_program("cargo", var="CARGO", path_list=paths, mandatory=False):
        conf.fatal(f"{MODULE} is partly written in Rust, and cargo was not found. {advice}")
    if version(conf.cmd_and_log([*conf.env.CARGO, "--version"])) < needed:
        conf.fatal(f"{conf.env.CARGO[0]} is too old for {MODULE}. {advice}")


def version(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)[:2]]


def build(bld: Any) -> None:
    module = bld.create_ns3_module(MODULE, DEPENDENCIES)
    module.source = glob(bld, PARTS, "*.cc")
    module.env.append_value("DEFINES", f'AODVGW_NS3_VERSION="{bld.env.VERSION}"')
    if bld.cmd not in ("clean", "list"):
        attach_rust_core(bld, module)

    bld(features="ns3header", module=MODULE, source=glob(bld, PARTS, "*.h"))

    if bld.env.ENABLE_TESTS and (tests := keep_buildable(bld, "cpp/test/*.cc")):
        library = bld.create_ns3_module_test_library(MODULE)
        library.source = list(tests)
        needed = sorted(set().union(*tests.values()))
        library.use += [f"ns3-{name}" for name in needed]
        if "wave" in needed:
            library.env.append_value("DEFINES", "AODVGW_HAS_WAVE")

    if bld.env.ENABLE_EXAMPLES:
        bld.aodv_gateway_examples = keep_buildable(bld, "examples/aodv-gateway-*.cc")
        bld.recurse("examples")


def keep_buildable(bld: Any, pattern: str) -> dict[str, set[str]]:
    """The sources whose modules are all enabled, with those modules. Names the others."""
    enabled = enabled_modules(bld)
    kept = {}
    for node in bld.path.ant_glob(pattern):
        name = node.path_from(bld.path)
        needed = modules_of(Path(node.abspath()), Path(bld.srcnode.abspath()), set())
        # What uses wave is guarded by AODVGW_HAS_WAVE, as later releases lack that module.
        if missing := ", ".join(sorted(needed - enabled - {"wave"})):
            print(f"{MODULE}: leaving out {name}, which needs the modules: {missing}")
        else:
            kept[name] = needed & enabled
    return kept


def enabled_modules(bld: Any) -> set[str]:
    """Those asked for and all that they depend on, which waf itself works out only later."""
    waiting = [*bld.env.NS3_ENABLED_MODULES, f"ns3-{MODULE}"]
    enabled = set()
    while waiting:
        name = waiting.pop()
        if name.startswith("ns3-") and name not in enabled:
            enabled.add(name)
            waiting += bld.get_tgen_by_name(name).use
    return {name[len("ns3-") :] for name in enabled}


def modules_of(source: Path, tree: Path, seen: set[Path]) -> set[str]:
    """The modules whose headers a source includes, itself or through the files beside it."""
    if source in seen or not source.exists():
        return set()
    seen.add(source)
    modules = modules_of(source.with_suffix(".cc"), tree, seen)
    text = source.read_text(encoding="utf-8")
    for is_ns3, header in re.findall(r'^#include ["<](ns3/)?([^">]+)', text, re.MULTILINE):
        if not is_ns3:
            modules |= modules_of(source.parent / header, tree, seen)
        elif header.endswith("-module.h"):
            modules |= {header[: -len("-module.h")]} - {MODULE}
        else:
            modules |= {path.parts[-3] for path in tree.glob(f"src/*/*/{header}")}
    return modules


def glob(bld: Any, folders: list[str], pattern: str) -> list[str]:
    nodes = bld.path.ant_glob([f"{folder}/{pattern}" for folder in folders])
    return sorted(node.path_from(bld.path) for node in nodes)


def attach_rust_core(bld: Any, module: Any) -> None:
    """Runs cargo at once: waf scans for the bridge's headers before it runs any task."""
    target = os.path.join(bld.path.get_bld().abspath(), "cargo")
    debug = bld.env.BUILD_PROFILE == "debug"
    command = [*bld.env.CARGO, "build", "--quiet", "--locked", "--lib", "--no-default-features"]
    done = subprocess.run(
        command if debug else [*command, "--release"],
        cwd=bld.path.abspath(),
        env={**os.environ, "CARGO_TARGET_DIR": target, "CXX": " ".join(bld.env.CXX)},
        check=False,
    )
    if done.returncode != 0:
        bld.fatal(f"cargo could not build the Rust core of {MODULE}")
    bld.read_stlib("aodv_gateway", paths=[os.path.join(target, "debug" if debug else "release")])
    module.use.append("aodv_gateway")
    module.env.append_value("INCLUDES", os.path.join(target, "cxxbridge"))
