"""The CPU time of `make fast`'s command over the default build's, whose results it must repeat."""

import resource
import subprocess
import sys

RUNS = (
    "--routing=interactive --duration=60",
    "--routing=adaptive --duration=60",
    "--routing=aodv --duration=60",
)


def run(aodvgw: str, options: str) -> tuple[float, bytes]:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    results = subprocess.check_output([aodvgw, "run", "--json", *options.split()])
    return spent() - before, results


def main() -> None:
    default, fast = sys.argv[1:]
    for options in RUNS:
        (usual_s, expected), (fast_s, found) = run(default, options), run(fast, options)
        if found != expected:
            sys.exit(f"error: {fast} gives other results for {options}; is it up to date?")
        print(f"Fast build, {options}: {fast_s / usual_s:.2f}x (target: at most 0.5)", flush=True)


if __name__ == "__main__":
    main()
