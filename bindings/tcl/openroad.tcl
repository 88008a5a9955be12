# pef::place_macros, for a running OpenROAD. docs/openroad.md describes it.

namespace eval ::pef::openroad {
    variable orientations {N R0 W R90 S R180 E R270 FN MY FW MXR90 FS MX FE MYR90}
}

# Places and locks the macros of the loaded design, and returns the run's statistics.
# The database is not touched until there is a legal result.
proc ::pef::place_macros {args} {
    if {[llength $args] % 2} {
        throw {TCL WRONGARGS} {wrong # args: should be "pef::place_macros ?-option value ...?"}
    }
    if {[catch ::ord::get_db_block block] || $block eq "NULL"} {
        throw {PEF WRONG_ORDER} "pef::place_macros needs OpenROAD, with a design loaded"
    }
    set plan [create -log ::pef::openroad::log {*}[dict remove $args -save -svg]]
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
        ::write_def $def
        $plan read_lef $lef
        $plan read_design $def
        if {[dict exists $args -save]} {
            $plan write [dict get $args -save] -format saved
        }
        set statistics [$plan run]
        if {[dict exists $args -svg]} {
            $plan write [dict get $args -svg] -format svg
        }
        openroad::commit $block $plan $macros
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

# A line of a temporary file would tell the user nothing.
proc ::pef::openroad::without_place {message} {
    regsub {^.*?/pef[^/ ]*\.[dl]ef(:\d+)?: } $message {}
}

proc ::pef::openroad::log {level message} {
    puts "\[[string toupper $level] pef\] [without_place $message]"
}

proc ::pef::openroad::microns {args} {
    set units [[::ord::get_db_tech] getDbUnitsPerMicron]
    lmap length $args { expr { double($length) / $units } }
}

proc ::pef::openroad::corners {box} {
    list [$box xMin] [$box yMin] [$box xMax] [$box yMax]
}

# Writes what pef needs of the technology and of the masters in use. Returns the instances of macros.
proc ::pef::openroad::write_library {block path} {
    set tech [::ord::get_db_tech]
    set lines [list "MANUFACTURINGGRID [microns [$tech getManufacturingGrid]] ;"]
    foreach layer [$tech getLayers] {
        lappend lines "LAYER [$layer getName] DIRECTION [$layer getDirection] ; END [$layer getName]"
    }
    foreach site [lsort -unique [lmap row [$block getRows] { $row getSite }]] {
        set size [join [microns [$site getWidth] [$site getHeight]] " BY "]
        lappend lines "SITE [$site getName] CLASS [$site getClass] ; SIZE $size ; END [$site getName]"
    }
    set classes {}
    set macros {}
    foreach instance [$block getInsts] {
        set master [$instance getMaster]
        if {![dict exists $classes $master]} {
            dict set classes $master [lindex [split [$master getType] " _"] 0]
            lappend lines {*}[master_lines $master [dict get $classes $master]]
        }
        if {[dict get $classes $master] in {BLOCK RING}} {
            lappend macros $instance
        }
    }
    set channel [open $path w]
    try {
        chan configure $channel -encoding utf-8
        puts $channel [join $lines \n]
    } finally {
        close $channel
    }
    return $macros
}

proc ::pef::openroad::master_lines {master class} {
    set symmetry [lmap kind {X Y R90} { expr { [$master getSymmetry$kind] ? $kind : "" } }]
    set lines [list "MACRO [$master getName] CLASS $class ; SYMMETRY [join $symmetry] ;" \
        "SIZE [join [microns [$master getWidth] [$master getHeight]] " BY "] ;" \
        "ORIGIN [microns {*}[$master getOrigin]] ;"]
    foreach pin [expr { $class eq "CORE" ? {} : [$master getMTerms] }] {
        lappend lines "PIN [$pin getName] USE [$pin getSigType] ; PORT"
        foreach box [concat {*}[lmap port [$pin getMPins] { $port getGeometry }]] {
            if {[$box getTechLayer] ne "NULL"} {
                lappend lines "LAYER [[$box getTechLayer] getName] ; RECT [microns {*}[corners $box]] ;"
            }
        }
        lappend lines "END END [$pin getName]"
    }
    lappend lines "END [$master getName]"
}

proc ::pef::openroad::commit {block plan macros} {
    variable orientations
    set units [$block getDbUnitsPerMicron]
    set core [corners [$block getCoreArea]]
    # A fixed ring around the whole core is no module.
    set names [$plan modules]
    set modules {}
    foreach instance $macros {
        if {![$instance isFixed] || [$instance getName] in $names} {
            dict set modules $instance [$plan module [$instance getName]]
        }
    }
    set blocked {}
    foreach blockage [$block getBlockages] {
        set owner [$blockage getInstance]
        if {[$blockage isSoft] && [dict exists $modules $owner] && ![$owner isFixed]} {
            # The halo that an earlier run made, at the macro's old position.
            ::odb::dbBlockage_destroy $blockage
        } else {
            dict set blocked [corners [$blockage getBBox]] {}
        }
    }
    dict for {instance module} $modules {
        set at [dict get $module placement]
        if {![$instance isFixed]} {
            $instance setOrient [dict get $orientations [dict get $at orientation]]
            $instance setLocation {*}[lmap axis {x y} { expr { round([dict get $at $axis] * $units) } }]
            $instance setPlacementStatus LOCKED
        }
        set margins [lmap margin [dict get $module halo] { expr { round($margin * $units) } }]
        set halo [halo_box [corners [$instance getBBox]] $margins [dict get $at orientation] $core]
        if {$halo ne "" && ![dict exists $blocked $halo]} {
            [::odb::dbBlockage_create $block {*}$halo $instance] setSoft
        }
    }
}

# The part of the core that a macro and its halo cover; empty if there is none, or no halo.
proc ::pef::openroad::halo_box {box margins orientation core} {
    # Which of left, bottom, right and top ends up on each of these sides.
    set sides {
        N {0 1 2 3} W {3 0 1 2} S {2 3 0 1} E {1 2 3 0}
        FN {2 1 0 3} FW {1 0 3 2} FS {0 3 2 1} FE {3 2 1 0}
    }
    set halo [lmap edge $box side [dict get $sides $orientation] limit $core outward {-1 -1 1 1} {
        expr { $outward * min($outward * $edge + [lindex $margins $side], $outward * $limit) }
    }]
    lassign $halo left bottom right top
    expr { $margins ne {0 0 0 0} && $left < $right && $bottom < $top ? $halo : "" }
}
