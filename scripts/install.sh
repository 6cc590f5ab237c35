#!/usr/bin/env bash
# Installs into $DESTDIR$PREFIX, or with --remove takes out what was installed there.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

PREFIX=${PREFIX:-/usr/local}
# No shell expands the tilde in `make install PREFIX=~/x` unless it is bash.
PREFIX=$(realpath -ms "${PREFIX/#\~/$HOME}")
[[ $PREFIX =~ ^[[:alnum:]/._+@-]+$ ]] ||
    die "pkg-config cannot carry PREFIX '$PREFIX': use letters, digits and / . _ + @ - only"
destination=${DESTDIR:-}$PREFIX

# Only the copying may need root; under `sudo make`, cargo is seldom on PATH.
in_destination() {
    local nearest=$destination
    while [[ ! -e $nearest ]]; do nearest=$(dirname "$nearest"); done
    if [[ -w $nearest ]]; then "$@"; else as_root "$@"; fi
}

remove() {
    in_destination rm -f "$destination"/{bin/aodvgw,include/ns3/aodv-gateway-*.h} \
        "$destination"/lib/{libns3-aodv-gateway.so,pkgconfig/ns3-aodv-gateway.pc} \
        "$destination"/share/{man/man1/aodvgw{,-*}.1,bash-completion/completions/aodvgw} \
        "$destination"/share/{zsh/site-functions/_aodvgw,fish/vendor_completions.d/aodvgw.fish}
}

if [[ ${1:-} == --remove ]]; then
    remove
    exit
fi

need_build pkgconf
scratch
native "${PROFILE:-release}" stage STAGE="$WORK" PREFIX="$PREFIX"
remove
in_destination mkdir -p "$destination"
in_destination cp -R "$WORK"/* "$destination"
say "Installed in $destination. To build a study:"
cat >&2 <<END
    export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
    g++ study.cc \$(pkg-config --cflags --libs ns3-aodv-gateway)
END
