"""CPU and memory of whole simulations beside ns-3's AODV, as ratios within one run."""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

ROUTINGS = ("aodv", "interactive", "adaptive")
# The thesis's 30 nodes, 4 gateways and 30 sources; the first two grow with the area.
NODES, GATEWAYS, SIDE = 30, 4, 1000
# Simulated seconds, chosen so that each size costs about the same.
DURATIONS = {30: 60, 100: 30, 300: 15, 1000: 10}


@dataclass
class Usage:
    cpu_s: float
    peak_mb: float
    output: bytes

    def results(self) -> object:
        """What a run printed, without the settings that it repeats."""
        return json.loads(self.output) | {"parameters": None}


def run_command(
    aodvgw: str, routing: str, nodes: int, duration: float, sources: int = NODES
) -> list[str]:
    side = round(SIDE * math.sqrt(nodes / NODES))
    gateways = round(GATEWAYS * nodes / NODES)
    layout = "edges" if gateways == GATEWAYS else "grid"
    return [
        *(aodvgw, "run", "--json", f"--routing={routing}", f"--duration={duration}"),
        *(f"--nodes={nodes}", f"--sources={sources}", f"--area={side}x{side}"),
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


def compare_sizes(aodvgw: str) -> None:
    print("CPU and peak memory beside ns-3's AODV")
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


def compare_lengths(aodvgw: str) -> None:
    for name in ROUTINGS[1:]:
        command = [aodvgw, "run", "--json", f"--routing={name}", "--nodes=10", "--source-rate=2"]
        usual, long = (measure([*command, f"--duration={s}"]).peak_mb for s in (500, 5000))
        print(f"Memory, {name}: {usual:.1f} MB in 500 s, {long / usual:.2f}x in 5000 s", flush=True)


def run_parts(description: str | None, parts: dict[str, Callable[[str], None]]) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("aodvgw", help="the command to measure")
    parser.add_argument("--only", choices=parts, help="run one part")
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            part(arguments.aodvgw)


if __name__ == "__main__":
    run_parts(__doc__, {"sizes": compare_sizes, "length": compare_lengths})
