# Chooses among candidates by what the host's cell placer and timer make of each.

namespace eval ::pef::openroad {
    # A trial stops at twice the usual overlap, and spreads the cells sooner and faster.
    variable quick_placement {-overflow 0.2 -init_density_penalty 0.01 -max_phi_coef 1.08}
    # A net with more pins will be a tree of buffers.
    variable most_net_pins 1000
    # The worst slacks are this share of all.
    variable worst_share 0.25
    # The power of their delay in a trial's cost. Wires have no buffers yet, which inflates its differences.
    variable delay_power 0.25
}

# Makes the plan's best candidate its placement, and prints a table of all. The database ends as it was.
proc ::pef::openroad::choose_by_trials {block plan macros kind} {
    set state [saved_state $block]
    set trials {}
    try {
        for {set number 0} {$number < [llength [$plan candidates]]} {incr number} {
            set statistics [$plan choose_candidate $number]
            say $plan info "trying candidate $number"
            lappend trials [try_candidate $block $plan $macros $kind $statistics]
            restore_state $block $macros $state
        }
    } finally {
        restore_state $block $macros $state
        forget_parasitics $state
    }
    set costs [lmap trial $trials { trial_cost $trial }]
    set best [lindex [lsort -indices -real $costs] 0]
    print_trials $plan $trials $best
    dict create {*}[$plan choose_candidate $best] trials $trials
}

# A percent of the wires, of the overflow's factor and of the space that is cut off count the same.
proc ::pef::openroad::trial_cost {trial} {
    variable delay_power
    if {[dict exists $trial error]} {
        return Inf
    }
    set delay [expr { [dict exists $trial delay] ? [dict get $trial delay] ** $delay_power : 1 }]
    set shape [expr { 1 + [dict get $trial cut_off] }]
    expr { [dict get $trial wires] * [dict get $trial congestion] * $delay * $shape }
}

proc ::pef::openroad::print_trials {plan trials best} {
    say $plan info [format "%9s %14s %10s %8s %12s" candidate wires congestion "cut off" "mean slack"]
    set number -1
    foreach trial $trials {
        if {[dict exists $trial error]} {
            say $plan warning "the cells of candidate [incr number] found no place: [dict get $trial error]"
            continue
        }
        set slack [expr { [dict exists $trial slack] ? [format %.4g [dict get $trial slack]] : "-" }]
        set row [format "%9d %14.1f %10.3f %8.3f %12s" [incr number] [dict get $trial wires] \
            [dict get $trial congestion] [dict get $trial cut_off] $slack]
        say $plan info $row[expr { $number == $best ? "  chosen" : "" }]
    }
}

# As a flow will: the cells without the floating ports, then those, and the cells again.
proc ::pef::openroad::try_candidate {block plan macros kind statistics} {
    commit $block $plan $macros $kind
    # The placer refuses a density that leaves it no room at all.
    set needed [expr { 1.05 * [dict get $statistics density_needed] }]
    set density [expr { min(max([dict get $statistics density_asked], $needed), 1) }]
    set ports [floating_ports $block $plan]
    set pins {}
    try {
        if {[llength $ports]} {
            place_cells $block -density $density -skip_io
            set pins [stand_in_pins $plan $ports]
        }
        place_cells $block -density $density
        dict create wires [placed_wires $block] congestion [dict get $statistics cost_overflow] \
            cut_off [dict get $statistics cut_off] {*}[worst_paths]
    } trap {PEF TRIAL} message {
        dict create error $message
    } finally {
        foreach pin $pins {
            ::odb::dbBPin_destroy $pin
        }
    }
}

proc ::pef::openroad::place_cells {block args} {
    variable quick_placement
    # One to four cells to a bin.
    set bins [expr { max(16, 1 << int(log([llength [$block getInsts]]) / log(4))) }]
    if {[catch { quietly ::global_placement {*}$quick_placement -bin_grid_count $bins {*}$args } message]} {
        # A placer that fails keeps its settings.
        if {[namespace which ::gpl::replace_reset_cmd] ne ""} {
            ::gpl::replace_reset_cmd
        }
        throw {PEF TRIAL} $message
    }
}

proc ::pef::openroad::quietly {args} {
    ::utl::redirectStringBegin
    try {
        {*}$args
    } finally {
        ::utl::redirectStringEnd
    }
}

# The half-perimeters of the signal nets, in microns.
proc ::pef::openroad::placed_wires {block} {
    variable most_net_pins
    set length 0
    foreach net [$block getNets] {
        set pins [expr { [$net getITermCount] + [$net getBTermCount] }]
        if {$pins > 1 && $pins <= $most_net_pins && [$net getSigType] ni {POWER GROUND}} {
            set box [$net getTermBBox]
            incr length [expr { [$box dx] + [$box dy] }]
        }
    }
    microns $length
}

# The mean `slack` and `delay` of the worst paths, in the timer's units. Empty without any.
proc ::pef::openroad::worst_paths {} {
    variable worst_share
    if {![has_timing]} {
        return {}
    }
    quietly ::estimate_parasitics -placement
    set ends [::find_timing_paths -path_delay max -group_path_count 1000000 -sort_by_slack]
    set worst [lrange $ends 0 [expr { int(ceil($worst_share * [llength $ends])) - 1 }]]
    if {![llength $worst]} {
        return {}
    }
    dict create slack [mean_time [lmap end $worst { $end slack }]] \
        delay [mean_time [lmap end $worst { expr { abs([$end data_arrival_time]) } }]]
}

# From seconds to the user's unit of time.
proc ::pef::openroad::mean_time {seconds} {
    ::sta::time_sta_ui [expr { [::tcl::mathop::+ {*}$seconds] / [llength $seconds] }]
}
