source [file dirname [info script]]/checks.tcl

set camera [file normalize $example/../camera]
close [file tempfile stem]
set plan [pef::create -outline 600x480 -wires_per_micron 3 -effort low]
$plan read_lef $camera/tech.lef
$plan read_design $camera/blocks.csv
$plan read_connections $camera/buses.csv
$plan read_constraints $camera/camera.constraints
$plan keep_to_technology
set length [dict get [$plan run] routed_wirelength]
foreach extension {lef def guide} {
    $plan write $stem.$extension
}

read_lef $camera/tech.lef
read_lef $stem.lef
read_def $stem.def
set block [ord::get_db_block]
foreach macro [macros] {
    set at [dict get [$plan positions] [$macro getName]]
    set corner [lmap key {x y} { expr { round(1000 * [dict get $at $key]) } }]
    assert {[$macro getLocation] eq $corner} "[$macro getName] is where pef has it"
    foreach pin [$macro getITerms] {
        lassign [$pin getAvgXY] _ x y
        assert {$x % 200 == 100 || $y % 200 == 100} "[$macro getName] has its pins on tracks"
    }
}
# Another block may stand in the notch of the polygon.
assert_apart_in_core [lmap macro [macros] {
    expr { [$macro getName] eq "adc" ? [continue] : [corners [$macro getBBox]] }
}]
assert {[llength [macros]] == 14 && [llength [$block getNets]] >= 1094} "each wire is a net"

# This fails on any overflow.
set_routing_layers -signal m2-m5
global_route
read_guides $stem.guide
assert {[llength [glob ${stem}_blocks/*.def]] == 7} "each soft master has a floorplan"
file delete -force {*}[glob $stem*]
puts PASSED
