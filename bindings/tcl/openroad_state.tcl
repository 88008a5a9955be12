# What a trial changes in OpenROAD's database, and how that is put back.

proc ::pef::openroad::saved_state {block} {
    set halos {}
    foreach blockage [$block getBlockages] {
        if {[is_halo $blockage]} {
            lappend halos [list [corners [$blockage getBBox]] [$blockage getInstance] [$blockage isSoft]]
        }
    }
    set places [lmap instance [$block getInsts] {
        list $instance [$instance getOrient] [$instance getOrigin] [$instance getPlacementStatus]
    }]
    dict create halos $halos places $places has_parasitics [has_parasitics]
}

proc ::pef::openroad::restore_state {block macros state} {
    set lifted [lift_blockages $block $macros]
    foreach place [dict get $state places] {
        lassign $place instance orientation origin status
        $instance setPlacementStatus NONE
        $instance setOrient $orientation
        $instance setOrigin {*}$origin
        $instance setPlacementStatus $status
    }
    put_back $block $lifted
    foreach halo [dict get $state halos] {
        lassign $halo strip owner is_soft
        add_halo_strip $block $strip $owner [expr { $is_soft ? "soft" : "hard" }]
    }
}

proc ::pef::openroad::has_parasitics {} {
    foreach query {::est::have_estimated_parasitics ::rsz::have_estimated_parasitics} {
        if {[namespace which $query] ne ""} {
            return [$query]
        }
    }
    return 0
}

# The timer must not go on with the wires of the last trial, and no command deletes them.
proc ::pef::openroad::forget_parasitics {state} {
    if {![has_timing]} {
        return
    }
    if {[dict get $state has_parasitics]} {
        quietly ::estimate_parasitics -placement
    } elseif {[namespace which ::sta::cmd_corner] ne ""} {
        # A timer with corners drops the estimates of each when it reads a file for all.
        read_empty_spef
    } else {
        # A later one drops them before each estimate, and has none for instances that are not placed.
        estimate_unplaced [dict get $state places]
    }
}

proc ::pef::openroad::read_empty_spef {} {
    set channel [file tempfile path pef]
    try {
        puts $channel {*SPEF "IEEE 1481-1998" *DESIGN "none" *DATE "-"}
        puts $channel {*VENDOR "-" *PROGRAM "pef" *VERSION "-"}
        puts $channel {*DESIGN_FLOW "-" *DIVIDER / *DELIMITER : *BUS_DELIMITER []}
        puts $channel {*T_UNIT 1 NS *C_UNIT 1 PF *R_UNIT 1 OHM *L_UNIT 1 HENRY}
        # The format needs a net, and the warning that this one is unknown is of no use.
        puts $channel {*D_NET pef_no_such_net 0 *END}
        flush $channel
        quietly ::read_spef $path
    } finally {
        close $channel
        file delete $path
    }
}

proc ::pef::openroad::estimate_unplaced {places} {
    try {
        foreach place $places {
            [lindex $place 0] setPlacementStatus NONE
        }
        quietly ::estimate_parasitics -placement
    } finally {
        foreach place $places {
            [lindex $place 0] setPlacementStatus [lindex $place end]
        }
    }
}
