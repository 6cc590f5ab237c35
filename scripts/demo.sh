#!/usr/bin/env bash
# From a fresh machine to a comparison of the schemes and their peers.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build
say "Building aodvgw"
cargo build --locked --release
say "Running studies/demo.toml"
"$TARGET/release/aodvgw" study studies/demo.toml --out "$TARGET/demo"
