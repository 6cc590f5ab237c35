#!/usr/bin/env bash
# Follows docs/tutorial.md, as a user with an empty home folder would.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build pkgconf python3 texlive-latex-base
scratch
say "Following the tutorial"
# The page's `make install` takes the debug build that the other tests use.
export CARGO_HOME=${CARGO_HOME:-$HOME/.cargo} RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup}
export AODVGW_CACHE=$CACHE PROFILE=debug DESTDIR=
python3 tests/install/follows_the_tutorial.py docs/tutorial.md "$WORK"
