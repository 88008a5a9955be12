source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
unplace_ports
set block [ord::get_db_block]

# All but the macros and the blockages.
proc rest {} {
    regsub -all -line {^.*(SRAM_|PLACEMENT|BLOCKAGES).*\n} [design_text] {}
}
set before [rest]
set result [pef::place_macros -halo 2 -trials 3]
assert {[rest] eq $before} "cells and ports are as they were"
assert_example_placed 2000
set costs [lmap trial [dict get $result trials] {
    expr { [dict get $trial wires] * [dict get $trial congestion] * (1 + [dict get $trial cut_off]) }
}]
assert {[llength [lsort -unique $costs]] == 3} "three placements were measured"
set chosen [expr { int([dict get $result candidate]) }]
assert {[lindex $costs $chosen] == [tcl::mathfunc::min {*}$costs]} "the best is chosen"

set by_trials [placement]
foreach macro [macros] {
    $macro setPlacementStatus PLACED
}
pef::place_macros -halo 2 -candidates 3 -candidate $chosen
assert {[placement] eq $by_trials} "it is that candidate which stands"

# The second trial is stopped.
foreach macro [macros] {
    $macro setPlacementStatus PLACED
}
set before [list [rest] [placement] [lsort [blockages]]]
proc stop {level message} {
    if {$message eq "trying candidate 1"} {
        error stopped
    }
}
assert {[catch { pef::place_macros -halo 1 -seed 2 -trials 3 -log stop } message]} "the error comes out"
assert {$message eq "stopped" && [list [rest] [placement] [lsort [blockages]]] eq $before} "all is as it was"
puts PASSED
