# Tells pef which paths OpenROAD's timer finds critical.

namespace eval ::pef::openroad {
    # The endpoints that are traced.
    variable most_paths 1000
    # A path whose slack is this share of the worst path's delay above the worst has no weight.
    variable slack_window 0.3
}

# Adds the critical paths to the plan. A step on the worst weighs `weight` nets. A step counts once, however
# many paths share it: the cell placer will favour it no more than that, and the clusters must foretell the
# cells.
proc ::pef::openroad::add_timing {plan weight} {
    variable most_paths
    variable slack_window
    if {$weight == 0 || ![llength [::all_clocks]] || ![llength [::get_libs -quiet *]]} {
        return
    }
    set ends [::find_timing_paths -path_delay max -group_path_count $most_paths -sort_by_slack]
    if {![llength $ends]} {
        log warning "the timer finds no constrained path, so timing is left out"
        return
    }
    set worst [[lindex $ends 0] slack]
    set window [expr { $slack_window * abs([[lindex $ends 0] data_arrival_time]) }]
    set seen {}
    foreach end $ends {
        set share [expr { $window > 0 ? 1 - ([$end slack] - $worst) / $window : 1 }]
        if {$share <= 0} {
            break
        }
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

# A list of the instance of a pin as the database spells it, if it has one. The timer leaves backslashes out.
proc ::pef::openroad::owner {pin} {
    if {[$pin is_top_level_port]} {
        return {}
    }
    set name [::get_full_name [$pin instance]]
    foreach spelling [list $name [string map {[ \\[ ] \\]} $name]] {
        if {[[::ord::get_db_block] findInst $spelling] ne "NULL"} {
            return [list $spelling]
        }
    }
}
