source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set block [ord::get_db_block]
pef::place_macros -halo 2

# One macro gives way to another of its master, on its nets.
set old [lindex [macros] 0]
set fresh [odb::dbInst_create $block [$old getMaster] fresh]
foreach pin [$old getITerms] {
    if {[$pin getNet] ne "NULL"} {
        [$fresh findITerm [[$pin getMTerm] getName]] connect [$pin getNet]
    }
}
odb::dbInst_destroy $old
set kept [lsearch -all -inline -not -index 0 [placement] fresh]

set said {}
set statistics [pef::place_macros -halo 2 -flow incremental -log {lappend ::said}]
assert {[lsearch -all -inline -not -index 0 [placement] fresh] eq $kept} "the others stay"
assert {[dict get $statistics moved_modules] == 0 && "placed 'fresh'" in $said} "it says what it did"
assert_example_placed 2000

# A blockage of the user's whose macro is gone would crash OpenROAD's writer.
odb::dbBlockage_create $block 20000 20000 21000 21000 $fresh
odb::dbInst_destroy $fresh
assert {[catch { pef::place_macros } message] && [string match *deleted* $message]} "it is refused"
puts PASSED
