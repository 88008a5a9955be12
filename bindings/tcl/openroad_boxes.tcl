# OpenROAD's boxes, as lists of {left bottom right top}.

namespace eval ::pef::openroad {
    # For each orientation, which of a master's left, bottom, right and top ends up on each of these sides.
    variable sides {
        R0 {0 1 2 3} R90 {3 0 1 2} R180 {2 3 0 1} R270 {1 2 3 0}
        MY {2 1 0 3} MXR90 {1 0 3 2} MX {0 3 2 1} MYR90 {3 2 1 0}
    }
}

proc ::pef::openroad::corners {box} {
    list [$box xMin] [$box yMin] [$box xMax] [$box yMax]
}

proc ::pef::openroad::microns {args} {
    set units [[::ord::get_db_tech] getDbUnitsPerMicron]
    lmap length $args { expr { double($length) / $units } }
}

proc ::pef::openroad::database_units {args} {
    set units [[::ord::get_db_tech] getDbUnitsPerMicron]
    lmap length $args { expr { round($length * $units) } }
}

# A rect of pef is {x y width height} in microns.
proc ::pef::openroad::box_of_rect {rect} {
    lassign [database_units {*}$rect] x y width height
    list $x $y [expr { $x + $width }] [expr { $y + $height }]
}

proc ::pef::openroad::rect_of_box {box} {
    lassign $box left bottom right top
    microns $left $bottom [expr { $right - $left }] [expr { $top - $bottom }]
}

# It is inside out if the boxes do not meet.
proc ::pef::openroad::intersection {first second} {
    lmap a $first b $second tighter {max max min min} { ::tcl::mathfunc::$tighter $a $b }
}

proc ::pef::openroad::has_area {box} {
    lassign $box left bottom right top
    expr { $left < $right && $bottom < $top }
}

proc ::pef::openroad::has_length {box} {
    lassign $box left bottom right top
    expr { $left <= $right && $bottom <= $top && ($left < $right || $bottom < $top) }
}

# A macro's box with margins on its unrotated sides.
proc ::pef::openroad::grown {instance margins} {
    variable sides
    lmap edge [corners [$instance getBBox]] side [dict get $sides [$instance getOrient]] outward {-1 -1 1 1} {
        expr { $edge + $outward * [lindex $margins $side] }
    }
}

# The margins with which a macro grows to a box.
proc ::pef::openroad::margins_of {instance box} {
    variable sides
    set margins {0 0 0 0}
    foreach edge $box body [corners [$instance getBBox]] outward {-1 -1 1 1} \
        side [dict get $sides [$instance getOrient]] {
        lset margins $side [expr { $outward * ($edge - $body) }]
    }
    return $margins
}
