# shellcheck shell=bash
# What every script here shares. Sourcing it moves to the root of the checkout.

set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/.."

ROOT=$PWD
TARGET=$(realpath -m "${CARGO_TARGET_DIR:-target}")
# Downloads and builds of ns-3 outlive `cargo clean` and serve every checkout.
CACHE=$(realpath -m "${AODVGW_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/aodv-gateway}")
JOBS=${JOBS:-$(nproc)}
export ROOT TARGET CACHE JOBS

say() {
    printf '==> %s\n' "$*" >&2
}

die() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
    local log=$1
    shift
    "$@" >"$log" 2>&1 || {
        tail -n 60 "$log" >&2
        die "\`$*\` failed; its output is in $log"
    }
}

# debian_ns3_source DIR: unpacks Debian's source package of ns-3 as DIR, unless DIR exists.
# apt gets a private list of sources, so this needs no root and leaves /etc/apt alone.
debian_ns3_source() {
    local dir=$1 work
    [[ -d $dir ]] && return
    say "Fetching Debian's source package of ns-3"
    mkdir -p "$(dirname "$dir")"
    work=$(mktemp -d "$dir.XXXXXX")
    mkdir -p "$work/lists/partial" "$work/none"
    # shellcheck disable=SC2016 # apt expands these
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' \
        'Origin: Debian' 'Component: main' 'Identifier: Packages' | sort -u >"$work/sources.list"
    [[ -s $work/sources.list ]] ||
        die "apt knows no Debian archive. This needs Debian 12, after \`apt-get update\`."
    local apt=(apt-get -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Cache=$work"
        -o "Dir::Etc::SourceParts=$work/none" -o "Dir::State::Lists=$work/lists")
    quietly "$work/log" "${apt[@]}" update
    (cd "$work" && quietly log "${apt[@]}" source ns3)
    mv "$work"/ns3-*/ns-3.* "$dir"
    rm -rf "$work"
}

# as_root COMMAND...
as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "this needs root, and there is no sudo. As root, run: $*"
    fi
}

# need PACKAGE...: installs the Debian packages that are missing. Elsewhere it names them and
# goes on, as they may well be there under other names.
need() {
    local package missing=()
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        say "This is not Debian, so nothing is installed for you. If the next step fails, get" \
            "your system's equivalents of: $*"
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    say "Installing with apt-get: ${missing[*]}"
    mkdir -p "$CACHE"
    {
        # apt would fail while another of these scripts is using it.
        flock 9
        as_root apt-get update -qq 9>&-
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null 9>&-
    } 9>"$CACHE/apt.lock"
}

need_cargo() {
    command -v cargo >/dev/null ||
        die "cargo is not on PATH. Install Rust 1.88 or later with rustup; Debian 12's is too old."
}

# need_build [PACKAGE...]: what every build needs, and those packages too.
# shellcheck disable=SC2120 # the packages are optional
need_build() {
    need_cargo
    local ns3=(libns3-dev libgsl-dev libsqlite3-dev libxml2-dev)
    [[ -z ${NS3_PREFIX:-} ]] || ns3=()
    need g++ make "${ns3[@]}" "$@"
}

# cargo_out PROFILE: runs cargo (PROFILE is debug or release), and prints the folder of what
# build.rs made.
cargo_out() {
    cargo build --locked --profile "${1/debug/dev}" --message-format json-render-diagnostics |
        sed -n 's|.*"out_dir":"\([^"]*/ns3-aodv-gateway-[0-9a-f]*/out\)".*|\1|p'
}

# borrow_crates DIR: starts a new build folder with the dependencies that $TARGET/debug has
# compiled. Nothing of this package is copied.
borrow_crates() {
    [[ -d $TARGET/debug/deps && ! -e $1/debug ]] || return 0
    mkdir -p "$1"
    # Under cargo's own lock, as another script may be building there.
    (cd "$TARGET" && flock debug/.cargo-lock find debug/{.fingerprint,build,deps} \
        -mindepth 1 -maxdepth 1 ! -name '*aodv*' \( -type d -o -name 'lib*' -o -name '*.d' \) \
        -exec cp -a --parents -t "$1" {} +)
}

# native PROFILE GOAL...: runs cargo, then build-support/native.mk, whose products are under
# $TARGET/PROFILE/native.
native() {
    local profile=$1 out
    shift
    out=$(cargo_out "$profile")
    # The flags of a make above would bring a job server that scripts do not pass on.
    MAKEFLAGS='' make --no-print-directory -s -j "$JOBS" -f build-support/native.mk \
        CARGO_OUT="$out" CARGO_DIR="$TARGET/$profile" "$@"
}

# venv NAME REQUIREMENT...: prints the folder of a Python environment that holds the requirements.
venv() {
    local dir=$CACHE/python/$1
    shift
    if [[ $(cat "$dir/requirements" 2>/dev/null) != "$*" ]]; then
        need python3-venv
        say "Installing with pip in $dir: $*"
        "${PYTHON:-python3}" -m venv --clear "$dir" >&2
        quietly "$dir/log" "$dir/bin/pip" install "$@"
        echo "$*" >"$dir/requirements"
    fi
    echo "$dir"
}

# scratch: sets WORK to a new folder that goes when the script ends.
scratch() {
    WORK=$(mktemp -d)
    trap 'rm -rf "$WORK"' EXIT
}

# expect_working_command AODVGW NS3_VERSION: a short run must deliver packets, on that ns-3.
expect_working_command() {
    (cd / && "$1" run --nodes 20 --duration 10 --json) | python3 -c '
import json, sys
run = json.load(sys.stdin)
assert run["delivered"] > 0, run
assert run["versions"]["ns3"] == sys.argv[1], run["versions"]' "$2" ||
        die "$1 does not work on ns-$2"
}
