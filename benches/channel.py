"""What the nearby channel saves, and how a run's cost grows with its size."""

import sys

from whole_runs import DURATIONS, measure, measure_together, run_command, run_parts

SCHEMES = ("interactive", "adaptive")
# Nodes, and the most that the nearby channel may cost of the other.
TARGETS = {30: 1.0, 1000: 0.25}
CHANNELS = {
    "all": ["--channel=all"],
    "nearby": ["--channel=nearby"],
    # What NearbyWifiPhyHelper does in a user's own study, unless it is told to predict.
    "asking": ["--channel=nearby", "--set=ns3::aodvgw::NearbyWifiPhy::Predict=false"],
}
SMALL, LARGE = 1000, 10_000
SOURCES = {SMALL: 30, LARGE: 300}
# Flows start within 1.5 s, so this is set-up, every source's first search, and as long again.
GROWTH_SECONDS = 3
GROWTH_TARGET = 1.5


def compare_channels(aodvgw: str) -> None:
    print("CPU over that of --channel all, under Interactive with 30 sources")
    for nodes, target in TARGETS.items():
        command = run_command(aodvgw, "interactive", nodes, DURATIONS[nodes])
        usages = measure_together([[*command, *flags] for flags in CHANNELS.values()])
        plain, nearby, asking = usages
        if any(usage.results() != plain.results() for usage in usages):
            sys.exit(f"error: the channels give different results for {' '.join(command)}")
        print(
            f"{nodes:5} nodes {DURATIONS[nodes]:3} s  all {plain.cpu_s:5.1f} s, "
            f"nearby {nearby.cpu_s / plain.cpu_s:.2f}x (target: at most {target}), "
            f"without Predict {asking.cpu_s / plain.cpu_s:.2f}x",
            flush=True,
        )


def compare_growth(aodvgw: str) -> None:
    print(f"Cost of a node, set-up included (target: at most {GROWTH_TARGET}x)")
    # The program's own memory would flatter the larger run.
    empty_mb = measure(
        [aodvgw, "run", "--json", "--nodes=1", "--area=10x10", "--duration=0.001"]
    ).peak_mb
    for scheme in SCHEMES:
        commands = [
            run_command(aodvgw, scheme, nodes, GROWTH_SECONDS, sources)
            for nodes, sources in SOURCES.items()
        ]
        small, large = measure_together(commands)
        cpu = [1e3 * small.cpu_s / SMALL, 1e3 * large.cpu_s / LARGE]
        memory = [(small.peak_mb - empty_mb) / SMALL, (large.peak_mb - empty_mb) / LARGE]
        print(
            f"  {scheme:12}CPU {cpu[0] / GROWTH_SECONDS:.1f} ms a second with {SMALL} nodes, "
            f"{cpu[1] / cpu[0]:.2f}x with {LARGE}; "
            f"memory {1e3 * memory[0]:.0f} kB, {memory[1] / memory[0]:.2f}x",
            flush=True,
        )


if __name__ == "__main__":
    run_parts(__doc__, {"channel": compare_channels, "growth": compare_growth})
