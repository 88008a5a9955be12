# Where the ports that are not placed yet may go.

namespace eval ::pef::openroad {
    # More ports than this push one another far along the edge in a trial.
    variable few_ports 64
}

# Gives each floating port the stretches of the die's edge that are open to it.
proc ::pef::openroad::confine_ports {block plan layers} {
    set ports [lmap port [$block getBTerms] {
        if {[llength [$port getBPins]] || [catch { $plan stretches [$port getName] } edges] || $edges eq ""} {
            continue
        }
        set all $edges
        set port
    }]
    if {![llength $ports]} {
        return
    }
    set open [open_stretches $block $all]
    if {[catch { trial_ranges $block $ports [port_layers $block $layers] $open } ranges]} {
        log warning "the ports' own constraints are left out, as a trial of place_pins failed: $ranges"
        set ranges {}
    }
    foreach port [expr { $open eq "" ? {} : $ports }] {
        set stretches [expr { [dict exists $ranges $port] ? [list [dict get $ranges $port]] : $open }]
        $plan set_stretches [$port getName] $stretches
    }
}

# The edges, as rects, without the parts that are closed to all ports.
proc ::pef::openroad::open_stretches {block edges} {
    set closed [$block getBlockedRegionsForPins]
    for {set index 0} {$index < [$closed size]} {incr index} {
        lassign [microns {*}[corners [$closed get $index]]] left bottom right top
        set edges [concat {*}[lmap edge $edges {
            lassign $edge x y width height
            if {$width > 0 && $right > $left && $bottom <= $y && $y <= $top} {
                lmap {from length} [remainder $x $width $left $right] { list $from $y $length 0 }
            } elseif {$height > 0 && $top > $bottom && $left <= $x && $x <= $right} {
                lmap {from length} [remainder $y $height $bottom $top] { list $x $from 0 $length }
            } else {
                list $edge
            }
        }]]
    }
    return $edges
}

# The start and length of each part of an interval that is not between `low` and `high`.
proc ::pef::openroad::remainder {start length low high} {
    set end [expr { $start + $length }]
    set parts [list $start [expr { min($end, $low) }] [expr { max($start, $high) }] $end]
    concat {*}[lmap {from to} $parts {
        expr { $to - $from > 1e-6 ? [list $from [expr { $to - $from }]] : {} }
    }]
}

# Tcl cannot read a port's own constraint. So the ports are placed twice, with their cells in opposite corners
# of the core, and taken away again. A port that stays on one edge is confined to what lies between its two
# places.
proc ::pef::openroad::trial_ranges {block ports layers open} {
    variable few_ports
    if {[llength $ports] > $few_ports && $open ne ""} {
        set ports [strays $block $ports $layers $open]
    }
    if {![llength $ports]} {
        return {}
    }
    set trials [lmap corner {{xMin yMin} {xMax yMax}} {
        set point [lmap edge $corner { [$block getCoreArea] $edge }]
        trial $block $ports $layers [lrepeat [llength $ports] $point]
    }]
    set ranges {}
    set groups {}
    foreach port $ports first [lindex $trials 0] second [lindex $trials 1] {
        set side [side_of $block $first]
        if {$side eq [side_of $block $second]} {
            dict lappend groups $side $port $first $second
        }
    }
    dict for {side members} $groups {
        set ranges [dict merge $ranges [ranges_on $side $members]]
    }
    return $ranges
}

# The ports that do not follow their cells when those are spread along the open stretches, with room for all.
proc ::pef::openroad::strays {block ports layers open} {
    set length [::tcl::mathop::+ {*}[concat {*}[lmap stretch $open { lrange $stretch 2 3 }]]]
    set units [$block getDbUnitsPerMicron]
    set points {}
    set way 0
    foreach stretch $open {
        lassign $stretch x y width height
        for {} {$way < $width + $height} {set way [expr { $way + $length / [llength $ports] }]} {
            set point [expr { $width > 0 ? [list [expr { $x + $way }] $y] : [list $x [expr { $y + $way }]] }]
            lappend points [lmap at $point { expr { round($at * $units) } }]
        }
        set way [expr { $way - $width - $height }]
    }
    set points [lrange $points 0 [llength $ports]-1]
    set far [expr { max($length, [microns [[$block getDieArea] minDXDY]]) / 8 }]
    lmap port $ports result [trial $block $ports $layers $points] {
        expr { [lindex $result 2] > $far ? $port : [continue] }
    }
}

