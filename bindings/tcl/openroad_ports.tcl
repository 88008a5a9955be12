# Where the ports that are not placed yet may go. Boxes are {left bottom right top} in database units.

# Gives each floating port what is open to it of the die's edge, or of its own region.
proc ::pef::openroad::confine_ports {block plan} {
    set ports [floating_ports $block $plan]
    if {![llength $ports]} {
        return
    }
    set edges [lmap rect [$plan stretches [[lindex $ports 0] getName]] { box_of_rect $rect }]
    set open [open_stretches $block $edges]
    try {
        set regions [lmap port $ports { port_region $port }]
    } trap {PEF HOST} {reason} {
        log warning "the regions of set_io_pin_constraint are left out, as $reason"
        set regions {}
    }
    foreach port $ports region $regions {
        set stretches [expr { $region eq "" ? $open : [stretches_in $region $open] }]
        if {[llength $stretches]} {
            $plan set_stretches [$port getName] [lmap box $stretches { rect_of_box $box }]
        }
    }
}

proc ::pef::openroad::floating_ports {block plan} {
    set floating {}
    foreach name [$plan modules] {
        if {[llength [$plan stretches $name]]} {
            dict set floating $name {}
        }
    }
    lmap port [$block getBTerms] { expr { [dict exists $floating [$port getName]] ? $port : [continue] } }
}

# The edges without the parts that are closed to all ports.
proc ::pef::openroad::open_stretches {block edges} {
    set closed [$block getBlockedRegionsForPins]
    for {set index 0} {$index < [$closed size]} {incr index} {
        set gap [corners [$closed get $index]]
        set edges [concat {*}[lmap edge $edges { edge_without $edge $gap }]]
    }
    return $edges
}

# The parts of an edge before and after a gap.
proc ::pef::openroad::edge_without {edge gap} {
    set shared [intersection $edge $gap]
    if {![has_length $shared]} {
        return [list $edge]
    }
    set before [concat [lrange $edge 0 1] [lrange $shared 0 1]]
    set after [concat [lrange $shared 2 3] [lrange $edge 2 3]]
    lmap part [list $before $after] { expr { [has_length $part] ? $part : [continue] } }
}

# A region with an area is on the top layer, where the closed parts of the edge do not count.
proc ::pef::openroad::stretches_in {region open} {
    set parts [lmap stretch $open {
        set part [intersection $stretch $region]
        expr { [has_length $part] ? $part : [continue] }
    }]
    expr { [has_area $region] || ![llength $parts] ? [list $region] : $parts }
}

# The region of set_io_pin_constraint, or nothing. The second of a mirrored pair lands opposite the first.
proc ::pef::openroad::port_region {port} {
    if {![$port isMirrored]} {
        return [optional_box [$port getConstraintRegion]]
    }
    set region [optional_box [[$port getMirroredBTerm] getConstraintRegion]]
    if {$region eq "" || [has_area $region]} {
        return {}
    }
    lassign $region left bottom right top
    lassign [corners [[$port getBlock] getDieArea]] west south east north
    if {$left == $right} {
        set x [expr { $west + $east - $left }]
        return [list $x $bottom $x $top]
    }
    set y [expr { $south + $north - $bottom }]
    list $left $y $right $y
}

# The box in a std::optional<Rect>, or nothing. OpenROAD gives Tcl no methods for that type, and the only
# other way to learn a region, a run of place_pins, erases the user's settings for pins. So the handle is read
# as a Rect: the C++ libraries lay out an optional as its value, and then a byte that says if there is one.
proc ::pef::openroad::optional_box {handle} {
    if {![regexp {^_([0-9a-f]{16})_p_std__optionalT_(?:odb__)?Rect_t$} $handle - bytes]} {
        throw {PEF HOST} "this OpenROAD gives them in a form that pef does not know"
    }
    binary scan [binary decode hex $bytes] m address
    set size_of_rect 16
    set has_value [expr { [::odb::Rect_xMin [rect_handle [expr { $address + $size_of_rect }]]] & 0xff }]
    if {!$has_value} {
        return {}
    }
    lmap edge {xMin yMin xMax yMax} { ::odb::Rect_$edge [rect_handle $address] }
}

proc ::pef::openroad::rect_handle {address} {
    return _[binary encode hex [binary format m $address]]_p_odb__Rect
}
