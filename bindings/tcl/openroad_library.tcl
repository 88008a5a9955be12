# What pef needs of OpenROAD's technology and masters, as LEF.

# Writes the masters in use. Returns the instances of macros.
proc ::pef::openroad::write_library {block path} {
    set tech [::ord::get_db_tech]
    set lines [list "UNITS DATABASE MICRONS [$block getDbUnitsPerMicron] ; END UNITS" \
        "MANUFACTURINGGRID [microns [$tech getManufacturingGrid]] ;"]
    set highest [$block getMaxRoutingLayer]
    foreach layer [$tech getLayers] {
        set facts "TYPE [$layer getType] ; SPACING [microns [$layer getSpacing 0 0]] ;"
        append facts " PITCH [microns [$layer getPitchX] [$layer getPitchY]] ;"
        append facts " WIDTH [microns [$layer getWidth]] ;"
        # Without a direction, pef does not count a layer's tracks.
        if {$highest <= 0 || [$layer getRoutingLevel] <= $highest} {
            append facts " DIRECTION [$layer getDirection] ;"
        }
        lappend lines "LAYER [$layer getName] $facts END [$layer getName]"
    }
    foreach site [concat {*}[lmap library [[::ord::get_db] getLibs] { $library getSites }]] {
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
    set subclass [expr { [string match *WELLTAP [$master getType]] ? "WELLTAP" : "" }]
    set lines [list "MACRO [$master getName] CLASS $class $subclass ; SYMMETRY [join $symmetry] ;" \
        "SIZE [join [microns [$master getWidth] [$master getHeight]] " BY "] ;" \
        "ORIGIN [microns {*}[$master getOrigin]] ;"]
    if {$class ni {CORE ENDCAP}} {
        foreach pin [$master getMTerms] {
            set shapes [shape_lines [concat {*}[lmap port [$pin getMPins] { $port getGeometry }]]]
            # The DEF may spell a bit of a bus with other brackets than the library does.
            set names [list [$pin getName] [regsub {[<(\{](\d+)[>)\}]$} [$pin getName] {[\1]}]]
            foreach name [lsort -unique $names] {
                lappend lines "PIN $name USE [$pin getSigType] ; PORT" {*}$shapes "END END $name"
            }
        }
        lappend lines OBS {*}[shape_lines [$master getObstructions]] END
    }
    lappend lines "END [$master getName]"
}

proc ::pef::openroad::shape_lines {boxes} {
    lmap box $boxes {
        if {[$box getTechLayer] eq "NULL"} {
            lassign [microns {*}[corners $box]] left bottom right top
            string cat "VIA [expr { ($left + $right) / 2 }] [expr { ($bottom + $top) / 2 }] via ;"
        } else {
            set layer [$box getTechLayer]
            # That along the longest run that a coordinate can hold.
            set spacing [$layer getSpacing [expr { min([$box getDX], [$box getDY]) }] 0x7fffffff]
            string cat "LAYER [$layer getName] SPACING [microns $spacing] ;" \
                " RECT [microns {*}[corners $box]] ;"
        }
    }
}
