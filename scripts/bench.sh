#!/usr/bin/env bash
# Speed and memory, as ratios within one run. docs/performance.md has the figures.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build python3
cargo build --locked --release
cargo bench --locked --bench forwarding
python3 benches/whole_runs.py "$TARGET/release/aodvgw"
python3 benches/channel.py "$TARGET/release/aodvgw"
python3 benches/large_study.py "$TARGET/release/aodvgw"
python3 benches/large_trace.py "$TARGET/release/aodvgw"
if [[ -e $TARGET/fast/aodvgw ]]; then
    python3 benches/fast_build.py "$TARGET/release/aodvgw" "$TARGET/fast/aodvgw"
else
    say "The fast build is left out: run \`make fast\` first"
fi
