# For OpenROAD-flow-scripts. In the design's config.mk:
#
#     export TCLLIBPATH = PREFIX/lib/tcltk
#     export MACRO_PLACEMENT_TCL = /path/to/flow_hook.tcl
#
# The flow's own macro placer then finds every macro locked, and leaves them alone.

package require pef

# The flow gives a halo for each axis; the larger one serves both.
set pef_halo 0
if {[info exists ::env(MACRO_PLACE_HALO)]} {
    set pef_halo [tcl::mathfunc::max 0 {*}$::env(MACRO_PLACE_HALO)]
}
pef::place_macros -halo $pef_halo
