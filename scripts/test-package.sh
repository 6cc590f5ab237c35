#!/usr/bin/env bash
# `cargo install` from git and from the crate's archive must each give a command that runs once
# its sources and its build folder are gone. Tests the last commit, not the working tree.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build git python3
scratch
# A C++ file is compiled again only if it, a header that it reads or its command differs from the
# checkout's; see build-support/compile.rs.
AODVGW_BORROW_OBJECTS=$(cargo_out debug)
export AODVGW_BORROW_OBJECTS CARGO_TARGET_DIR=$WORK/target
borrow_crates "$CARGO_TARGET_DIR"
install=(cargo install --quiet --locked --debug)
# Cargo keeps its own copy of a repository under this name.
clone=$WORK/aodv-gateway-$(basename "$WORK")

say "Installing from git"
git clone --quiet . "$clone"
"${install[@]}" --root "$WORK/from-git" --git "file://$clone" ns3-aodv-gateway

say "Installing from the crate's archive"
(cd "$clone" && cargo package --quiet --locked --no-verify)
mkdir "$WORK/crate"
tar -xzf "$CARGO_TARGET_DIR"/package/*.crate -C "$WORK/crate" --strip-components 1
"${install[@]}" --root "$WORK/from-archive" --path "$WORK/crate"

version=$(sed -n 's/^NS3_VERSION := //p' "$CARGO_TARGET_DIR"/debug/build/*/out/variables.mk | uniq)
rm -rf "$clone" "$WORK"/{crate,target}
rm -rf "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"$(basename "$clone")"-*
for root in from-git from-archive; do
    expect_working_command "$WORK/$root/bin/aodvgw" "$version"
    "$WORK/$root/bin/aodvgw" study tests/install/study.toml --out "$WORK/$root/study" >/dev/null
    [[ -s $WORK/$root/study/report.html ]] || die "the command installed $root made no report"
    for study in $(git ls-tree --name-only HEAD studies/); do
        (cd / && "$WORK/$root/bin/aodvgw" new "$(basename "$study")") |
            cmp - <(git show "HEAD:$study") || die "the command installed $root lacks $study"
    done
done
say "Both installs work"
