# Places the macros of the small chip beside this file, and then its standard cells:
#
#     TCLLIBPATH=$(pef where tcl) openroad -exit place_macros.tcl

package require pef

set here [file dirname [info script]]
read_lef $here/chip.lef
read_def $here/chip.def

pef::place_macros -halo 2

global_placement -density 0.7
detailed_placement
