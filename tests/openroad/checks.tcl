# What the scenarios beside this file ask of OpenROAD's database.

package require pef

set here [file dirname [file normalize [info script]]]
set example [file normalize $here/../../examples/openroad]

proc assert {condition what} {
    if {![uplevel 1 [list expr $condition]]} {
        error "failed: $what"
    }
}

proc corners {box} {
    list [$box xMin] [$box yMin] [$box xMax] [$box yMax]
}

proc macros {} {
    lmap instance [[ord::get_db_block] getInsts] {
        if {[[$instance getMaster] isCore]} {
            continue
        }
        set instance
    }
}

proc placement {} {
    lmap macro [macros] {
        list [$macro getName] [$macro getPlacementStatus] [$macro getOrient] [corners [$macro getBBox]]
    }
}

proc blockages {} {
    lmap blockage [[ord::get_db_block] getBlockages] { corners [$blockage getBBox] }
}

# Tracks of both designs lie at 100 + 200 k.
proc assert_pins_on_tracks {macro} {
    foreach pin [$macro getITerms] {
        if {[[$pin getMTerm] getSigType] in {POWER GROUND}} {
            continue
        }
        assert {[lindex [$pin getAvgXY] 2] % 200 == 100} "[$macro getName] has its pins on tracks"
    }
}

proc assert_apart_in_core {boxes} {
    lassign [corners [[ord::get_db_block] getCoreArea]] x0 y0 x1 y1
    while {[llength $boxes]} {
        set boxes [lassign $boxes box]
        lassign $box left bottom right top
        assert {$left >= $x0 && $bottom >= $y0 && $right <= $x1 && $top <= $y1} "$box is in the core"
        foreach other $boxes {
            lassign $other l b r t
            assert {$l >= $right || $r <= $left || $b >= $top || $t <= $bottom} "$box is clear of $other"
        }
    }
}

# The example's six macros are locked, legal and on tracks, each in a ring of soft blockages `x` and `y` units
# wide. A macro that is `cornered` has no choice of track.
proc assert_example_placed {x {y ""} {cornered ""}} {
    set strips {}
    set halos [lmap macro [macros] {
        assert {[$macro getPlacementStatus] eq "LOCKED"} "[$macro getName] is locked"
        if {$macro ne $cornered} {
            assert_pins_on_tracks $macro
        }
        lassign [corners [$macro getBBox]] l b r t
        set halo [lmap edge [corners [$macro getBBox]] margin [list $x $y $x $y] outward {-1 -1 1 1} {
            expr { $edge + $outward * ($margin eq "" ? $x : $margin) }
        }]
        lassign $halo west south east north
        lappend strips "$west $south $east $b" "$west $t $east $north" "$west $b $l $t" "$r $b $east $t"
        set halo
    }]
    assert {[llength $halos] == 6 && [lsort $strips] eq [lsort [blockages]]} "each macro has its blockages"
    foreach blockage [[ord::get_db_block] getBlockages] {
        assert {[$blockage isSoft]} "the blockages are soft"
    }
    assert_apart_in_core $halos
}

proc unplace_ports {} {
    foreach port [[ord::get_db_block] getBTerms] {
        foreach pin [$port getBPins] {
            odb::dbBPin_destroy $pin
        }
    }
}

# The loaded design as DEF.
proc design_text {} {
    close [file tempfile path]
    write_def $path
    set channel [open $path]
    try {
        read $channel
    } finally {
        close $channel
        file delete $path
    }
}
