source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
proc remember {call operation} { set ::flags [dict create {*}[lrange $call 1 end]] }
trace add execution pef::place_macros enter remember
trace add execution pef::openroad::log enter {apply {{call operation} { lappend ::said [lindex $call 2] }}}

# The flow gives each side of the fence a default of 0.
array set env {
    MACRO_PLACE_HALO "3 3" MACRO_ROWS_HALO_X 1 NUM_CORES 64 PEF_FLAGS "-halo {1 1.5} -effort low"
    RTLMP_FENCE_LX 0.0 RTLMP_FENCE_LY 0.0 RTLMP_FENCE_UX 0.0 RTLMP_FENCE_UY 0.0
    RTLMP_ARGS "-halo_width 9"
}
source $example/flow_hook.tcl
assert_example_placed 1000 1500
assert {[dict get $flags -row_cut] == 1 && [dict get $flags -threads] == 8} "the flow's variables count"
assert {[dict get $flags -effort] eq "low"} "PEF_FLAGS adds flags"
assert {![dict exists $flags -fence]} "a fence without area is none"
assert {[lsearch $said "RTLMP_ARGS is left out*"] >= 0} "a warning names what does not count"

# The halos follow the host's own placer, which has this flag once it keeps them only on the sides with pins.
foreach {usage arguments sides} {{} {} all -use_full_halo {} pins -use_full_halo -use_full_halo all} {
    set ::sta::cmd_args(rtl_macro_placer) $usage
    set env(RTLMP_ARGS) $arguments
    source $example/flow_hook.tcl
    set taken [dict get [dict merge {-halo_sides all} $flags] -halo_sides]
    assert {$taken eq $sides} "halos are on $sides sides"
}
puts PASSED
