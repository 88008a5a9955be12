source [file dirname [info script]]/checks.tcl

source $example/place_macros.tcl
assert_example_placed 2000
check_placement

# A macro that is unlocked is placed again, and its old blockage goes.
[lindex [macros] 0] setPlacementStatus PLACED
pef::place_macros -halo 2 -seed 5
assert_example_placed 2000
puts PASSED
