# For OpenROAD-flow-scripts. In the design's config.mk:
#
#     export MACRO_PLACEMENT_TCL := $(shell pef where orfs)
#
# The flow's own macro placer then finds every macro locked, and leaves them alone. PEF_FLAGS may hold any
# flags of pef::place_macros, which override those that come from the flow's variables.

# Once installed, the hook lies in the package's folder, and needs no TCLLIBPATH.
apply {{dir} {
    foreach index [glob -nocomplain -directory $dir pkgIndex.tcl] { source $index }
}} [file dirname [file normalize [info script]]]
package require pef

# The values of the flow's variables, or nothing unless all of them are set.
proc pef_settings {args} {
    set values [lmap name $args { expr { [info exists ::env($name)] ? $::env($name) : "" } }]
    expr { "" in $values ? {} : $values }
}

apply {{} {
    # As with the flow's own placer, a macro's HALO cannot undercut the flow's.
    set flags [list -halo_is_least true]
    foreach {flag name} {-halo MACRO_PLACE_HALO -row_cut MACRO_ROWS_HALO_X} {
        foreach value [pef_settings $name] {
            lappend flags $flag $value
        }
    }
    # The flow erases these two before this step, unless KEEP_VARS is 1. pef then chooses layers itself.
    lappend flags -port_layers [pef_settings IO_PLACER_H IO_PLACER_V]
    foreach cores [pef_settings NUM_CORES] {
        lappend flags -threads [expr { min($cores, 8) }]
    }
    if {[namespace which ::place_density_with_lb_addon] ne ""} {
        lappend flags -cell_density [expr { min(max([place_density_with_lb_addon], 0.05), 1) }]
    }
    # A side that is not set is that of the die. The flow's default, all zeros, is no fence.
    set die [pef::openroad::microns {*}[pef::openroad::corners [[ord::get_db_block] getDieArea]]]
    set fence [lmap side {LX LY UX UY} edge $die {
        lindex [list {*}[pef_settings RTLMP_FENCE_$side] $edge] 0
    }]
    if {$fence ne $die && [lindex $fence 2] > [lindex $fence 0] && [lindex $fence 3] > [lindex $fence 1]} {
        lappend flags -fence $fence
    }
    lappend flags {*}[lindex [pef_settings PEF_FLAGS] 0]
    puts [list pef::place_macros {*}$flags]
    pef::place_macros {*}$flags
}}
