#!/usr/bin/env bash
# Installs into a new prefix, then builds and runs a study with nothing but pkg-config's flags.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

scratch
export PREFIX=$WORK/prefix PROFILE=debug DESTDIR=
export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig

say "Testing make install"
quietly "$WORK/log" scripts/install.sh
expect_working_command "$PREFIX/bin/aodvgw" "$(pkg-config --variable ns3_version ns3-aodv-gateway)"

for file in man/man1/aodvgw{,-run}.1 bash-completion/completions/aodvgw zsh/site-functions/_aodvgw \
    fish/vendor_completions.d/aodvgw.fish; do
    grep -q aodvgw "$PREFIX/share/$file" || die "make install left no share/$file"
done

cp tests/install/study.cc "$WORK"
# shellcheck disable=SC2046 # the flags are words
(cd "$WORK" && g++ study.cc $(pkg-config --cflags --libs ns3-aodv-gateway) && ./a.out)
# The checkout's copy of the library would pass this test too, and be gone on the user's machine.
[[ $(ldd "$WORK/a.out") == *"$PREFIX/lib/libns3-aodv-gateway.so"* ]] ||
    die "the study does not use the installed library"

say "Testing NetAnim on the minimal example"
sed -e '1i #include "ns3/animation-interface.h"' -e '/Simulator::Stop/i \
    AnimationInterface animation("packets.xml"); \
    animation.EnableIpv4RouteTracking("routes.xml", Seconds(5), Seconds(6));' \
    examples/aodv-gateway-minimal.cc >"$WORK/animated.cc"
# shellcheck disable=SC2046
(cd "$WORK" && g++ animated.cc $(pkg-config --cflags --libs ns3-aodv-gateway) && ./a.out)
grep -q '<wpr ' "$WORK/packets.xml" || die "NetAnim recorded no wireless packet"
grep -q 'default .*10.1.0.4' "$WORK/routes.xml" || die "NetAnim recorded no default route"

scripts/install.sh --remove
left=$(find "$PREFIX" -type f)
[[ -z $left ]] || die "make uninstall left $left"

quietly "$WORK/log" env DESTDIR="$WORK/root" PREFIX=/opt/study scripts/install.sh
grep -qx prefix=/opt/study "$WORK/root/opt/study/lib/pkgconfig/ns3-aodv-gateway.pc" ||
    die "DESTDIR reached the pkg-config file"
