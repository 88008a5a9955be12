# The macro placement of a checkout of OpenROAD-flow-scripts, with its own handling of variables.
source [file dirname [info script]]/../checks.tcl

close [file tempfile scratch]
array set env [list OBJECTS_DIR $scratch.d REPORTS_DIR $scratch.d]
file mkdir $scratch.d
set defaults [exec python3 $env(SCRIPTS_DIR)/defaults.py]
foreach {line name value} [regexp -all -inline -line {(\w+)\?=(.*)} $defaults] {
    set env($name) [string map {__SPACE__ " "} $value]
}
array set env {MACRO_PLACE_HALO "1 1.5" PLACE_DENSITY 0.7 PEF_FLAGS "-seed 2"}

source $env(SCRIPTS_DIR)/util.tcl
erase_non_stage_variables floorplan
assert {[info exists env(PEF_FLAGS)]} "the flow keeps PEF_FLAGS"
read_lef $example/chip.lef
read_def $example/chip.def
source $env(SCRIPTS_DIR)/macro_place_util.tcl
file delete -force $scratch $scratch.d
assert_example_placed 1000 1500

set channel [open $env(MACRO_PLACEMENT_TCL)]
set hook [read $channel]
close $channel
foreach name [exec $env(SCRIPTS_DIR)/non_stage_variables.py floorplan] {
    assert {![regexp "\\m$name\\M" $hook]} "the hook does not count on $name, which the flow erases"
}
puts PASSED
