# Writes a result into OpenROAD's database.

namespace eval ::pef::openroad {
    variable orientations {N R0 W R90 S R180 E R270 FN MY FW MXR90 FS MX FE MYR90}
    # For each orientation, which of a master's left, bottom, right and top ends up on each of these sides.
    variable sides {
        R0 {0 1 2 3} R90 {3 0 1 2} R180 {2 3 0 1} R270 {1 2 3 0}
        MY {2 1 0 3} MXR90 {1 0 3 2} MX {0 3 2 1} MYR90 {3 2 1 0}
    }
}

# `kind` is that of the halos' blockages.
proc ::pef::openroad::commit {block plan macros kind} {
    variable orientations
    set units [$block getDbUnitsPerMicron]
    # A fixed ring around the whole core is no module.
    set names [$plan modules]
    set modules {}
    foreach instance $macros {
        if {![$instance isFixed] || [$instance getName] in $names} {
            dict set modules $instance [$plan module [$instance getName]]
        }
    }
    set carried [lift_blockages $block $modules]
    dict for {instance module} $modules {
        set at [dict get $module placement]
        if {![$instance isFixed]} {
            $instance setOrient [dict get $orientations [dict get $at orientation]]
            $instance setLocation {*}[lmap axis {x y} { expr { round([dict get $at $axis] * $units) } }]
            $instance setPlacementStatus LOCKED
        }
    }
    foreach {instance margins density} $carried {
        [::odb::dbBlockage_create $block {*}[grown $instance $margins] $instance] setMaxDensity $density
    }
    set blocked {}
    foreach blockage [$block getBlockages] {
        dict set blocked [corners [$blockage getBBox]] {}
    }
    dict for {instance module} [expr { $kind eq "none" ? {} : $modules }] {
        set margins [lmap margin [dict get $module halo] { expr { round($margin * $units) } }]
        foreach strip [halo_strips $instance $margins [corners [$block getCoreArea]]] {
            if {![dict exists $blocked $strip]} {
                set blockage [::odb::dbBlockage_create $block {*}$strip $instance]
                if {$kind eq "soft"} {
                    $blockage setSoft
                }
            }
        }
    }
}

# Takes away the blockages of the macros that will move. The soft ones are the halos of an earlier run.
# Returns the others, each as its macro, its margins around the unrotated macro, and its density.
proc ::pef::openroad::lift_blockages {block modules} {
    variable sides
    set carried {}
    foreach blockage [$block getBlockages] {
        set owner [$blockage getInstance]
        if {![dict exists $modules $owner] || [$owner isFixed]} {
            continue
        }
        if {![$blockage isSoft]} {
            set margins {0 0 0 0}
            foreach edge [corners [$blockage getBBox]] body [corners [$owner getBBox]] outward {-1 -1 1 1} \
                side [dict get $sides [$owner getOrient]] {
                lset margins $side [expr { $outward * ($edge - $body) }]
            }
            lappend carried $owner $margins [$blockage getMaxDensity]
        }
        ::odb::dbBlockage_destroy $blockage
    }
    return $carried
}

# A macro's box with margins on its unrotated sides.
proc ::pef::openroad::grown {instance margins} {
    variable sides
    lmap edge [corners [$instance getBBox]] side [dict get $sides [$instance getOrient]] outward {-1 -1 1 1} {
        expr { $edge + $outward * [lindex $margins $side] }
    }
}

# The parts of the core that a halo covers. They leave the macro out, as rtl_macro_placer adds the areas of
# blockages to those of macros.
proc ::pef::openroad::halo_strips {instance margins core} {
    lassign [corners [$instance getBBox]] left bottom right top
    lassign [grown $instance $margins] west south east north
    set strips [list \
        [list $west $south $east $bottom] [list $west $top $east $north] \
        [list $west $bottom $left $top] [list $right $bottom $east $top]]
    lmap strip $strips {
        set strip [lmap a $strip b $core tighter {max max min min} { ::tcl::mathfunc::$tighter $a $b }]
        if {[lindex $strip 0] >= [lindex $strip 2] || [lindex $strip 1] >= [lindex $strip 3]} {
            continue
        }
        set strip
    }
}
