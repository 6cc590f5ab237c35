#!/usr/bin/env bash
# Builds the working tree as a contrib module of Debian's source package of ns-3, shared and
# static, and tests it with ns-3's own tools and under SEM. That ns-3 stays in $CACHE/tree.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Under a folder called contrib, `./ns3 run` finds no contrib module's programs.
TREE=$CACHE/tree/ns-3

# What the tests and examples need beyond the module's own dependencies.
OTHERS='config-store;csma;flow-monitor;lte;wave'

# configure MODULES [FLAG...]
# Without optimisation or debug information, which would triple the time.
configure() {
    quietly "$WORK/log" ./ns3 configure -d debug -G Ninja --disable-gtk --enable-examples \
        --filter-module-examples-and-tests aodv-gateway --enable-modules "$@" \
        -- -DCMAKE_CXX_FLAGS_DEBUG=-O0 -DNS3_SQLITE=OFF
}

build() {
    configure "aodv-gateway;$OTHERS" "$@"
    ! grep 'aodv-gateway: leaving out' "$WORK/log" || die "OTHERS lacks a module"
    ./ns3 build -j "$JOBS"
}

expect_example_runs() {
    ./ns3 run --no-build 'aodv-gateway-scenario --nodes=20 --duration=10' | tee "$WORK/$1.txt"
    [[ -s $WORK/$1.txt ]] || die "the scenario example printed nothing"
}

need_cargo
need g++ cmake ninja-build dpkg-dev git rsync python3 libgsl-dev libxml2-dev
sem=$(venv sem sem==0.3.9.1)
scratch
debian_ns3_source "$TREE"
git ls-files -z --cached --others --exclude-standard |
    rsync -a --from0 --files-from=- --ignore-missing-args . "$WORK/aodv-gateway"
# By content, so that what has not changed is not compiled again.
rsync -rlp --checksum --delete "$WORK/aodv-gateway" "$TREE/contrib"
cd "$TREE"

say "With the module's own dependencies alone"
configure aodv-gateway --enable-tests --disable-static
grep -q 'aodv-gateway: leaving out .*csma' "$WORK/log" ||
    die "the module depends on csma, or its tests were left out without a word"
./ns3 build -j "$JOBS"
expect_example_runs alone

say "Shared build"
build --enable-tests --disable-static
suites=$(./test.py --no-build --list | awk '$1 == "unit" && $2 ~ /^aodv-gateway/ { print $2 }')
[[ -n $suites ]] || die "test.py lists none of the module's suites"
for suite in $suites; do
    ./test.py --no-build -s "$suite" | tee "$WORK/log"
    grep -q '^1 of 1 tests passed' "$WORK/log" || die "test.py did not pass $suite"
done
expect_example_runs shared

say "Under SEM"
"$sem/bin/python" "$ROOT/tests/install/runs_under_sem.py" "$TREE" "$WORK/campaign"

say "Static build"
build --enable-tests --enable-static
expect_example_runs static
[[ $(ldd build/contrib/aodv-gateway/examples/*-scenario-debug 2>&1 || true) != *libns3* ]] ||
    die "the static build needs ns-3's shared libraries"
cmp "$WORK/shared.txt" "$WORK/static.txt" || die "the shared and static builds disagree"
say "The contrib module works"
