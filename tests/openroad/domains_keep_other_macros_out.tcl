source [file dirname [info script]]/checks.tcl

read_lef $here/timed.lef
read_def $here/timed.def
set block [ord::get_db_block]
set west [$block findInst west]
set east [$block findInst east]

# Each domain lies where the ports draw a macro that is not in it. One of them has no members.
create_voltage_domain left -area {0 0 50 30}
create_voltage_domain right -area {150 0 200 30}
[$block findGroup right] setType POWER_DOMAIN
[$block findGroup left] addInst $east

pef::place_macros
assert {[[$east getBBox] xMax] <= 50000} "a member is in its domain"
assert {[[$west getBBox] xMin] >= 50000} "another macro is not"

[$block findGroup left] removeInst $east
foreach macro [macros] {
    $macro setPlacementStatus PLACED
}
pef::place_macros
assert {[[$west getBBox] xMin] >= 50000 && [[$east getBBox] xMax] <= 150000} "empty domains are closed too"
foreach region [$block getRegions] {
    assert {[$region getRegionType] eq "INCLUSIVE"} "[$region getName] keeps its type"
}
puts PASSED
