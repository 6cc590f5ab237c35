#!/usr/bin/env bash
# Builds $TARGET/fast/aodvgw against an ns-3 that is compiled with link-time and profile-guided
# optimisation. That ns-3 is built once, in $CACHE/fast; later runs only call cargo.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

FAST=$CACHE/fast
SOURCE=$FAST/ns-3
OBJECTS=$SOURCE/cmake-cache
MODULES='aodv;olsr;applications;point-to-point;csma'
# Nothing here may change a result: -march=native would, by fusing multiplications and additions.
OPTIMISE='-O2 -DNDEBUG -flto -fno-semantic-interposition'
ALLOCATOR=-lmimalloc

# compile_ns3 FLAGS. GSL stays on, as in Debian's build: the 802.11b error model depends on it.
compile_ns3() {
    local targets
    quietly "$FAST/configure.log" cmake -S "$SOURCE" -B "$OBJECTS" -G Ninja \
        -DCMAKE_BUILD_TYPE=release -DCMAKE_CXX_FLAGS_RELEASE="$OPTIMISE $1" \
        -DNS3_ENABLED_MODULES="$MODULES" -DNS3_GTK3=OFF -DNS3_SQLITE=OFF -DNS3_WARNINGS=OFF
    mapfile -t targets < <(ninja -C "$OBJECTS" -t targets all | grep -o '^lib[a-z-]*-obj')
    CCACHE_DISABLE=1 ninja -C "$OBJECTS" -j "$JOBS" "${targets[@]}"
}

# link_ns3 PREFIX [ARGUMENT...]: optimises all of ns-3 into one object of machine code, so that
# linking aodvgw afterwards takes seconds.
link_ns3() {
    local prefix=$1 objects
    shift
    mkdir -p "$prefix"
    mapfile -t objects < <(find "$OBJECTS/src" -name '*.cc.o' | sort)
    "${CXX:-c++}" -O2 -flto="$JOBS" -fPIE -r -flinker-output=nolto-rel -nostdlib \
        -o "$prefix/ns-3.part" "${objects[@]}" "$@"
    mv "$prefix/ns-3.part" "$prefix/ns-3.o"
}

# lay_out PREFIX: makes that object look like an installed ns-3. Each library is a linker script:
# the core's stands for the object, and the others for nothing.
lay_out() {
    local prefix=$1 name module
    name=$prefix/lib/libns$(<"$SOURCE/VERSION")
    mkdir -p "$prefix/lib"
    ln -sfn "$SOURCE/build/include" "$prefix/include"
    for module in "$OBJECTS"/src/*/CMakeFiles/lib*-obj.dir; do
        module=$(basename "$module" -obj.dir)
        echo '/* in the core library */' >"$name-${module#lib}.so"
    done
    echo "INPUT(\"$prefix/ns-3.o\" $ALLOCATOR -lgsl -lgslcblas -lstdc++ -lm)" >"$name-core.so"
}

# build_command PREFIX: leaves the default release build alone.
build_command() {
    NS3_PREFIX=$1 cargo build --locked --profile fast --bin aodvgw
}

# Short runs of the kinds that studies are made of. Code that none of them reaches is still
# correct, but is optimised for size.
train() {
    local aodvgw=$TARGET/fast/aodvgw routing radio
    find "$OBJECTS" -name '*.gcda' -delete
    for routing in interactive proactive aodv olsr; do
        "$aodvgw" run --routing "$routing" --nodes 30 --duration 30 --seed 101 --json
    done
    "$aodvgw" run --rts-cts --fading nakagami --nodes 20 --duration 20 --seed 101 --json
    "$aodvgw" run --preset le-trung --duration 40 --seed 101 --json
    "$aodvgw" run --preset highway --duration 4 --seed 101 --json
    for radio in g n ac; do
        "$aodvgw" run --radio "$radio" --traffic tcp-upload --nodes 12 --sources 3 \
            --duration 3 --seed 101 --json
    done
}

build_ns3() {
    debian_ns3_source "$SOURCE"
    if [[ ! -e $FAST/trained ]]; then
        if [[ ! -e $FAST/train/ns-3.o ]]; then
            say "1 of 3: compiling ns-3 with counters"
            compile_ns3 -fprofile-generate
            link_ns3 "$FAST/train" -lgcov
        fi
        say "2 of 3: training"
        lay_out "$FAST/train"
        build_command "$FAST/train"
        quietly "$FAST/train.log" train
        rm "$TARGET/fast/aodvgw"
        touch "$FAST/trained"
    fi
    say "3 of 3: compiling ns-3 with the profile"
    compile_ns3 '-fprofile-use -Wno-missing-profile'
    # With some profiles GCC 12 crashes while it divides the work among the cores.
    link_ns3 "$FAST/prefix" -flto-partition=none
    lay_out "$FAST/prefix"
    touch "$FAST/done"
}

NS3_PREFIX=$FAST/prefix need_build cmake ninja-build dpkg-dev libgsl-dev libmimalloc-dev
mkdir -p "$FAST"
(
    # Another checkout may be building the same ns-3.
    flock --nonblock 9 || { say "Waiting for another build in $FAST" && flock 9; }
    [[ -e $FAST/done ]] || build_ns3
) 9>"$FAST/lock"
build_command "$FAST/prefix"
say "Built $TARGET/fast/aodvgw"