# The nearest edge of the die, as the axis that it runs along and its other coordinate.
proc ::pef::openroad::side_of {block point} {
    lassign $point x y
    lassign [microns {*}[corners [$block getDieArea]]] left bottom right top
    set sides [list 1 $left [expr { $x - $left }] 0 $bottom [expr { $y - $bottom }] \
        1 $right [expr { $right - $x }] 0 $top [expr { $top - $y }]]
    lrange [lsort -stride 3 -real -index 2 $sides] 0 1
}

# Ports push one another along, so the ends of their ranges are rounded outward to sixteenths of all of them.
proc ::pef::openroad::ranges_on {side members} {
    lassign $side axis across
    set all [concat {*}[lmap {port first second} $members {
        list [lindex $first $axis] [lindex $second $axis]
    }]]
    set least [::tcl::mathfunc::min {*}$all]
    set step [expr { max([::tcl::mathfunc::max {*}$all] - $least, 1e-3) / 16 }]
    set ranges {}
    foreach {port first second} $members {
        lassign [lsort -real [list [lindex $first $axis] [lindex $second $axis]]] low high
        set low [expr { $least + $step * floor(($low - $least) / $step) }]
        set length [expr { $step * ceil(($high - $low) / $step) }]
        dict set ranges $port [expr { $axis ? [list $across $low 0 $length] : [list $low $across $length 0] }]
    }
    return $ranges
}

# The layers of horizontal and of vertical pins: those given, or the second lowest with tracks of each
# direction.
proc ::pef::openroad::port_layers {block given} {
    if {$given ne ""} {
        return $given
    }
    lmap direction {HORIZONTAL VERTICAL} {
        set names [lmap layer [[::ord::get_db_tech] getLayers] {
            if {[$layer getDirection] ne $direction || [$block findTrackGrid $layer] eq "NULL"} {
                continue
            }
            $layer getName
        }]
        lindex $names [expr { min(1, [llength $names] - 1) }]
    }
}

# The position of each port and its distance from its cells, in microns, when what it connects is at its
# point. The database ends as it was.
proc ::pef::openroad::trial {block ports layers points} {
    set moved {}
    foreach port $ports point $points {
        foreach pin [[$port getNet] getITerms] {
            set instance [$pin getInst]
            if {![dict exists $moved $instance] && ![$instance isFixed]} {
                dict set moved $instance [list [$instance getOrigin] [$instance getPlacementStatus] $point]
            }
        }
    }
    set bare [lmap port [$block getBTerms] { expr { [llength [$port getBPins]] ? [continue] : $port } }]
    # The trial would move a port that is placed but not fixed.
    set held [lmap pin [concat {*}[lmap port [$block getBTerms] { $port getBPins }]] {
        list $pin [$pin getPlacementStatus]
    }]
    try {
        foreach entry $held {
            [lindex $entry 0] setPlacementStatus LOCKED
        }
        dict for {instance before} $moved {
            $instance setOrigin {*}[lindex $before 2]
            $instance setPlacementStatus PLACED
        }
        ::utl::redirectStringBegin
        try {
            ::place_pins -hor_layers [lindex $layers 0] -ver_layers [lindex $layers 1]
        } finally {
            ::utl::redirectStringEnd
        }
        lmap port $ports { microns {*}[landing $port] }
    } finally {
        foreach pin [concat {*}[lmap port $bare { $port getBPins }]] {
            ::odb::dbBPin_destroy $pin
        }
        foreach entry $held {
            [lindex $entry 0] setPlacementStatus [lindex $entry 1]
        }
        dict for {instance before} $moved {
            $instance setOrigin {*}[lindex $before 0]
            $instance setPlacementStatus [lindex $before 1]
        }
    }
}

# Where a port is, and how far that is from the box around its cells.
proc ::pef::openroad::landing {port} {
    set place [lrange [$port getFirstPinLocation] 1 2]
    set origins [lmap pin [[$port getNet] getITerms] { [$pin getInst] getOrigin }]
    set way 0
    foreach axis [expr { [llength $origins] ? {0 1} : {} }] {
        set cells [lsort -integer [lmap origin $origins { lindex $origin $axis }]]
        set at [lindex $place $axis]
        incr way [expr { max([lindex $cells 0] - $at, $at - [lindex $cells end], 0) }]
    }
    list {*}$place $way
}
