"""Checks the licence of every crate that ends up in the program against deny.toml.

cargo-deny does the same, but compiling it takes longer than the rest of `make lint`.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

from license_expression import Licensing


def is_allowed(expression: str, allowed: list[str]) -> bool:
    """Whether an SPDX expression can be met with the allowed licences alone."""
    licensing = Licensing()
    # Old crates write "MIT/Apache-2.0".
    parsed = licensing.parse(expression.replace("/", " OR "), simple=True)
    if parsed is None:
        return False
    truth = {
        symbol: licensing.TRUE if str(symbol) in allowed else licensing.FALSE
        for symbol in parsed.get_symbols()
    }
    return bool(parsed.subs(truth).simplify() == licensing.TRUE)


def linked_crates() -> dict[str, str]:
    command = "cargo tree --locked --edges normal --prefix none --no-dedupe --format {p}|{l}"
    lines = subprocess.check_output(command.split(), text=True).splitlines()
    return {crate: licence for crate, _, licence in (line.partition("|") for line in lines)}


def main() -> None:
    policy = tomllib.loads(Path("deny.toml").read_text(encoding="utf-8"))["licenses"]
    exceptions = {entry["crate"]: entry["allow"] for entry in policy["exceptions"]}
    crates = linked_crates()
    refused = [
        f"{crate}: deny.toml does not allow '{licence}'"
        for crate, licence in crates.items()
        if not is_allowed(licence, policy["allow"] + exceptions.get(crate.split()[0], []))
    ]
    if refused:
        sys.exit("\n".join(refused))
    print(f"The licences of all {len(crates)} crates are allowed.")


if __name__ == "__main__":
    main()
