# Writes a result into OpenROAD's database.

namespace eval ::pef::openroad {
    variable orientations {N R0 W R90 S R180 E R270 FN MY FW MXR90 FS MX FE MYR90}
}

# `kind` is that of the halos' blockages.
proc ::pef::openroad::commit {block plan macros kind} {
    variable orientations
    set moving [movable $plan $macros]
    set lifted [lift_blockages $block $moving]
    foreach instance $moving {
        set at [dict get [$plan module [$instance getName]] placement]
        # A macro that was fixed and is free to move keeps its kind of status.
        set status [expr { [$instance isFixed] ? [$instance getPlacementStatus] : "LOCKED" }]
        $instance setPlacementStatus PLACED
        $instance setOrient [dict get $orientations [dict get $at orientation]]
        $instance setLocation {*}[database_units [dict get $at x] [dict get $at y]]
        $instance setPlacementStatus $status
    }
    put_back $block $lifted
    if {$kind ne "none"} {
        cover_halos $block [halos $plan $macros] $kind
    }
}

# The macros that are modules of the plan. A fixed ring around the whole core is none.
proc ::pef::openroad::modules {plan macros} {
    set names {}
    foreach name [$plan modules] {
        dict set names $name {}
    }
    lmap instance $macros { expr { [dict exists $names [$instance getName]] ? $instance : [continue] } }
}

proc ::pef::openroad::movable {plan macros} {
    lmap instance [modules $plan $macros] {
        expr { [dict get [$plan module [$instance getName]] fixed] ? [continue] : $instance }
    }
}

# The margins of each macro, in database units.
proc ::pef::openroad::halos {plan macros} {
    set halos {}
    foreach instance [modules $plan $macros] {
        dict set halos $instance [database_units {*}[dict get [$plan module [$instance getName]] halo]]
    }
    return $halos
}
