# Writes a result into OpenROAD's database.

namespace eval ::pef::openroad {
    variable orientations {N R0 W R90 S R180 E R270 FN MY FW MXR90 FS MX FE MYR90}
}

# `kind` is that of the halos' blockages.
proc ::pef::openroad::commit {block plan macros kind} {
    variable orientations
    set moving [lmap instance $macros { expr { [$instance isFixed] ? [continue] : $instance } }]
    set lifted [lift_blockages $block $moving]
    foreach instance $moving {
        set at [dict get [$plan module [$instance getName]] placement]
        $instance setOrient [dict get $orientations [dict get $at orientation]]
        $instance setLocation {*}[database_units [dict get $at x] [dict get $at y]]
        $instance setPlacementStatus LOCKED
    }
    put_back $block $lifted
    if {$kind ne "none"} {
        cover_halos $block [halos $plan $macros] $kind
    }
}

# The margins of each macro, in database units. A fixed ring around the whole core is no module, and has none.
proc ::pef::openroad::halos {plan macros} {
    set names [$plan modules]
    set halos {}
    foreach instance $macros {
        if {[$instance getName] in $names} {
            dict set halos $instance [database_units {*}[dict get [$plan module [$instance getName]] halo]]
        }
    }
    return $halos
}
