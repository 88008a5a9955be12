source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set block [ord::get_db_block]
set before [design_text]
assert {[catch { pef::plan_blocks -instances nothing } message]} "an unknown instance is refused"
assert {[string match *nothing* $message] && [design_text] eq $before} "and the database is as it was"

set regions [dict get [pef::plan_blocks -depth 1 -utilization 0.5 -halo 1] regions]
assert {[dict size $regions] == 6} "each tile is a block"
pef::place_macros -halo 1
cut_rows -halo_width_x 1 -halo_width_y 1
global_placement -density 0.8
detailed_placement
check_placement
foreach instance [$block getInsts] {
    set tile [lindex [split [$instance getName] /] 0]
    lassign [lmap length [dict get $regions $tile] { expr { round(1000 * $length) } }] x0 y0 x1 y1
    lassign [corners [$instance getBBox]] left bottom right top
    assert {$left >= $x0 && $bottom >= $y0 && $right <= $x1 && $top <= $y1} \
        "[$instance getName] is in its region"
}
puts PASSED
