"""The CPU time of `make fast`'s command over the default build's, whose results it must repeat."""

import sys
from statistics import median

from whole_runs import measure

RUNS = (
    "--routing=interactive --duration=60",
    "--routing=adaptive --duration=60",
    "--routing=aodv --duration=60",
)
# The two builds take turns, and the median ratio counts: a shared machine's speed drifts.
REPEATS = 3


def measure_ratio(commands: list[str], options: str) -> float:
    usual, fast = (measure([aodvgw, "run", "--json", *options.split()]) for aodvgw in commands)
    if fast.output != usual.output:
        sys.exit(f"error: {commands[1]} gives other results for {options}; is it up to date?")
    return fast.cpu_s / usual.cpu_s


def main() -> None:
    for options in RUNS:
        ratios = [measure_ratio(sys.argv[1:], options) for _ in range(REPEATS)]
        print(
            f"Fast build, {options}: {median(ratios):.2f}x, "
            f"from {min(ratios):.2f} to {max(ratios):.2f} (target: at most 0.5)",
            flush=True,
        )


if __name__ == "__main__":
    main()
