# Makes the blocks of a plan regions of OpenROAD's database.

namespace eval ::pef::openroad {}

# `regions` has {left bottom right top} for each instance of the hierarchy, and `macros` {x y orientation} for
# each macro that is a block by itself; all in microns. Regions of those names are replaced.
proc ::pef::openroad::make_regions {block regions macros} {
    set units [$block getDbUnitsPerMicron]
    dict for {name _place} $macros {
        if {[$block findInst $name] eq "NULL"} {
            throw {PEF NOT_FOUND} "the design has no instance '$name'"
        }
    }
    set members [region_members $block [dict keys $regions] $macros]
    dict for {name corners} $regions {
        remove_region $block $name
        set region [::odb::dbRegion_create $block $name]
        $region setRegionType EXCLUSIVE
        ::odb::dbBox_create $region {*}[lmap length $corners { expr { round($length * $units) } }]
        set group [::odb::dbGroup_create $region $name]
        foreach instance [dict get $members $name] {
            $group addInst $instance
        }
    }
    dict for {name place} $macros {
        lassign $place x y orientation
        set instance [$block findInst $name]
        $instance setPlacementStatus PLACED
        $instance setOrient $orientation
        $instance setLocation [expr { round($x * $units) }] [expr { round($y * $units) }]
        $instance setPlacementStatus LOCKED
    }
}

proc ::pef::openroad::remove_region {block name} {
    if {[$block findGroup $name] ne "NULL"} {
        ::odb::dbGroup_destroy [$block findGroup $name]
    }
    if {[$block findRegion $name] ne "NULL"} {
        ::odb::dbRegion_destroy [$block findRegion $name]
    }
}

# Each instance that can move is in the deepest of `names` that its own name starts with.
proc ::pef::openroad::region_members {block names macros} {
    set members {}
    foreach name $names {
        dict set members $name {}
    }
    foreach instance [$block getInsts] {
        set path [$instance getName]
        if {[$instance isFixed] || [dict exists $macros $path]} {
            continue
        }
        # Netlists that were flattened have dots in place of the divider, or escape it.
        set divider [expr { [string first / $path] >= 0 ? "/" : "." }]
        while {[set end [string last $divider $path]] > 0} {
            set path [string trimright [string range $path 0 $end-1] \\]
            if {[dict exists $members $path]} {
                dict lappend members $path $instance
                break
            }
        }
    }
    return $members
}
