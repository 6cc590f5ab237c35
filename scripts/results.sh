#!/usr/bin/env bash
# Repeats the runs behind results/PART/runs.csv: results.sh [PART...]
# All parts share one store, so a run that two of them have is done once.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

WANTED=" $* "
found=0

# part NAME STUDY [OPTION...]
part() {
    local name=$1 study=$2
    shift 2
    [[ $WANTED == "  " || $WANTED == *" $name "* ]] || return 0
    found=$((found + 1))
    if [[ -z ${AODVGW:-} ]]; then
        scripts/fast.sh
        AODVGW=$TARGET/fast/aodvgw
    fi
    say "$name"
    "$AODVGW" study "studies/$study.toml" --out "$TARGET/results" --jobs "$JOBS" "$@"
    install -D -m 644 -t "results/$name" "$TARGET"/results/runs*.csv
}

part thesis-nodes thesis --only sweep=nodes --only nodes=10,20,30
part thesis-speed thesis --only sweep=speed --only speed=2,15,30 \
    --only routing=reactive,interactive,adaptive
part thesis-metric thesis --only sweep=metric
part thesis-rts-cts thesis --only sweep=rts-cts --seeds 3
part thesis-ns-2 thesis --only sweep=ns-2 --seeds 5
part thesis-flood-memory thesis --only sweep=flood-memory --seeds 3
part ns-2 ns-2
part hamidian-load hamidian --seeds 3 --only sweep=load \
    --only source-rate=5kbps,20kbps,40kbps,100kbps
part hamidian-interval hamidian --seeds 3 --only sweep=interval --only source-rate=40kbps,100kbps \
    --only 'routing=proactive 1 s,proactive'
part el-moshrify-interval el-moshrify --only sweep=interval --only speed=1 \
    --only AdvertisementInterval=2s,10s,60s
part el-moshrify-speed el-moshrify --only sweep=speed --only speed=0.5,5,20
part el-moshrify-gateways el-moshrify --only sweep=gateways --only AdvertisementInterval=2s,5s
part el-moshrify-load el-moshrify --only sweep=load --only source-rate=5,20
part le-trung le-trung
part plain-aodv plain-aodv
part path-metrics path-metrics
part adaptive adaptive
part ablation ablation
part matrix matrix
part downloads downloads
part recovery recovery
part highway highway --seeds 5 --only sweep=load --only source-rate=10
part drones drones --seeds 5 --only sweep=load --only source-rate=400kbps
part highway-without-nat highway --seeds 5 --only 'sweep=without NAT'
part drones-without-nat drones --seeds 5 --only 'sweep=without NAT'
part campus campus --seeds 5 --only sweep=load --only sources=20

((found >= $#)) || die "one of '$*' is no part; the folders in results/ name them"
