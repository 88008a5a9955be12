# pef::place_macros, for a running OpenROAD. docs/openroad.md describes it.

namespace eval ::pef::openroad {
    # The flags that are no options of the library, with their defaults.
    variable flags {
        -save "" -svg "" -html "" -fence "" -guidance "" -constraints "" -halo_blockages soft -port_layers ""
        -timing 1
    }
}

# In a lambda, so that the host's variables stay as they are.
apply {{folder} {
    foreach part {boxes library design ports timing blockages commit} {
        source [file join $folder openroad_$part.tcl]
    }
}} [file dirname [info script]]

# Places and locks the macros of the loaded design, and returns the run's statistics.
# The database is not touched until there is a legal result.
proc ::pef::place_macros {args} {
    if {[llength $args] % 2} {
        throw {TCL WRONGARGS} {wrong # args: should be "pef::place_macros ?-option value ...?"}
    }
    if {[catch ::ord::get_db_block block] || $block eq "NULL"} {
        throw {PEF WRONG_ORDER} "pef::place_macros needs OpenROAD, with a design loaded"
    }
    lassign [openroad::split_flags $args] flags options
    set plan [create -log ::pef::openroad::log {*}$options]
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
        set macros [openroad::write_library $block $lef]
        openroad::write_design $block $def
        $plan read_lef $lef
        $plan read_design $def
        openroad::confine_macros $plan $macros [dict get $flags -fence] [dict get $flags -guidance]
        $plan add_constraints [dict get $flags -constraints]
        openroad::confine_ports $block $plan
        openroad::add_timing $plan [dict get $flags -timing]
        if {[dict get $flags -save] ne ""} {
            $plan write [dict get $flags -save] -format saved
        }
        if {[dict get $flags -html] ne "" && ![dict exists $options -record]} {
            $plan configure -record true
        }
        try {
            set statistics [$plan run]
        } trap {PEF NO_LEGAL_RESULT} {message failure} {
            if {[$plan cget -keep_failed]} {
                openroad::draw $plan $flags
            }
            return -options $failure $message
        }
        openroad::draw $plan $flags
        openroad::commit $block $plan $macros [dict get $flags -halo_blockages]
        return $statistics
    } trap PEF {message options} {
        throw [dict get $options -errorcode] [openroad::without_place $message]
    } finally {
        file delete -- {*}$files
        if {[namespace which $plan] ne ""} {
            $plan destroy
        }
    }
}

proc ::pef::openroad::draw {plan flags} {
    foreach format {svg html} {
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
    foreach instance [expr { $fence eq "" ? {} : $macros }] {
        if {[$instance isFixed]} {
            continue
        }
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
