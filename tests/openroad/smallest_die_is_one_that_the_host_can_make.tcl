source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
unplace_ports
set block [ord::get_db_block]
set before [design_text]
set old [$block getCoreArea]
set old_area [expr { [$old dx] * [$old dy] }]

set result [pef::place_macros -halo 2 -smallest_outline true]
assert {[design_text] eq $before} "the database is as it was"
set site [[[lindex [$block getRows] 0] getSite] getName]
initialize_floorplan -die_area [dict get $result die_area] -core_area [dict get $result core_area] -site $site
set core [$block getCoreArea]
assert {[corners $core] eq [lmap at [dict get $result core_area] { expr { round(1000 * $at) } }]} \
    "the core is in whole rows and sites"
assert {[$core dx] * [$core dy] < $old_area} "it is smaller"
puts PASSED
