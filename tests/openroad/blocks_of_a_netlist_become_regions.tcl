source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set block [ord::get_db_block]
set before [design_text]
assert {[catch { pef::plan_blocks -instances nothing } message]} "an unknown instance is refused"
assert {[string match *nothing* $message] && [design_text] eq $before} "and the database is as it was"

set own [odb::dbGroup_create $block own]
$own addInst [lindex [$block getInsts] 0]
assert {[catch { pef::plan_blocks -utilization 0.5 } message] && [string match *'own'* $message]} \
    "the user's group keeps its cells"
odb::dbGroup_destroy $own
assert {[design_text] eq $before} "and nothing else has changed"

pef::plan_blocks -depth 1 -utilization 0.6
set regions [dict get [pef::plan_blocks -depth 1 -utilization 0.5 -halo 1] regions]
assert {[dict size $regions] == 6} "each tile is a block"
assert {[llength [$block getGroups]] == 6 && [llength [$block getPowerDomains]] == 6} "the first plan is gone"
pef::place_macros -halo 1
cut_rows -halo_width_x 1 -halo_width_y 1
global_placement -density 0.8
[$block findInst {tile\[0\]/g0}] setLocation 0 0
assert {[pef::keep_to_regions] > 0 && [pef::keep_to_regions] == 0} "stray cells come back, once"
detailed_placement
check_placement
foreach instance [$block getInsts] {
    set tile [lindex [split [$instance getName] /] 0]
    lassign [lmap length [dict get $regions $tile] { expr { round(1000 * $length) } }] x0 y0 x1 y1
    lassign [corners [$instance getBBox]] left bottom right top
    assert {$left >= $x0 && $bottom >= $y0 && $right <= $x1 && $top <= $y1} \
        "[$instance getName] is in its region"
}

set planned [design_text]
if {[catch { pef::plan_blocks -instances {{tile[0]}} -utilization 0.6 } message]} {
    assert {[string match "*load the design again" $message] && [design_text] eq $planned} $message
} else {
    assert {[llength [$block getPowerDomains]] == 1} "no domain is left without a block"
}
puts PASSED
