source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def

close [file tempfile script]
set command [file join [lindex $::env(TCLLIBPATH) 0] .. .. bin pef]
exec $command place $example/chip.def --lef $example/chip.lef --halo 2 --halo-sides pins --quiet \
    --format openroad --output $script
source $script
file delete $script
set by_script [list [placement] [lsort [blockages]]]
assert {![namespace exists ::pef_script]} "the script leaves nothing of its own"

foreach macro [macros] {
    $macro setPlacementStatus PLACED
}
pef::place_macros -halo 2 -halo_sides pins
assert {[list [placement] [lsort [blockages]]] eq $by_script} "macros and halos are the same"
puts PASSED
