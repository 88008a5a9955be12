# Makes the blocks of a plan regions of OpenROAD's database.

namespace eval ::pef::openroad {
    # The property of the groups that pef has made.
    variable group_mark pef_block
}

# `regions` has {left bottom right top} for each instance of the hierarchy, and `macros` {x y orientation} for
# each macro that is a block by itself; all in microns. The regions of an earlier plan go.
proc ::pef::openroad::make_regions {block regions macros has_domains} {
    variable group_mark
    set units [$block getDbUnitsPerMicron]
    dict for {name _place} $macros {
        if {[$block findInst $name] eq "NULL"} {
            throw {PEF NOT_FOUND} "the design has no instance '$name'"
        }
    }
    set members [region_members $block [dict keys $regions] $macros]
    check_unclaimed $block $members
    remove_domains_after $block [expr { $has_domains ? [dict size $regions] : 0 }]
    foreach group [$block getGroups] {
        if {[is_own_group $group]} {
            remove_region $block [$group getName]
        }
    }
    dict for {name corners} $regions {
        set region [::odb::dbRegion_create $block $name]
        $region setRegionType EXCLUSIVE
        ::odb::dbBox_create $region {*}[lmap length $corners { expr { round($length * $units) } }]
        set group [::odb::dbGroup_create $region $name]
        foreach instance [dict get $members $name] {
            $group addInst $instance
        }
        ::odb::dbStringProperty_create $group $group_mark $name
        # The global placer of 2025 leaves the cells of a group without a power domain in a heap.
        if {$has_domains} {
            [domain $block [incr count]] setGroup $group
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

# Domains have numbers from 1, so that a later plan can use them again.
proc ::pef::openroad::domain {block number} {
    set domain [$block findPowerDomain pef_block$number]
    expr { $domain eq "NULL" ? [::odb::dbPowerDomain_create $block pef_block$number] : $domain }
}

# Some builds cannot destroy a domain, and one without cells makes their placer diverge.
proc ::pef::openroad::remove_domains_after {block number} {
    while {[$block findPowerDomain pef_block[incr number]] ne "NULL"} {
        ::odb::dbPowerDomain_destroy [domain $block $number]
        if {[$block findPowerDomain pef_block$number] ne "NULL"} {
            throw {PEF HOST} "this OpenROAD cannot remove the power domains of a plan with more blocks:\
                load the design again"
        }
    }
}

proc ::pef::openroad::is_own_group {group} {
    variable group_mark
    expr { $group ne "NULL" && [::odb::dbStringProperty_find $group $group_mark] ne "NULL" }
}

proc ::pef::openroad::remove_region {block name} {
    ::odb::dbProperty_destroyProperties [$block findGroup $name]
    ::odb::dbGroup_destroy [$block findGroup $name]
    if {[$block findRegion $name] ne "NULL"} {
        ::odb::dbRegion_destroy [$block findRegion $name]
    }
}

# The user's own groups and regions stay, so a plan may take neither their names nor their cells.
proc ::pef::openroad::check_unclaimed {block members} {
    dict for {name instances} $members {
        foreach {kind find} {group findGroup region findRegion} {
            if {[$block $find $name] ne "NULL" && ![is_own_group [$block findGroup $name]]} {
                throw {PEF INVALID_ARGUMENT} "the design already has a $kind '$name'"
            }
        }
        foreach instance $instances {
            set group [$instance getGroup]
            if {$group ne "NULL" && ![is_own_group $group]} {
                throw {PEF INVALID_ARGUMENT} \
                    "'[$instance getName]' of the block '$name' is in the group '[$group getName]' already"
            }
        }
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
