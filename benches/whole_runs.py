"""CPU and memory of whole simulations beside ns-3's AODV, as ratios within one run."""

import argparse
import math
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

ROUTINGS = ("aodv", "interactive", "adaptive")
# The thesis's 30 nodes, 4 gateways and 30 sources; the first two grow with the area.
NODES, GATEWAYS, SIDE = 30, 4, 1000
# Simulated seconds, chosen so that each size costs about the same.
DURATIONS = {30: 60, 100: 30, 300: 15, 1000: 10}
# The routing module's own functions, in Rust and in C++; not the scenario or its statistics.
OURS = re.compile(
    r"aodv_gateway::|aodvgw\$ffi|aodvgw::ffi|indexmap|hashbrown"
    r"|aodvgw::.*(Adapter|Link|Ports|ControlPort|RoutingProtocol|MakeRoute|BytesOf|AskSiblings)"
)
PEER = re.compile(r"ns3::aodv::")


@dataclass
class Usage:
    cpu_s: float
    peak_mb: float
    output: bytes


def run_command(aodvgw: str, routing: str, nodes: int, duration: int) -> list[str]:
    side = round(SIDE * math.sqrt(nodes / NODES))
    gateways = round(GATEWAYS * nodes / NODES)
    layout = "edges" if gateways == GATEWAYS else "grid"
    return [
        *(aodvgw, "run", "--json", f"--routing={routing}", f"--duration={duration}"),
        *(f"--nodes={nodes}", f"--sources={NODES}", f"--area={side}x{side}"),
        *(f"--gateways={gateways}", f"--gateway-positions={layout}", "--start-paused=false"),
    ]


def measure(command: list[str]) -> Usage:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"error: {' '.join(command)} failed")
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def measure_together(commands: list[list[str]]) -> list[Usage]:
    """Runs the commands at once on one core, so that a drift in its speed is the same for all."""
    pinned = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
    with ThreadPoolExecutor(len(commands)) as pool:
        return list(pool.map(measure, ([*pinned, *command] for command in commands)))


def own_share(command: list[str], functions: re.Pattern[str]) -> float:
    """The percentage of perf's samples that fall in these functions, not in what they call."""
    with tempfile.NamedTemporaryFile() as samples:
        record = ["perf", "record", "--quiet", "-e", "cpu-clock:u", "-o", samples.name, "--"]
        subprocess.run([*record, *command], check=True, stdout=subprocess.DEVNULL)
        report = ["perf", "report", "--stdio", "--quiet", "-F", "sample,sym", "-i", samples.name]
        text = subprocess.run(report, check=True, capture_output=True, text=True).stdout
    rows = [line.split(maxsplit=1) for line in text.splitlines() if line.strip()]
    ours = sum(int(count) for count, symbol in rows if functions.search(symbol))
    return 100 * ours / sum(int(count) for count, _ in rows)


def compare_sizes(aodvgw: str) -> None:
    print("CPU and peak memory (targets: at most AODV's CPU; Adaptive half of it at 1000 nodes)")
    for nodes, duration in DURATIONS.items():
        commands = [run_command(aodvgw, name, nodes, duration) for name in ROUTINGS]
        usages = dict(zip(ROUTINGS, measure_together(commands), strict=True))
        peer = usages["aodv"]
        for name, usage in usages.items():
            print(
                f"{nodes:5} nodes {duration:3} s  {name:12}"
                f"{usage.cpu_s:6.1f} s {usage.cpu_s / peer.cpu_s:5.2f}x"
                f"{usage.peak_mb:7.0f} MB {usage.peak_mb / peer.peak_mb:5.2f}x",
                flush=True,
            )


def compare_shares(aodvgw: str) -> None:
    print("The routing's own share of the CPU (target for ours: at most 1.5%)")
    for name in ROUTINGS:
        command = run_command(aodvgw, name, NODES, DURATIONS[NODES])
        share = own_share(command, PEER if name == "aodv" else OURS)
        print(f"  {name:12}{share:5.2f}%", flush=True)


def compare_lengths(aodvgw: str) -> None:
    for name in ROUTINGS[1:]:
        command = [aodvgw, "run", "--json", f"--routing={name}", "--nodes=10", "--source-rate=2"]
        usual, long = (measure([*command, f"--duration={s}"]).peak_mb for s in (500, 5000))
        print(f"Memory, {name}: {usual:.1f} MB in 500 s, {long / usual:.2f}x in 5000 s", flush=True)


def main() -> None:
    parts = {"sizes": compare_sizes, "share": compare_shares, "length": compare_lengths}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("aodvgw", help="the command to measure")
    parser.add_argument("--only", choices=parts, help="run one part")
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            part(arguments.aodvgw)


if __name__ == "__main__":
    main()
