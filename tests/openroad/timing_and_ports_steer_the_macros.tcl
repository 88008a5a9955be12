source [file dirname [info script]]/checks.tcl

read_lef $here/timed.lef
read_liberty $here/timed.lib
read_def $here/timed.def
set block [ord::get_db_block]

# The left edge of each macro in microns, after a run.
proc place {args} {
    foreach macro [macros] {
        $macro setPlacementStatus NONE
    }
    pef::place_macros -halo 2 {*}$args
    join [lmap macro [macros] { list [$macro getName] [expr { [lindex [$macro getLocation] 0] / 1000. }] }]
}

# Two heavy nets tie each macro to ports at its own end of the core, and two light ones join the macros.
set at [place]
assert {[dict get $at east] - [dict get $at west] > 100} "the ports draw the macros apart"

create_clock -name clock -period 1 clock
set at [place -timing 8]
assert {abs([dict get $at east] - [dict get $at west]) < 30} "the critical path draws them together"
set at [place -timing 0]
assert {[dict get $at east] - [dict get $at west] > 100} "-timing 0 leaves the timer alone"

# Ports without a position follow their constraints, and stay without one.
unplace_ports
set_io_pin_constraint -region right:* -pin_names {w0 w1}
set_io_pin_constraint -region left:* -pin_names {e0 e1}
set at [place -timing 0]
assert {[dict get $at west] - [dict get $at east] > 100} "the macros follow the ports' constraints"
foreach port [$block getBTerms] {
    assert {![llength [$port getBPins]]} "[$port getName] is still not placed"
}
puts PASSED
