source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
pef::place_macros -halo 2 -constraints {
    edge left bottom: tile[0]/ram
    align top: tile[1]* tile[2]*
}
set block [ord::get_db_block]
assert_example_placed 2000 2000 [$block findInst {tile\[0\]/ram}]
lassign [lmap k {0 1 2} { [$block findInst "tile\\\[$k\\\]/ram"] getBBox }] first second third
set core [$block getCoreArea]
assert {[$first xMin] == [$core xMin] + 2000 && [$first yMin] == [$core yMin] + 2000} "it is in the corner"
assert {[$second yMax] == [$third yMax]} "they share their top"
puts PASSED
