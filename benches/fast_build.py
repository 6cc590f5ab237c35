"""The CPU time of `make fast`'s command over the default build's, whose results it must repeat."""

import sys

from whole_runs import measure

RUNS = (
    "--routing=interactive --duration=60",
    "--routing=adaptive --duration=60",
    "--routing=aodv --duration=60",
)


def main() -> None:
    commands = sys.argv[1:]
    for options in RUNS:
        usual, fast = (measure([aodvgw, "run", "--json", *options.split()]) for aodvgw in commands)
        if fast.output != usual.output:
            sys.exit(f"error: {commands[1]} gives other results for {options}; is it up to date?")
        ratio = fast.cpu_s / usual.cpu_s
        print(f"Fast build, {options}: {ratio:.2f}x (target: at most 0.5)", flush=True)


if __name__ == "__main__":
    main()
