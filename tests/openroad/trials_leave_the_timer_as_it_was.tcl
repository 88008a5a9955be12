source [file dirname [info script]]/checks.tcl

read_lef $here/timed.lef
read_liberty $here/timed.lib
read_def $here/timed.def
create_clock -name clock -period 1 clock
set_wire_rc -resistance 0.1 -capacitance 1
set before [sta::worst_slack -max]

set result [pef::place_macros -halo 2 -trials 2]
foreach trial [dict get $result trials] {
    assert {[dict get $trial slack] < $before} "the trial's wires have a delay"
}
assert {[sta::worst_slack -max] == $before} "no wire of a trial is left"
puts PASSED
