"""Time and memory to plan, resume and report a study of 10,000 runs.

Only the first seed is simulated. The others are copies of its results, varied a little.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from whole_runs import measure

SEEDS = 100
STUDY = f"""
routings = ["reactive", "proactive", "hybrid", "interactive", "adaptive"]
baseline = "reactive"
seeds = {SEEDS}
[set]
duration = 1
traffic-start = 0
traffic-spread = 0.5
source-rate = 2
[sweep]
speed = {list(range(1, 21))}
"""


def copy_to_other_seeds(result: Path) -> None:
    record = json.loads(result.read_text(encoding="utf-8"))
    case = record["run"].rpartition("-")[0]
    for seed in range(2, SEEDS + 1):
        record |= {"seed": seed, "run": f"{case}-{seed}"}
        record["result"] |= {metric: random.random() for metric in ("ipdr", "delay_ms", "nco")}
        result.with_stem(record["run"]).write_text(json.dumps(record), encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "study.toml"), Path(folder, "out")
        file.write_text(STUDY, encoding="utf-8")
        study = [sys.argv[1], "study", str(file), "--out", str(out)]
        subprocess.run([*study, "--seeds=1"], check=True, capture_output=True)
        for result in list(out.glob("store/runs/*/*.json")):
            copy_to_other_seeds(result)
        usage = measure(study)
    print(
        f"Planning, resuming and reporting 10,000 runs: {usage.cpu_s:.1f} s of CPU, "
        f"{usage.peak_mb:.0f} MB (targets: under 5 s and 200 MB)"
    )


if __name__ == "__main__":
    main()
