#!/usr/bin/env bash
# Builds the API documentation under $TARGET/doc. A warning is an error.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build doxygen
say "Documenting the C++ headers"
rm -rf "$TARGET/doc/cpp"
mkdir -p "$TARGET/doc"
doxygen build-support/Doxyfile
say "Documenting the Rust crate"
AODVGW_FOR_RUSTDOC=1 RUSTDOCFLAGS="${RUSTDOCFLAGS:-} -D warnings" \
    cargo doc --locked --quiet --no-deps --lib
say "C++: $TARGET/doc/cpp/index.html"
say "Rust: $TARGET/doc/aodv_gateway/index.html"
