#!/usr/bin/env bash
# Builds and runs the C++ programs against the installed ns-3.
#   test-native.sh suite [RUNNER ARGUMENT...]
#   test-native.sh examples [NAME...]
#   test-native.sh conformance [FLAG...]
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

BIN=$TARGET/debug/native/bin

suite() {
    local name names
    native debug suite
    names=$("$BIN/test-runner" --print-test-name-list)
    [[ -n $names ]] || die "cpp/test holds no suite"
    for name in $names; do
        say "Running the suite $name"
        "$BIN/test-runner" --suite="$name" --verbose --tempdir="$WORK" "$@" | tee "$WORK/log"
        grep -q "^PASS $name " "$WORK/log" || die "the suite $name did not pass"
    done
}

examples() {
    local name names=("$@")
    if (($# == 0)); then
        mapfile -t names < <(basename -s .cc examples/aodv-gateway-*.cc)
    fi
    native debug library "${names[@]/#/$BIN/}"
    for name in "${names[@]}"; do
        say "Running $name"
        # shellcheck disable=SC2046 # the arguments are words
        (cd "$WORK" && "$BIN/$name" $(example_arguments "$name"))
    done
    (($#)) || expect_example_to_match_command
}

conformance() {
    local profile=${PROFILE:-debug}
    native "$profile" conformance
    say "Running the conformance suite"
    # Otherwise each child process looks the same symbols up again.
    LD_BIND_NOW=1 "$(realpath --relative-base=. "$TARGET/$profile/native/bin/conformance")" --jobs="$JOBS" "$@"
}

expect_example_to_match_command() {
    local part
    "$BIN/aodv-gateway-scenario" --nodes=10 --duration=10 --seed=3 --json=true \
        --packets="$WORK/example-packets" --series="$WORK/example-series" >"$WORK/example-json"
    "$TARGET/debug/aodvgw" run --nodes 10 --duration 10 --seed 3 --json \
        --packets "$WORK/command-packets" --series "$WORK/command-series" >"$WORK/command-json"
    for part in json packets series; do
        diff "$WORK/example-$part" "$WORK/command-$part" ||
            die "the scenario example and aodvgw disagree"
    done
}

# What keeps an example's run short; ns-3's test.py reads the same list.
example_arguments() {
    sed -n "s/^ *(\"$1 \([^\"]*\)\".*/\1/p" "$ROOT/test/examples-to-run.py" | head -n 1
}

case ${1:-} in
suite | examples | conformance)
    need_build
    scratch
    "$@"
    ;;
*) die "usage: $0 suite|examples|conformance [ARGUMENT...]" ;;
esac
