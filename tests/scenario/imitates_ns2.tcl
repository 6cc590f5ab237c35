# Runs still nodes on ns-2 with its defaults, and prints the packets that each flow delivers.
#
#   ns imitates_ns2.tcl SEED SECONDS RATE "X,Y X,Y ..." "FROM-TO FROM-TO ..."
#
# Each flow sends RATE packets a second to a neighbour, without routing, after a first one that
# sets off ARP. Its frames are as long as those of 512 bytes of UDP in ns-3.
lassign $argv seed seconds rate places flows
ns-random $seed
set ns [new Simulator]
$ns trace-all [open /dev/null w]
set ground [new Topography]
$ground load_flatgrid 2000 2000
create-god [llength $places]
$ns node-config -adhocRouting DumbAgent -llType LL -macType Mac/802_11 \
    -ifqType Queue/DropTail/PriQueue -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $ground \
    -agentTrace OFF -routerTrace OFF -macTrace OFF

set nodes [lmap place $places {
    lassign [split $place ,] x y
    set node [$ns node]
    $node set X_ [expr {$x + 1}]
    $node set Y_ [expr {$y + 1}]
    $node set Z_ 0
    set node
}]

set first 0
set sinks [lmap flow $flows {
    lassign [split $flow -] from to
    set udp [new Agent/UDP]
    set sink [new Agent/LossMonitor]
    $ns attach-agent [lindex $nodes $from] $udp
    $ns attach-agent [lindex $nodes $to] $sink
    $ns connect $udp $sink
    set source [new Application/Traffic/CBR]
    $source set packetSize_ 542
    $source set interval_ [expr {1.0 / $rate}]
    $source attach-agent $udp
    set first [expr {$first + 0.1}]
    $ns at $first "$udp send 542"
    $ns at 0.9 "$sink set npkts_ 0"
    $ns at [expr {1 + $first / 100}] "$source start"
    set sink
}]

proc finish {} {
    puts "delivered [lmap sink $::sinks {$sink set npkts_}]"
    exit
}
$ns at [expr {1 + $seconds}] finish
$ns run
