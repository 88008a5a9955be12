# pef::keep_to_regions: brings back the cells that the global placer has left on the wrong side of a region.

# The detailed placer of 2025 finds no site for a cell that starts outside its region, or far from its rows.
# Returns the number of cells that moved.
proc ::pef::keep_to_regions {} {
    if {[catch ::ord::get_db_block block] || $block eq "NULL"} {
        throw {PEF WRONG_ORDER} "pef::keep_to_regions needs OpenROAD, with a design loaded"
    }
    set rows [openroad::rows_by_group $block]
    set moved 0
    foreach instance [$block getInsts] {
        set group [$instance getGroup]
        set is_movable [expr { [$instance isPlaced] && ![$instance isFixed] && ![$instance isBlock] }]
        if {!$is_movable || ![dict exists $rows $group]} {
            continue
        }
        lassign [openroad::corners [$instance getBBox]] left bottom right top
        lassign [openroad::nearest_place [dict get $rows $group] $left $bottom [expr { $right - $left }]] x y
        if {$x != $left || abs($y - $bottom) > $top - $bottom} {
            $instance setLocation $x $y
            incr moved
        }
    }
    return $moved
}

# For each group of a plan the parts of rows in its region, and for NULL those in no region. Each is
# {bottom left right}, from the lowest up.
proc ::pef::openroad::rows_by_group {block} {
    set free [lmap row [$block getRows] { corners [$row getBBox] }]
    set rows {}
    foreach group [$block getGroups] {
        if {![is_own_group $group]} {
            continue
        }
        lassign [corners [lindex [[$group getRegion] getBoundaries] 0]] x0 y0 x1 y1
        set outside {}
        foreach row $free {
            lassign $row left bottom right top
            if {$top <= $y0 || $bottom >= $y1 || $right <= $x0 || $left >= $x1} {
                lappend outside $row
                continue
            }
            lappend outside [list $left $bottom $x0 $top] [list $x1 $bottom $right $top]
            dict lappend rows $group [list $bottom [expr { max($left, $x0) }] [expr { min($right, $x1) }]]
        }
        set free $outside
    }
    dict set rows NULL [lmap row $free { list [lindex $row 1] [lindex $row 0] [lindex $row 2] }]
    dict map {_group parts} $rows { lsort -integer -index 0 $parts }
}

# The nearest {x y} at which one of `rows` holds a cell, or its own if none does.
proc ::pef::openroad::nearest_place {rows x y width} {
    set best [list $x $y]
    set least Inf
    set below [lsearch -sorted -bisect -integer -index 0 $rows $y]
    foreach {at step} [list $below -1 [expr { $below + 1 }] 1] {
        for {} {$at >= 0 && $at < [llength $rows]} {incr at $step} {
            lassign [lindex $rows $at] bottom left right
            if {abs($bottom - $y) >= $least} {
                break
            }
            set across [expr { min(max($x, $left), $right - $width) }]
            set way [expr { abs($across - $x) + abs($bottom - $y) }]
            if {$across >= $left && $way < $least} {
                set best [list $across $bottom]
                set least $way
            }
        }
    }
    return $best
}
