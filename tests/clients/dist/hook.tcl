# In OpenROAD, the installed hook finds its package by itself.
set root [file dirname [file normalize [info script]]]/../../..
read_lef $root/examples/openroad/chip.lef
read_def $root/examples/openroad/chip.def
set env(MACRO_PLACE_HALO) "1 1.5"
source [exec pef where orfs]

set locked [lmap instance [[ord::get_db_block] getInsts] {
    expr { [$instance isBlock] && [$instance getPlacementStatus] eq "LOCKED" ? $instance : [continue] }
}]
puts "[llength $locked] macros are locked"
