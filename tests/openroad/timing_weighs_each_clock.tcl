source [file dirname [info script]]/checks.tcl

read_lef $here/timed.lef
read_liberty $here/timed.lib
read_verilog $here/clocked.v
link_design clocked
initialize_floorplan -site unit -die_area {0 0 60 60} -core_area {1 1 59 59}
make_tracks

proc watch_plan {call operation} {
    trace add execution [lindex $call 1] enter note_path
}
proc note_path {call operation} {
    if {[lindex $call 1] eq "add_timing_path"} {
        dict set ::paths [lsort -unique [lindex $call 2]] [format %.2f [lindex $call 3]]
    }
}
trace add execution pef::openroad::add_timing enter watch_plan

# A run gives the library these paths, each as its instances and its weight.
proc assert_paths {what args} {
    set ::paths {}
    foreach macro [macros] {
        $macro setPlacementStatus NONE
    }
    pef::place_macros -effort low
    assert {[lsort -stride 2 $::paths] eq [lsort -stride 2 $args]} "$what, but the paths are $::paths"
}

set fast_pair [list {unit\[1\]/bank\/1} {unit\[1\]/bank\[0\]}]
set slow_pair [list {test\/first} {test\/last\[2\]}]

# Each pair needs 1.1 ns.
create_clock -name fast -period 0.8 fast
create_clock -name slow -period 100 slow
assert_paths "a clock with time to spare has no weight" $fast_pair 1.00

set_output_delay 99.5 -clock slow r
assert_paths "a worse slack of a slow clock hides nothing" $fast_pair 1.00 [lrange $slow_pair 1 1] 1.00

unset_output_delay -clock slow r
create_clock -name slow -period 1.25 slow
assert_paths "a clock with 12% to spare has some weight" $fast_pair 1.00 $slow_pair 0.60

create_clock -name fast -period 100 fast
assert_paths "the tightest clock has full weight" $slow_pair 1.00

set_max_delay 0.5 -to q
assert_paths "a path needs no clock at its end" [lrange $fast_pair 0 0] 1.00 $slow_pair 0.60
puts PASSED
