source [file dirname [info script]]/checks.tcl

# Stand-ins for the procedures of SiliconCompiler that the hook calls.
set settings {macro_place_halo {1 1.5} mpl_makeblockages false mpl_fence {0 0 135 142}}
proc sc_cfg_tool_task_get {var name} { dict get $::settings $name }
proc sc_global_placement_density {flag} { return 0.7 }
proc sc_design_has_unplaced_macros {} { expr { 0 in [lmap macro [macros] { $macro isFixed }] } }

read_lef $example/chip.lef
read_def $example/chip.def
set hook [lindex $env(TCLLIBPATH) 0]/pef/siliconcompiler_hook.tcl
source $hook
assert {![sc_design_has_unplaced_macros]} "the task's own placer has nothing to do"
assert {[blockages] eq {}} "the task asks for no blockages"
foreach macro [macros] {
    assert {[[$macro getBBox] xMax] <= 135000} "[$macro getName] is in the fence"
    $macro setPlacementStatus PLACED
}

dict set settings mpl_makeblockages true
dict set settings mpl_fence {}
source $hook
assert_example_placed 1000 1500
puts PASSED
