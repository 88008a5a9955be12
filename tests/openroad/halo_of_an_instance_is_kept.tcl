source [file dirname [info script]]/checks.tcl

read_lef $here/timed.lef
read_def $here/timed.def
set macro [[ord::get_db_block] findInst west]

# What the manual gives in place of set_macro_halo.
odb::dbBox_create $macro 3000 4000 3000 4000
pef::place_macros -halo 1
lassign [corners [$macro getBBox]] left bottom right top
set above [list [expr { $left - 3000 }] $top [expr { $right + 3000 }] [expr { $top + 4000 }]]
assert {$above in [blockages]} "the macro has its own halo"
puts PASSED
