# For SiliconCompiler, as a script of constraints for its macro placement: docs/openroad.md has the recipe.
# The task then finds every macro locked, and does not run its own placer. PEF_FLAGS may hold any flags of
# pef::place_macros, which override those that come from the task's variables.

# The package is in the hook's own folder.
apply {{dir} { source [file join $dir pkgIndex.tcl] }} [file dirname [file normalize [info script]]]
package require pef

apply {{} {
    if {![sc_design_has_unplaced_macros]} {
        return
    }
    set flags [list \
        -halo [sc_cfg_tool_task_get var macro_place_halo] \
        -halo_is_least true \
        -halo_sides [expr { [::pef::openroad::has_pin_side_halos] ? "pins" : "all" }] \
        -halo_blockages [expr { [sc_cfg_tool_task_get var mpl_makeblockages] ? "soft" : "none" }] \
        -fence [sc_cfg_tool_task_get var mpl_fence] \
        -cell_density [expr { min(max([sc_global_placement_density -exclude_padding], 0.05), 1) }] \
        -threads [expr { min([ord::thread_count], 8) }]]
    if {[info exists ::env(PEF_FLAGS)]} {
        lappend flags {*}$::env(PEF_FLAGS)
    }
    puts [list pef::place_macros {*}$flags]
    pef::place_macros {*}$flags
}}
