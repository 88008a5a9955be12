source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set block [ord::get_db_block]
set macro [lindex [macros] 0]
$macro setOrient MY
$macro setLocation 40000 50000
$macro setPlacementStatus PLACED

# A box that is given from the macro's origin, where the macro is now.
proc on_macro {corners} {
    set flips [dict get {R0 {1 1} MY {-1 1} MX {1 -1} R180 {-1 -1}} [$::macro getOrient]]
    set origin [$::macro getOrigin]
    lassign [lmap at $corners flip [concat $flips $flips] start [concat $origin $origin] {
        expr { $start + $flip * $at }
    }] x0 y0 x1 y1
    list [expr { min($x0, $x1) }] [expr { min($y0, $y1) }] [expr { max($x0, $x1) }] [expr { max($y0, $y1) }]
}

# The soft one has the shape of one side of a halo.
set soft [list -5000 0 0 [[$macro getMaster] getHeight]]
set partial {1000 -1500 9000 0}
set hard {2000 3000 4000 -500}
set routing {1000 2000 7000 5000}
set layer [[ord::get_db_tech] findLayer m4]
[odb::dbBlockage_create $block {*}[on_macro $soft] $macro] setSoft
[odb::dbBlockage_create $block {*}[on_macro $partial] $macro] setMaxDensity 40
[odb::dbBlockage_create $block {*}[on_macro $hard] $macro] setPushedDown
set obstruction [odb::dbObstruction_create $block $layer {*}[on_macro $routing] $macro]
$obstruction setMinSpacing 300
$obstruction setExceptPGNetsObstruction
odb::dbObstruction_create $block $layer 0 0 1000 1000

# The design's blockages have moved with the macro, and there are `halos` more.
proc assert_carried {halos} {
    set kinds [lmap blockage [[ord::get_db_block] getBlockages] {
        list [corners [$blockage getBBox]] \
            {*}[lmap fact {isSoft getMaxDensity isPushedDown} { $blockage $fact }]
    }]
    foreach name {soft partial hard} facts {{1 0.0 0} {0 40.0 0} {0 0.0 1}} {
        assert {[list [on_macro [set ::$name]] {*}$facts] in $kinds} "the $name blockage has moved"
    }
    assert {[llength $kinds] == 3 + $halos} "there are $halos blockages of halos"
    set found [lmap obstruction [[ord::get_db_block] getObstructions] {
        list [corners [$obstruction getBBox]] [[$obstruction getBBox] getTechLayer] \
            [$obstruction getInstance] [$obstruction getMinSpacing] [$obstruction isExceptPGNetsObstruction]
    }]
    set expected [list \
        [list [on_macro $::routing] $::layer $::macro 300 1] [list {0 0 1000 1000} $::layer NULL 0 0]]
    assert {[lsort $found] eq [lsort $expected]} "the macro's routing blockage has moved, and no other"
}

proc place_again {args} {
    foreach macro [macros] {
        $macro setPlacementStatus PLACED
    }
    pef::place_macros -effort low {*}$args
}

place_again -halo 2
assert {[$macro getLocation] ne {40000 50000}} "the macro has moved"
assert_carried 24
place_again -halo 1 -seed 2 -halo_blockages hard
assert_carried 24
place_again -halo 1 -halo_blockages none
assert_carried 0

# A new blockage of the user's takes the place of a halo's in the database, and is still the user's.
place_again -halo 1
foreach blockage [$block getBlockages] {
    if {[corners [$blockage getBBox]] ni [lmap box [list $partial $hard] { on_macro $box }]} {
        odb::dbBlockage_destroy $blockage
    }
}
[odb::dbBlockage_create $block {*}[on_macro $soft] $macro] setSoft
place_again -halo 1 -seed 3
assert_carried 24
puts PASSED
