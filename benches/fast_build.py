"""The CPU time of `make fast`'s command over that of the default build with --channel all."""

import sys
from statistics import median

from whole_runs import ROUTINGS, measure_together

TARGET = 0.43
REPEATS = 3


def measure_ratio(usual: str, fast: str, routing: str) -> float:
    options = ["run", "--json", f"--routing={routing}", "--duration=60"]
    before, after = measure_together([[usual, *options, "--channel=all"], [fast, *options]])
    if after.results() != before.results():
        sys.exit(f"error: {fast} gives other results under {routing}; is it up to date?")
    return after.cpu_s / before.cpu_s


def main() -> None:
    usual, fast = sys.argv[1:]
    for routing in ROUTINGS:
        ratios = [measure_ratio(usual, fast, routing) for _ in range(REPEATS)]
        print(
            f"Fast build, {routing}: {median(ratios):.2f}x, "
            f"from {min(ratios):.2f} to {max(ratios):.2f} (target: at most {TARGET})",
            flush=True,
        )


if __name__ == "__main__":
    main()
