#!/usr/bin/env bash
# Formatting, lints, types and licences. Runs every check, then names those that failed.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build git clang-format-14 shellcheck
tools=$(venv lint mypy==2.4.1 ruff==0.17.5 license-expression==30.4.4)/bin
failed=()

check() {
    local name=$1
    shift
    say "$name"
    "$@" || failed+=("$name")
}

# on_files 'PATTERN...' COMMAND...: runs the command on the project's files that match.
on_files() {
    local patterns
    read -ra patterns <<<"$1"
    shift
    git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" | xargs -0 "$@"
}

# By name: cargo fmt does not find the modules that register! declares.
check rustfmt on_files '*.rs' rustfmt --edition 2024 --check
check clippy cargo clippy --locked --all-targets -- -D warnings
check "clippy, core alone" cargo clippy --locked --no-default-features -- -D warnings
check clang-format on_files '*.cc *.h' clang-format-14 --dry-run --Werror
check ruff "$tools/ruff" check --quiet
check "ruff format" "$tools/ruff" format --quiet --check
# One at a time: to mypy, files with one name are one module.
check mypy on_files '*.py *wscript' -n 1 "$tools/mypy" --no-error-summary
check shellcheck on_files '*.sh .ci/run' shellcheck --external-sources
check licences "$tools/python" scripts/check-licences.py

((${#failed[@]} == 0)) || die "failed: ${failed[*]}"
