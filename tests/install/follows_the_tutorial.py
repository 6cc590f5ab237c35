"""Does what a page says, in one shell. Usage: follows_the_tutorial.py PAGE EMPTY_FOLDER.

- A block of `sh` is run, and must succeed without a warning.
- A block after "Save this as `NAME`:" becomes that file.
- A block of `diff` after "Change `NAME`:" edits it. Each hunk must fit in exactly one place.
- A block of `text` holds lines that the last commands printed. Their numbers may differ, but not
  between zero and anything else.
"""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

BLOCK = re.compile(
    r"(?:(?:Save\sthis\sas|Change)\s`(?P<file>[^`]+)`:\n\n)?^```(?P<kind>\w+)\n(?P<body>.*?)^```$",
    re.MULTILINE | re.DOTALL,
)


@dataclass
class Commands:
    text: str
    log: Path
    expected: list[str] = field(default_factory=list)


def patched(text: str, diff: str) -> str:
    for hunk in diff.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old = "".join(line[1:] for line in lines if line[0] != "+")
        new = "".join(line[1:] for line in lines if line[0] != "-")
        if text.count(old) != 1:
            sys.exit(f"this fits in {text.count(old)} places:\n{hunk}")
        text = text.replace(old, new)
    return text


def read(page: str, folder: Path) -> tuple[str, list[Commands]]:
    """The page as a script, and its blocks of commands."""
    script, files = "", dict[str, str]()
    steps: list[Commands] = []
    for block in BLOCK.finditer(page):
        name, kind, body = block.group("file", "kind", "body")
        if name:
            files[name] = patched(files[name], body) if kind == "diff" else body
            script += f"printf %s {shlex.quote(files[name])} >{shlex.quote(name)}\n"
        elif kind == "sh":
            steps.append(Commands(body, folder / f"{len(steps)}.log"))
            script += f"{{\n{body}}} >{shlex.quote(str(steps[-1].log))} 2>&1\n"
        elif kind == "text":
            steps[-1].expected += body.splitlines()
        else:
            sys.exit(f"the page does not say what to do with this:\n{body}")
    return script, steps


def shape(line: str) -> list[str]:
    return re.sub(r"\d+(\.\d+)?", lambda number: "#" if float(number[0]) else "0", line).split()


def main() -> None:
    page, folder = map(Path, sys.argv[1:])
    script, steps = read(page.read_text(encoding="utf-8"), folder)
    if not any(step.expected for step in steps):
        sys.exit(f"{page} has no commands with their output")
    home = folder / "home"
    home.mkdir()
    shell = ["bash", "-euo", "pipefail", "-c", script]
    status = subprocess.call(shell, env=os.environ | {"HOME": str(home)})
    if status != 0:
        last = [step for step in steps if step.log.exists()][-1]
        sys.exit(f"{last.text}ended with status {status}:\n{last.log.read_text('utf-8')}")
    for step in steps:
        output = step.log.read_text(encoding="utf-8")
        lines = output.splitlines()
        if any(line.startswith("warning: ") for line in lines):
            sys.exit(f"{step.text}gave a warning:\n{output}")
        printed = [shape(line) for line in lines]
        for line in step.expected:
            if shape(line) not in printed:
                sys.exit(f"{step.text}printed nothing like {line!r}:\n{output}")
    print(f"All {len(steps)} steps of {page} work.")


if __name__ == "__main__":
    main()
