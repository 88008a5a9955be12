# For OpenROAD-flow-scripts. In the design's config.mk:
#
#     export TCLLIBPATH = PREFIX/lib/tcltk
#     export MACRO_PLACEMENT_TCL = /path/to/flow_hook.tcl
#
# The flow's own macro placer then finds every macro locked, and leaves them alone.

package require pef

# The values of the flow's variables, or nothing unless all of them are set.
proc pef_settings {args} {
    set values [lmap name $args { expr { [info exists ::env($name)] ? $::env($name) : "" } }]
    expr { "" in $values ? {} : $values }
}

apply {{} {
    # As with the flow's own placer, a macro's HALO cannot undercut the flow's.
    set flags [list -halo_is_least true -port_layers [pef_settings IO_PLACER_H IO_PLACER_V]]
    foreach halo [pef_settings MACRO_PLACE_HALO] {
        lappend flags -halo $halo
    }
    foreach cores [pef_settings NUM_CORES] {
        lappend flags -threads [expr { min($cores, 8) }]
    }
    if {[namespace which ::place_density_with_lb_addon] ne ""} {
        lappend flags -cell_density [expr { min(max([place_density_with_lb_addon], 0.05), 1) }]
    }
    # A side that is not set is that of the die.
    set die [pef::openroad::microns {*}[pef::openroad::corners [[ord::get_db_block] getDieArea]]]
    set fence [lmap side {LX LY UX UY} edge $die {
        lindex [list {*}[pef_settings RTLMP_FENCE_$side] $edge] 0
    }]
    if {$fence ne $die && [lindex $fence 2] > [lindex $fence 0] && [lindex $fence 3] > [lindex $fence 1]} {
        lappend flags -fence $fence
    }
    pef::place_macros {*}$flags
}}
