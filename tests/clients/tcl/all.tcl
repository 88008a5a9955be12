# Runs every *.test file beside it, in this process, and fails if a test fails or is skipped.
# Usage: TCLLIBPATH=PREFIX/lib/tcltk tclsh all.tcl ?tcltest options?
package require tcltest 2.5
package require pef
namespace import tcltest::test tcltest::temporaryDirectory

# A new design of a hard module, a soft one and a pad, on one net.
proc small_design {args} {
    set plan [pef::create {0 0 100 80} {*}$args]
    $plan add_module ram -width 40 -height 30
    $plan add_module cpu -area 2400 -min_aspect 0.5 -max_aspect 2
    $plan add_pad clk {0 40}
    $plan add_net bus {ram cpu clk}
    return $plan
}

# The options of a test that has such a design in $plan.
set with_plan {-setup {set plan [small_design]} -cleanup {catch {$plan destroy}}}

close [file tempfile scratch]
file delete $scratch
set here [file dirname [file normalize [info script]]]
tcltest::configure -testdir $here -tmpdir $scratch -singleproc 1 {*}$argv
proc tcltest::cleanupTestsHook {} {
    variable numTests
    set ::all_passed [expr {$numTests(Total) > 0 && $numTests(Passed) == $numTests(Total)}]
}
set failed [tcltest::runAllTests]
file delete -force $scratch
exit [expr {$failed || !$all_passed}]
