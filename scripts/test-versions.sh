#!/usr/bin/env bash
# Tests against the ns-3 of PyPI's wheels: test-versions.sh [VERSION...]
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

declare -A WHEELS=([3.39]=3.39.post2 [3.42]=3.42.post2 [3.44]=3.44.post0)
# The version whose Python bindings are tested too.
BINDINGS=3.44

# Prints the prefix of a wheel's ns-3. Only its C++ is used, so the local Python need not match.
wheel() {
    local dir=$CACHE/wheels/ns3-$1
    if [[ ! -d $dir ]]; then
        say "Fetching ns3 ${WHEELS[$1]} with pip"
        mkdir -p "$CACHE/wheels"
        rm -rf "$dir.part"
        quietly "$WORK/log" "$(venv pip pip)/bin/pip" install --no-deps --no-compile \
            --only-binary :all: --python-version 3.11 --target "$dir.part" "ns3==${WHEELS[$1]}"
        mv "$dir.part" "$dir"
    fi
    echo "$dir/ns3"
}

# expect_from_python SCRIPT LINE...: the script must end well, and print each line.
expect_from_python() {
    local script=$1 python line
    shift
    python=$(venv "ns3-$BINDINGS" "ns3==${WHEELS[$BINDINGS]}")/bin/python
    say "Running $script"
    # The bindings search the working directory and follow its links, which circle in target/.
    PKG_CONFIG_PATH=$WORK/prefix/lib/pkgconfig env -C "$(mktemp -d -p "$WORK")" \
        timeout 300 "$python" "$ROOT/$script" | tee "$WORK/log"
    for line; do
        grep -qxE "$line" "$WORK/log" || die "$script did not print: $line"
    done
}

test_python() {
    need python3-dev
    quietly "$WORK/log" env PREFIX="$WORK/prefix" DESTDIR= PROFILE=debug scripts/install.sh
    expect_from_python examples/aodv-gateway-python.py \
        'The host received 100 of 100 packets, through gateway 10.1.0.3'
    # It runs examples/aodv-gateway-metric.py too, since the bindings are slow to load.
    expect_from_python tests/install/hooks_from_python.py \
        '100 packets arrived: 5[0-9] by 10.1.0.1, (4[0-9]|50) by 10.1.0.4' \
        'The hooks work from Python'
}

(($#)) || set -- 3.39 3.42 3.44
for version; do
    [[ -v WHEELS[$version] ]] || die "no wheel of ns-$version is tested; choose from ${!WHEELS[*]}"
done
need tshark pkgconf python3 sumo sumo-tools ns2
scratch
# Apart from the default build, which would otherwise be compiled again afterwards.
export CARGO_TARGET_DIR=$TARGET/versions
borrow_crates "$CARGO_TARGET_DIR"
for version; do
    NS3_PREFIX=$(wheel "$version")
    export NS3_PREFIX
    say "Testing against ns-$version"
    scripts/test-native.sh suite
    scripts/test-native.sh examples
    expect_working_command "$CARGO_TARGET_DIR/debug/aodvgw" "$version"
    cargo test --locked --test scenario
    cargo test --locked --test study keeps_its_behaviour
    scripts/test-install.sh
    [[ $version != "$BINDINGS" ]] || test_python
done
say "All tests passed on ns-3 versions $*"
