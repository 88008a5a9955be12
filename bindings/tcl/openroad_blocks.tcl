# pef::plan_blocks: from the hierarchy of the loaded netlist to regions.

# Makes a region of each block, places the macros that are blocks, and returns the run's statistics and the
# `regions`. The database is not touched until there is a legal result.
proc ::pef::plan_blocks {args} {
    if {[llength $args] % 2} {
        throw {TCL WRONGARGS} {wrong # args: should be "pef::plan_blocks ?-option value ...?"}
    }
    set names {-depth -blocks -instances -blocks -utilization -block_utilization}
    set words {-blocks 1 -timing 0 -domains 1 -write {}}
    foreach {flag value} $args {
        set name [expr { [dict exists $names $flag] ? [dict get $names $flag] : $flag }]
        dict set words $name [expr { $flag eq "-instances" ? [join $value] : $value }]
    }
    set domains [dict get $words -domains]
    if {![string is boolean -strict $domains]} {
        throw {PEF INVALID_ARGUMENT} "-domains takes a boolean, not '$domains'"
    }
    openroad::with_plan plan_blocks [dict remove $words -write -domains] \
        [list plan_and_commit [dict get $words -write] $domains]
}

proc ::pef::openroad::plan_and_commit {outputs has_domains block plan _macros flags} {
    variable orientations
    if {[llength $outputs]} {
        $plan keep_to_technology
    }
    set statistics [run_or_draw $plan $flags]
    draw $plan $flags
    foreach path $outputs {
        $plan write $path
    }
    set regions {}
    set macros {}
    foreach name [$plan modules] {
        set role [dict get [dict merge {role ""} [$plan tags $name]] role]
        set module [$plan module $name]
        set at [dict get $module placement]
        dict with at {}
        if {$role eq "instance"} {
            dict set regions $name [list $x $y [expr { $x + $width }] [expr { $y + $height }]]
        } elseif {$role eq "macro" && ![dict get $module fixed]} {
            dict set macros $name [list $x $y [dict get $orientations $orientation]]
        }
    }
    make_regions $block $regions $macros $has_domains
    say $plan info "made [dict size $regions] regions, and placed [dict size $macros] macros"
    dict create {*}$statistics regions $regions
}
