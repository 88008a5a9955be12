# Builds the design of check.sh by name, and runs it on one thread.
package require pef

set plan [pef::create {-5 10 50 45} -seed 5 -threads 1]
$plan add_blockage {39 10 6 6}
for {set k 0} {$k < 28} {incr k} {
    if {$k >= 24} {
        $plan add_pad m$k [list [expr {$k % 2 * 50 - 5}] [expr {$k * 10 - 225}]]
    } elseif {$k % 3} {
        $plan add_module m$k -area [expr {30 + 2 * $k}] -min_aspect 0.5 -max_aspect 3
    } else {
        $plan add_module m$k -width [expr {5 + $k % 5}] -height [expr {4 + $k % 7}] -orientations all \
            -halo {0.25 0 0.5 0}
    }
}
$plan set_module m0 -at {0 12} -orientation W -fixed yes
$plan set_module m1 -fence {-5 30 25 25}
for {set k 0} {$k < 40} {incr k} {
    set modules [list m[expr {$k % 28}] m[expr {($k * 7 + 3) % 28}] m[expr {$k * $k % 28}]]
    $plan add_net {} $modules -weight [expr {1 + $k % 3}] -offsets {{0.25 -0.5} {0 0} {0 0}}
}
$plan run

dict for {name at} [$plan positions] {
    puts [dict values $at]
}
