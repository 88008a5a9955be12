source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def

set unplaced [pef::check_macros]
assert {[llength [dict get $unplaced violations]] == 6} "macros without a position are violations"

set placed [pef::place_macros -halo 2]
set before [design_text]
set checked [pef::check_macros -halo 2]
assert {[dict get $checked violations] eq {}} "pef's own placement is legal"
foreach name {density_needed cut_off} {
    assert {abs([dict get $checked $name] - [dict get $placed $name]) < 1e-9} "$name is that of the run"
}
assert {[design_text] eq $before} "the design is as it was"

lassign [macros] first second
$first setPlacementStatus PLACED
$first setLocation {*}[$second getLocation]
$first setPlacementStatus FIRM
set before [design_text]
set kinds [lmap violation [dict get [pef::check_macros -halo 2] violations] { dict get $violation kind }]
assert {"overlap" in $kinds} "fixed macros that overlap are found"
assert {[design_text] eq $before} "the design is as it was after violations too"
puts PASSED
