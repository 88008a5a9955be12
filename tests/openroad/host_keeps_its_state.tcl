# Names that the package and the hook use themselves.
set names {part dir folder index flags name sides}
foreach variable $names {
    set $variable mine
}
source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
unplace_ports
set_pin_length -hor_length 3 -ver_length 3
set_pin_thick_multiplier -hor_multiplier 4 -ver_multiplier 4
# The ports fit here only if they are closer together than by default.
set_io_pin_constraint -region left:50-52.4 -pin_names {in*}

# Everything but the macros, their blockages and the handles of OpenROAD's objects.
proc state {} {
    set design [regsub -all -line {^.*(SRAM_|PLACEMENT|BLOCKAGES).*\n} [design_text] {}]
    set commands [lsearch -all -inline -not [info commands ::*] ::_*]
    list $design [lsort $commands] [lsort [info globals]] [array get ::env] [chan names] [pwd]
}

apply {{hook} {
    # An error makes Tcl's own two variables.
    catch { error first }
    set before [state]
    assert {[catch { pef::place_macros -halo 20 }]} "the halos do not fit"
    assert {[state] eq $before} "a failure leaves no trace"
    uplevel #0 [list source $hook]
    assert {[state] eq $before} "the hook and a success leave no trace"
}} $example/flow_hook.tcl
foreach variable $names {
    assert {[set $variable] eq "mine"} "the variable $variable keeps its value"
}

place_pins -hor_layers m1 -ver_layers m2 -min_distance 1 -min_distance_in_tracks
foreach port [[ord::get_db_block] getBTerms] {
    set box [lindex [[lindex [$port getBPins] 0] getBoxes] 0]
    assert {[[$box getTechLayer] getName] in {m1 m2}} "[$port getName] is on a layer that was asked for"
    assert {[lsort -integer [list [$box getDX] [$box getDY]]] eq {400 3000}} "[$port getName] has its size"
}
puts PASSED
