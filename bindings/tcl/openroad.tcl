# pef::place_macros, pef::check_macros and pef::plan_blocks, for a running OpenROAD. docs/openroad.md and
# docs/planning.md describe them.

namespace eval ::pef::openroad {
    # The flags that are no options of the library, with their defaults.
    variable flags {
        -save "" -svg "" -html "" -report "" -fence "" -guidance "" -constraints "" -halo_blockages soft
        -port_layers "" -timing 1 -flow full -trials 1 -candidate ""
    }
}

# In a lambda, so that the host's variables stay as they are.
apply {{folder} {
    foreach part {
        boxes library design ports timing blockages commit state pins trials regions strays blocks
    } {
        source [file join $folder openroad_$part.tcl]
    }
}} [file dirname [info script]]

# Places and locks the macros of the loaded design, and returns the run's statistics.
# The database is not touched until there is a legal result.
proc ::pef::place_macros {args} {
    openroad::with_plan place_macros $args place_and_commit
}

# Returns the statistics of the macros as they are, fixed or not, and their `violations`. It changes nothing.
proc ::pef::check_macros {args} {
    set defaults {-forgive_snapping true -free_fixed true -ignore_taps true}
    openroad::with_plan check_macros [list {*}$defaults {*}$args] check_in_place
}

# A run that fails leaves its pictures, if it is to keep its placement.
proc ::pef::openroad::run_or_draw {plan flags} {
    try {
        $plan [dict get {full run incremental run_incremental} [dict get $flags -flow]]
    } trap PEF {message failure} {
        if {[$plan cget -keep_failed] && [lindex [dict get $failure -errorcode] 1] eq "NO_LEGAL_RESULT"} {
            draw $plan $flags
        } else {
            foreach path [dict values [dict filter $flags key -svg -html -report]] {
                if {[file isfile $path]} {
                    say $plan warning "$path was not written, and is still that of an earlier run"
                }
            }
        }
        return -options $failure $message
    }
}

proc ::pef::openroad::place_and_commit {block plan macros flags} {
    set statistics [run_or_draw $plan $flags]
    set kind [dict get $flags -halo_blockages]
    if {[$plan cget -smallest_outline]} {
        set statistics [with_areas $plan $statistics]
    } elseif {[dict get $flags -trials] > 1} {
        set statistics [choose_by_trials $block $plan $macros $kind]
    } elseif {[dict get $flags -candidate] ne ""} {
        set statistics [$plan choose_candidate [dict get $flags -candidate]]
    }
    draw $plan $flags
    summarize $plan $statistics
    if {![$plan cget -smallest_outline]} {
        commit $block $plan $macros $kind
    }
    return $statistics
}

# The statistics with the die and the core that a run has chosen. The database has other rows, so it stays as
# it is.
proc ::pef::openroad::with_areas {plan statistics} {
    set die [lmap part {x y width height} { dict get $statistics die_$part }]
    lassign [lmap rect [list $die [$plan outline]] { microns {*}[box_of_rect $rect] }] die core
    say $plan info "no macro was moved: place them after\
        initialize_floorplan -die_area {$die} -core_area {$core}"
    dict create {*}$statistics die_area $die core_area $core
}

proc ::pef::openroad::check_in_place {_block plan _macros flags} {
    set violations [$plan violations]
    foreach violation $violations {
        say $plan warning [dict get $violation message]
    }
    try {
        summarize $plan [$plan evaluate]
    } trap {PEF WRONG_ORDER} {} {
        # The violations name the macros that have no position.
    } trap {PEF INFEASIBLE} message {
        say $plan warning "the placement has no figures: $message"
    }
    draw $plan $flags
    dict create {*}[$plan statistics] violations $violations
}

proc ::pef::openroad::summarize {plan statistics} {
    dict with statistics {}
    say $plan info [format "the cells need a density of %.2f, and %.2f is asked for" \
        $density_needed $density_asked]
    say $plan info [format "wires take at most %.0f%% of the tracks, at (%.1f, %.1f)" \
        [expr { 100 * $routing_load }] $routing_load_x $routing_load_y]
    say $plan info [format "%.1f%% of the cells' space is cut off" [expr { 100 * $cut_off }]]
    set factors [lmap part {routing overflow raggedness preferences} {
        format "%.3f $part" [dict get $statistics cost_$part]
    }]
    say $plan info [format "cost %.6g = %.6g wires x %s" $cost $wirelength [join $factors " x "]]
}

# Through the plan's own script for messages.
proc ::pef::openroad::say {plan level message} {
    if {[$plan cget -log] ne ""} {
        uplevel #0 [list {*}[$plan cget -log] $level $message]
    }
}

