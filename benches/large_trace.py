"""Time and memory to load a trace of 1 GB, against one an eighth as long.

Both runs simulate the same first seconds, so time should grow eightfold and memory not at all.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from whole_runs import Usage, measure

FACTOR = 8
# A vehicle enters each second and drives for so many.
TRIP = 100

Writer = Callable[[Path, int], None]


def on_the_road(time: int) -> Iterator[tuple[int, float]]:
    """Each vehicle's number and x."""
    return ((car, 27.75 * (time - car)) for car in range(max(0, time - TRIP), time + 1))


def fcd_step(time: int) -> str:
    rest = 'y="-1.60" angle="90.00" type="DEFAULT_VEHTYPE" speed="27.75" lane="A0B0_0" slope="0.00"'
    cars = "".join(f'<vehicle id="{car}" x="{x}" {rest}/>\n' for car, x in on_the_road(time))
    return f'<timestep time="{time}.00">\n{cars}</timestep>\n'


def ns2_step(time: int) -> str:
    lines = [
        f'$ns_ at {time}.0 "$node_({car}) setdest {x} -1.6 27.75"\n' for car, x in on_the_road(time)
    ]
    start = "".join(f"$node_({time}) set {value}\n" for value in ("X_ 0.0", "Y_ -1.6", "Z_ 0"))
    return "".join([*lines[:-1], start, lines[-1]])


def csv_step(time: int) -> str:
    return "".join(f"{time}.00,car{car},{x:.6f},-1.600000\n" for car, x in on_the_road(time))


def waypoint(time: int) -> str:
    return f"{time}.0 {time * 7.1 % 400:.13f} {time * 3.7 % 400:.13f} "


def writer(head: str, step: Callable[[int], str], tail: str) -> Writer:
    def write(path: Path, size: int) -> None:
        with path.open("w", encoding="ascii") as file:
            written, time = file.write(head), 0
            while written < size:
                written += file.write(step(time))
                time += 1
            file.write(tail)

    return write


FORMATS = {
    "FCD": writer("<fcd-export>\n", fcd_step, "</fcd-export>\n"),
    "ns-2": writer("", ns2_step, ""),
    "CSV": writer("time,node,x,y\n", csv_step, ""),
    "BonnMotion": writer("", waypoint, "\n"),
}


def load(aodvgw: str, write: Writer, megabytes: float) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trace")
        write(path, round(megabytes * 1e6))
        return measure([aodvgw, "run", "--json", "--duration=3", f"--mobility={path}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("aodvgw")
    parser.add_argument("--megabytes", type=float, default=1000)
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=list(FORMATS))
    options = parser.parse_args()
    for name in options.formats:
        sizes = (options.megabytes / FACTOR, options.megabytes)
        short, long = (load(options.aodvgw, FORMATS[name], size) for size in sizes)
        print(
            f"{name}, {options.megabytes:.0f} MB: {long.cpu_s:.1f} s of CPU and "
            f"{long.peak_mb:.0f} MB; {FACTOR} times the length takes "
            f"{long.cpu_s / short.cpu_s:.1f} times the CPU and "
            f"{long.peak_mb / short.peak_mb:.2f} times the memory (targets: {FACTOR} and 1)",
            flush=True,
        )


if __name__ == "__main__":
    main()
