#!/usr/bin/env bash
# Every test that needs only the installed ns-3. All share one debug build.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_build pkgconf python3 tshark chromium slurmctld slurmd slurm-client slurmdbd \
    mariadb-server-core mariadb-client-core texlive-latex-base libxml2-utils sumo sumo-tools \
    man-db ns2 poppler-utils
cargo test --locked
scripts/test-native.sh suite
scripts/test-native.sh examples
scripts/test-native.sh conformance --sample=80
scripts/test-install.sh
scripts/test-tutorial.sh
say "All tests passed"