# Reads the loaded design into a plan, and returns what the command `action` makes of that.
proc ::pef::openroad::with_plan {command words action} {
    if {[llength $words] % 2} {
        throw {TCL WRONGARGS} "wrong # args: should be \"pef::$command ?-option value ...?\""
    }
    if {[catch ::ord::get_db_block block] || $block eq "NULL"} {
        throw {PEF WRONG_ORDER} "pef::$command needs OpenROAD, with a design loaded"
    }
    lassign [split_flags $words] flags options
    set plan [::pef::create -log ::pef::openroad::log {*}$options]
    set files {}
    try {
        # Some builds of Tcl drop a template's extension, which tells pef the format.
        close [file tempfile stem pef]
        lappend files $stem
        foreach path [list $stem.lef $stem.def] {
            close [open $path {WRONLY CREAT EXCL} 0o600]
            lappend files $path
        }
        lassign $files stem lef def
        set macros [write_library $block $lef]
        drop_orphans $block $macros
        write_design $block $def [expr { [dict get $flags -flow] eq "incremental" ? [locked $macros] : {} }]
        $plan read_lef $lef
        $plan read_design $def
        confine_macros $plan $macros [dict get $flags -fence] [dict get $flags -guidance]
        $plan add_constraints [dict get $flags -constraints]
        confine_ports $block $plan
        add_timing $plan [dict get $flags -timing]
        if {[dict get $flags -save] ne ""} {
            $plan write [dict get $flags -save] -format saved
        }
        if {[dict get $flags -html] ne "" && ![dict exists $options -record]} {
            $plan configure -record true
        }
        return [{*}$action $block $plan $macros $flags]
    } trap PEF {message options} {
        throw [dict get $options -errorcode] [without_place $message]
    } finally {
        file delete -- {*}$files
        if {[namespace which $plan] ne ""} {
            $plan destroy
        }
    }
}

# Whether the host's own placer keeps a halo only on the sides with pins. It then has a flag for the other
# way.
proc ::pef::openroad::has_pin_side_halos {} {
    set usage ::sta::cmd_args(rtl_macro_placer)
    expr { [info exists $usage] && [string match *-use_full_halo* [set $usage]] }
}

# Macro placers lock what they place. What a DEF file fixes is firm.
proc ::pef::openroad::locked {macros} {
    lmap instance $macros { expr { [$instance getPlacementStatus] eq "LOCKED" ? $instance : [continue] } }
}

proc ::pef::openroad::draw {plan flags} {
    foreach format {svg html report} {
        if {[dict get $flags -$format] ne ""} {
            $plan write [dict get $flags -$format] -format $format
        }
    }
}

# The command's own flags, and the library's options.
proc ::pef::openroad::split_flags {words} {
    variable flags
    set own [dict merge $flags [dict filter $words key {*}[dict keys $flags]]]
    set options [dict remove $words {*}[dict keys $flags]]
    if {[dict exists $options -halo] && [llength [dict get $options -halo]] == 2} {
        lassign [dict get $options -halo] x y
        set options [dict replace $options -halo $x -halo_y $y]
    }
    if {[dict get $own -halo_blockages] ni {soft hard none}} {
        throw {PEF INVALID_ARGUMENT} "-halo_blockages takes soft, hard or none"
    }
    if {[dict get $own -flow] ni {full incremental}} {
        throw {PEF INVALID_ARGUMENT} "-flow takes full or incremental"
    }
    set trials [dict get $own -trials]
    if {![string is integer -strict $trials] || $trials < 1} {
        throw {PEF INVALID_ARGUMENT} "-trials takes a number of candidates, from 1"
    }
    if {$trials > 1} {
        dict set options -candidates $trials
    }
    if {[llength [dict get $own -guidance]] % 2} {
        throw {PEF INVALID_ARGUMENT} "-guidance takes pairs of a macro and {left bottom right top}"
    }
    if {![string is double -strict [dict get $own -timing]] || !([dict get $own -timing] >= 0)} {
        throw {PEF INVALID_ARGUMENT} "-timing takes a weight that is not negative"
    }
    if {[dict get $own -port_layers] ne ""} {
        log warning "-port_layers has no effect, as the ports' regions are read without it"
    }
    list $own $options
}

# OpenROAD's {left bottom right top} as a rect of pef.
proc ::pef::openroad::rect {flag corners} {
    lassign $corners left bottom right top
    if {
        [llength $corners] != 4 || [catch { expr { $right - $left > 0 && $top - $bottom > 0 } } has_area]
        || !$has_area
    } {
        throw {PEF INVALID_ARGUMENT} "$flag needs {left bottom right top} around some area, not {$corners}"
    }
    list $left $bottom [expr { $right - $left }] [expr { $top - $bottom }]
}

proc ::pef::openroad::confine_macros {plan macros fence guidance} {
    foreach instance [expr { $fence eq "" ? {} : [movable $plan $macros] }] {
        set name [$instance getName]
        set corners $fence
        set own [dict get [$plan module $name] fence]
        if {$own ne ""} {
            rect -fence $fence
            lassign $own x y width height
            set edges [list $x $y [expr { $x + $width }] [expr { $y + $height }]]
            set corners [intersection $fence $edges]
        }
        $plan set_module $name -fence [rect -fence $corners]
    }
    foreach {name corners} $guidance {
        $plan set_guide $name [rect -guidance $corners]
    }
}

# A line of a temporary file would tell the user nothing.
proc ::pef::openroad::without_place {message} {
    regsub {^.*?/pef[^/ ]*\.[dl]ef(:\d+)?: } $message {}
}

proc ::pef::openroad::log {level message} {
    puts "\[[string toupper $level] pef\] [without_place $message]"
}
