# Floorplans the design in the first file, and writes the second. Only the command tells where the package is.
lappend auto_path [exec pef where tcl]
package require pef

set plan [pef::create]
$plan read_design [lindex $argv 0]
$plan run
$plan write [lindex $argv 1]
puts "Tcl [info patchlevel]"
