# Makes this repository a contrib module of ns-3.35, which builds with waf.

from __future__ import annotations

import os
import re
import subprocess
from typing import Any

MODULE = "aodv-gateway"
DEPENDENCIES = [
    "aodv",
    "applications",
    "config-store",
    "csma",
    "flow-monitor",
    "internet",
    "internet-apps",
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
    bld.create_ns3_module_test_library(MODULE).source = glob(bld, ["cpp/test"], "*.cc")

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")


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
