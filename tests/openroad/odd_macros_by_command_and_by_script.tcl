source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_lef $here/odd.lef
read_def $here/odd.def
set block [ord::get_db_block]
set fixed [$block findInst fixed]
set movable [lsearch -all -inline -not -exact [macros] $fixed]
set fixed_box [corners [$fixed getBBox]]

set plan [pef::create]
$plan read_lef $example/chip.lef
$plan read_lef $here/odd.lef
$plan read_design $here/odd.def
$plan run
close [file tempfile script]
$plan write $script -format openroad
source $script
file delete $script
set by_script [lmap macro $movable { list [$macro getOrient] [corners [$macro getBBox]] }]

foreach macro $movable {
    $macro setPlacementStatus NONE
    $macro setLocation 0 0
}
pef::place_macros
assert {[lmap macro $movable { list [$macro getOrient] [corners [$macro getBBox]] }] eq $by_script} \
    "the command and the script agree"
assert {[corners [$fixed getBBox]] eq $fixed_box} "the fixed macro stays"
foreach macro $movable {
    set at [dict get [$plan module [$macro getName]] placement]
    assert {[$macro getLocation] eq [lmap axis {x y} { expr { round(1000 * [dict get $at $axis]) } }]} \
        "[$macro getName] is where pef put it"
    assert_pins_on_tracks $macro
}
assert_apart_in_core [lmap macro $movable { corners [$macro getBBox] }]

set macro [[lindex [$block getBlockages] 0] getInstance]
set ring [lmap side {0 1 2 3} outermost {min min max max} {
    tcl::mathfunc::$outermost {*}[lmap strip [blockages] { lindex $strip $side }]
}]
set margins [lmap inner [corners [$macro getBBox]] outer $ring {
    expr { abs($outer - $inner) }
}]
set mirrored {R0 {100 200 300 400} MY {300 200 100 400} MX {100 400 300 200} R180 {300 400 100 200}}
assert {$margins eq [dict get $mirrored [$macro getOrient]]} "the halo is mirrored with its macro"
puts PASSED
