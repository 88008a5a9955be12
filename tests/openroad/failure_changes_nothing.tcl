source [file dirname [info script]]/checks.tcl

proc refused {code pattern args} {
    assert {[catch { pef::place_macros {*}$args } message options]} "$args is refused"
    assert {[dict get $options -errorcode] eq $code && [string match $pattern $message]} $message
}

refused {PEF WRONG_ORDER} "*with a design loaded"
read_lef $example/chip.lef
read_def $example/chip.def
set before [list [placement] [blockages]]
refused {PEF INFEASIBLE} "the macros need * with their halos*" -halo 20
refused {PEF INVALID_ARGUMENT} "*'halo' cannot be '-1'*" -halo -1
refused {PEF CANCELLED} "*cancelled" -progress {apply {{progress} {return -code break}}}
refused {PEF IO} "*plan.svg*" -svg $here/missing/plan.svg
assert {[list [placement] [blockages]] eq $before} "the database is as it was"
assert {[info commands ::pef::floorplan*] eq ""} "no design is left behind"
puts PASSED
