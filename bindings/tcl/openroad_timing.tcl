# Tells pef which paths OpenROAD's timer finds critical.

namespace eval ::pef::openroad {
    # The endpoints that are traced.
    variable most_paths 1000
    # A path has no weight once its slack is above the worst of its clock by this share of that path's delay.
    # Nor has a clock, once it has this share of its period more to spare than the tightest one.
    variable slack_window 0.3
}

proc ::pef::openroad::has_timing {} {
    expr { [llength [::all_clocks]] && [llength [::get_libs -quiet *]] }
}

# Adds the critical paths to the plan. A step on the worst weighs `weight` nets. A step counts once, however
# many paths share it: the cell placer will favour it no more than that, and the clusters must foretell the
# cells.
proc ::pef::openroad::add_timing {plan weight} {
    variable most_paths
    if {$weight == 0 || ![has_timing]} {
        return
    }
    set ends [::find_timing_paths -path_delay max -group_path_count $most_paths -sort_by_slack]
    if {![llength $ends]} {
        log warning "the timer finds no constrained path, so timing is left out"
        return
    }
    set seen {}
    foreach {end share} [critical_ends $ends] {
        # From the endpoint back, up to where the path joins a worse one.
        set names {}
        foreach pin [[$end path] pins] {
            lappend names {*}[owner $pin]
            if {[dict exists $seen $pin]} {
                break
            }
            dict set seen $pin {}
        }
        $plan add_timing_path $names [expr { $weight * $share }]
    }
}

# The ends that have weight, heaviest first, each with its share of the full weight. Each clock has a scale
# of its own: a slack that is dire for a fast clock is slight for a slow one.
proc ::pef::openroad::critical_ends {ends} {
    variable slack_window
    set by_clock {}
    foreach end $ends {
        dict lappend by_clock [$end target_clk] $end
    }
    set spares [lmap group [dict values $by_clock] { spare_share [lindex $group 0] }]
    set tightest [::tcl::mathfunc::min {*}$spares]
    set critical {}
    foreach group [dict values $by_clock] spare $spares {
        set worst [lindex $group 0]
        set window [expr { $slack_window * abs([$worst data_arrival_time]) }]
        set of_clock [falling_share [expr { $spare - $tightest }] $slack_window]
        foreach end $group {
            set share [expr { $of_clock * [falling_share [expr { [$end slack] - [$worst slack] }] $window] }]
            if {$share > 0} {
                lappend critical $end $share
            }
        }
    }
    # The timer has sorted the ends of each clock.
    expr { [dict size $by_clock] > 1 ? [lsort -stride 2 -index 1 -real -decreasing $critical] : $critical }
}

# The share of its clock's period that a path has to spare. One under set_max_delay may have no clock.
proc ::pef::openroad::spare_share {end} {
    set clock [$end target_clk]
    set period [expr { $clock eq "NULL" ? [$end data_required_time] : [$clock period] }]
    expr { $period > 0 ? max([$end slack] / $period, 0) : 0 }
}

# From 1 with no excess down to 0 at the end of the window.
proc ::pef::openroad::falling_share {excess window} {
    expr { $window > 0 ? max(1 - $excess / $window, 0) : 1 }
}

# A list of the instance of a pin as the database spells it, if it has one. The timer's names lack escapes.
proc ::pef::openroad::owner {pin} {
    set instance [expr { [$pin is_top_level_port] ? "NULL" : [::sta::sta_to_db_inst [$pin instance]] }]
    if {$instance ne "NULL"} {
        list [$instance getName]
    }
}
