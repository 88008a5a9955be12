# Stand-ins for the ports that are not placed yet, about where the host's pin placer will put them. That
# placer cannot be tried, as it erases the user's settings. Lengths are in database units.

namespace eval ::pef::openroad {
    # The pin placer cuts each stretch into sections of this many places, two tracks apart. The ports take the
    # nearest section that has room, in the order of the database.
    variable section_places 200
}

# Gives each port a pin near its cells as they are placed now, and returns those.
proc ::pef::openroad::stand_in_pins {plan ports} {
    set pitch [port_pitch]
    set sections {}
    set members {}
    foreach port $ports {
        set stretches [$plan stretches [$port getName]]
        if {![dict exists $sections $stretches]} {
            dict set sections $stretches [sections_of $stretches $pitch]
        }
        set wanted [middle_of_net $port]
        set section [nearest_section [dict get $sections $stretches] $wanted $members $pitch]
        dict lappend members $section [list $port {*}$wanted]
    }
    set pins {}
    dict for {section own} $members {
        foreach {port x y} [places_in $section $own $pitch] {
            set pin [::odb::dbBPin_create $port]
            ::odb::dbBox_create $pin [[::ord::get_db_tech] findRoutingLayer 1] $x $y [incr x] [incr y]
            $pin setPlacementStatus PLACED
            lappend pins $pin
        }
    }
    return $pins
}

# Two tracks of the middle routing layer.
proc ::pef::openroad::port_pitch {} {
    set pitches [lmap layer [[::ord::get_db_tech] getLayers] {
        expr { [$layer getRoutingLevel] > 0 ? [$layer getPitch] : [continue] }
    }]
    expr { max(2 * [lindex [lsort -integer $pitches] [expr { [llength $pitches] / 2 }]], 1) }
}

# As boxes. A stretch that has an area is one section.
proc ::pef::openroad::sections_of {stretches pitch} {
    variable section_places
    set length [expr { $section_places * $pitch }]
    set sections {}
    foreach box [lmap rect $stretches { box_of_rect $rect }] {
        lassign $box left bottom right top
        if {[has_area $box] || ![has_length $box]} {
            lappend sections $box
            continue
        }
        for {set x $left; set y $bottom} {$x < $right || $y < $top} {set x $to_x; set y $to_y} {
            set to_x [expr { min($x + $length, $right) }]
            set to_y [expr { min($y + $length, $top) }]
            lappend sections [list $x $y $to_x $to_y]
        }
    }
    return $sections
}

proc ::pef::openroad::middle_of_net {port} {
    set net [$port getNet]
    set has_cells [expr { $net ne "NULL" && [$net getITermCount] > 0 }]
    set box [expr { $has_cells ? [$net getTermBBox] : [[$port getBlock] getDieArea] }]
    list [$box xCenter] [$box yCenter]
}

# Of those that have room, if any has.
proc ::pef::openroad::nearest_section {sections wanted members pitch} {
    lassign $wanted x y
    set rated [lmap section $sections {
        lassign $section left bottom right top
        set taken [expr { [dict exists $members $section] ? [llength [dict get $members $section]] : 0 }]
        set is_full [expr { $taken * $pitch >= $right - $left + $top - $bottom && ![has_area $section] }]
        set way [expr { abs(($left + $right) / 2 - $x) + abs(($bottom + $top) / 2 - $y) }]
        list $section $way $is_full
    }]
    lindex [lsort -index 2 -integer [lsort -index 1 -integer $rated]] 0 0
}

# A list of each port, its x and its y: in the order that they want, and a pitch apart where there is room.
proc ::pef::openroad::places_in {section members pitch} {
    lassign $section left bottom right top
    set axis [expr { $left == $right }]
    set earliest [lindex $section $axis]
    set end [lindex $section $axis+2]
    set rest [llength $members]
    set pitch [expr { [has_area $section] ? 0 : min($pitch, ($end - $earliest) / $rest) }]
    set places {}
    foreach member [lsort -index [expr { 1 + $axis }] -integer $members] {
        lassign $member port x y
        set point [list [expr { min(max($x, $left), $right) }] [expr { min(max($y, $bottom), $top) }]]
        set along [expr { min(max([lindex $point $axis], $earliest), $end - [incr rest -1] * $pitch) }]
        set earliest [expr { $along + $pitch }]
        lappend places $port {*}[lreplace $point $axis $axis $along]
    }
    return $places
}
