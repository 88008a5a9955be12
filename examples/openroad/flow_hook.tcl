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

# A list of the value of a variable of the flow, if it is set.
proc ::pef::openroad::flow_setting {name} {
    if {[info exists ::env($name)] && $::env($name) ne ""} {
        list $::env($name)
    }
}

apply {{} {
    # As with the flow's own placer, a macro's HALO cannot undercut the flow's.
    set flags [list -halo_is_least true]
    foreach {flag name} {-halo MACRO_PLACE_HALO -row_cut MACRO_ROWS_HALO_X -trials PEF_TRIALS} {
        foreach value [flow_setting $name] {
            lappend flags $flag $value
        }
    }
    set arguments [lindex [flow_setting RTLMP_ARGS] 0]
    if {[has_pin_side_halos] && ![regexp -- {-use_full_halo\M} $arguments]} {
        lappend flags -halo_sides pins
    }
    if {[string trim [regsub -- {-use_full_halo\M} $arguments {}]] ne ""} {
        log warning "RTLMP_ARGS is left out: give pef its flags in PEF_FLAGS"
    }
    foreach cores [flow_setting NUM_CORES] {
        lappend flags -threads [expr { min($cores, 8) }]
    }
    if {[namespace which ::place_density_with_lb_addon] ne ""} {
        lappend flags -cell_density [expr { min(max([place_density_with_lb_addon], 0.05), 1) }]
    }
    # A side that is not set is that of the die. The flow's default, all zeros, is no fence.
    set die [microns {*}[corners [[::ord::get_db_block] getDieArea]]]
    set fence [lmap side {LX LY UX UY} edge $die {
        lindex [list {*}[flow_setting RTLMP_FENCE_$side] $edge] 0
    }]
    if {$fence ne $die && [has_area $fence]} {
        lappend flags -fence $fence
    }
    lappend flags {*}[lindex [flow_setting PEF_FLAGS] 0]
    puts [list pef::place_macros {*}$flags]
    ::pef::place_macros {*}$flags
} ::pef::openroad}
