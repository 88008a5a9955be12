# The blockages that belong to macros: those of halos, and the user's own, which move with their macro.

namespace eval ::pef::openroad {
    # The property that tells a halo's blockage from one of the user's. It holds the blockage's box, as
    # OpenROAD hands the properties of a destroyed blockage to the next new one.
    variable halo_mark pef_halo
    # Each query with the call that restores what it found.
    variable blockage_flags {isSoft setSoft isPushedDown setPushedDown}
    variable obstruction_flags {
        isSlotObstruction setSlotObstruction isFillObstruction setFillObstruction
        isExceptPGNetsObstruction setExceptPGNetsObstruction isPushedDown setPushedDown
    }
}

# Takes away the placement and routing blockages of the macros in `moving`, since OpenROAD cannot move one.
# Returns what `put_back` needs of each, but for the halos of an earlier run.
proc ::pef::openroad::lift_blockages {block moving} {
    set lifted {}
    foreach blockage [owned_by $moving [$block getBlockages]] {
        if {![is_halo $blockage]} {
            lappend lifted [describe $blockage NULL [blockage_calls $blockage]]
        }
        ::odb::dbProperty_destroyProperties $blockage
        ::odb::dbBlockage_destroy $blockage
    }
    foreach obstruction [owned_by $moving [$block getObstructions]] {
        set layer [[$obstruction getBBox] getTechLayer]
        lappend lifted [describe $obstruction $layer [obstruction_calls $obstruction]]
        ::odb::dbObstruction_destroy $obstruction
    }
    return $lifted
}

proc ::pef::openroad::put_back {block lifted} {
    foreach entry $lifted {
        lassign $entry owner margins layer calls
        if {$layer eq "NULL"} {
            set made [::odb::dbBlockage_create $block {*}[grown $owner $margins] $owner]
        } else {
            set made [::odb::dbObstruction_create $block $layer {*}[grown $owner $margins] $owner]
        }
        foreach call $calls {
            $made {*}$call
        }
    }
}

proc ::pef::openroad::owned_by {macros blockages} {
    lmap blockage $blockages { expr { [$blockage getInstance] in $macros ? $blockage : [continue] } }
}

proc ::pef::openroad::describe {blockage layer calls} {
    set owner [$blockage getInstance]
    list $owner [margins_of $owner [corners [$blockage getBBox]]] $layer $calls
}

# The calls that make a new blockage like this one.
proc ::pef::openroad::blockage_calls {blockage} {
    variable blockage_flags
    list {*}[flag_calls $blockage $blockage_flags] [list setMaxDensity [$blockage getMaxDensity]]
}

proc ::pef::openroad::obstruction_calls {obstruction} {
    variable obstruction_flags
    set calls [flag_calls $obstruction $obstruction_flags]
    foreach length {MinSpacing EffectiveWidth} {
        if {[$obstruction has$length]} {
            lappend calls [list set$length [$obstruction get$length]]
        }
    }
    return $calls
}

proc ::pef::openroad::flag_calls {blockage flags} {
    lmap {query call} $flags { expr { [$blockage $query] ? $call : [continue] } }
}

proc ::pef::openroad::is_halo {blockage} {
    variable halo_mark
    set mark [::odb::dbStringProperty_find $blockage $halo_mark]
    expr { $mark ne "NULL" && [$mark getValue] eq [corners [$blockage getBBox]] }
}

# `halos` has the margins of each macro, and `kind` is soft or hard.
proc ::pef::openroad::cover_halos {block halos kind} {
    set blocked {}
    foreach blockage [$block getBlockages] {
        dict set blocked [corners [$blockage getBBox]] {}
    }
    dict for {instance margins} $halos {
        foreach strip [halo_strips $instance $margins [corners [$block getCoreArea]]] {
            if {![dict exists $blocked $strip]} {
                add_halo_strip $block $strip $instance $kind
            }
        }
    }
}

proc ::pef::openroad::add_halo_strip {block strip instance kind} {
    variable halo_mark
    set blockage [::odb::dbBlockage_create $block {*}$strip $instance]
    if {$kind eq "soft"} {
        $blockage setSoft
    }
    ::odb::dbProperty_destroyProperties $blockage
    ::odb::dbStringProperty_create $blockage $halo_mark $strip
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
        set strip [intersection $strip $core]
        expr { [has_area $strip] ? $strip : [continue] }
    }
}
