source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set env(MACRO_PLACE_HALO) "1 1.5"
source $example/flow_hook.tcl
assert_example_placed 1000 1500

set before [placement]
rtl_macro_placer
assert {[placement] eq $before} "the flow's own placer moves nothing"
puts PASSED
