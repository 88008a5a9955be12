source [file dirname [info script]]/checks.tcl

read_lef $example/chip.lef
read_def $example/chip.def
set block [ord::get_db_block]
unplace_ports
# A port may have a shape and still no position.
set shape [odb::dbBPin_create [$block findBTerm {in[3]}]]
odb::dbBox_create $shape [[ord::get_db_tech] findLayer m3] 0 0 100 100

define_pin_shape_pattern -layer m4 -x_step 4 -y_step 4 -region {0 0 140 140} -size {1.6 1.6} -pin_keepout 1
exclude_io_pin_region -region left:30-40 -region bottom:*
set_io_pin_constraint -region left:20-60 -pin_names {in[0]}
set_io_pin_constraint -region {up:{0 0 20 50}} -pin_names {in[1]}
set_io_pin_constraint -region top:10-14 -pin_names {in[2] in[3] in[4]}
set_io_pin_constraint -region right:70-90 -pin_names {out[0]}
set_io_pin_constraint -mirrored_pins {out[0] out[1]}

# The design as the command hands it to the library.
proc handed_over {args} {
    close [file tempfile path]
    set cancel {apply {{progress} { return -code break }}}
    assert {[catch { pef::place_macros -save $path -progress $cancel {*}$args }]} "the run is cancelled"
    file rename $path $path.json
    set plan [pef::create]
    $plan read_design $path.json
    file delete $path.json
    return $plan
}

proc assert_stretches {plan port expected} {
    set found [lsort [lmap rect [$plan stretches $port] { format "%g %g %g %g" {*}$rect }]]
    assert {$found eq $expected} "$port may be in $expected, not in $found"
}

set open {{0 0 0 30} {0 142.4 141.6 0} {0 40 0 102.4} {141.6 0 0 142.4}}
set plan [handed_over]
assert_stretches $plan {in[0]} {{0 20 0 10} {0 40 0 20}}
assert_stretches $plan {in[1]} {{0 0 20 50}}
assert_stretches $plan {in[2]} {{10 142.4 4 0}}
assert_stretches $plan {in[3]} {{10 142.4 4 0}}
assert_stretches $plan {in[5]} $open
assert_stretches $plan {out[0]} {{141.6 70 0 20}}
assert_stretches $plan {out[1]} {{0 70 0 20}}

# An OpenROAD that hands out regions in another form.
set warnings {}
proc note_message {call operation} { lappend ::warnings [lindex $call 2] }
trace add execution pef::openroad::log enter note_message
rename pef::openroad::optional_box read_optional
proc pef::openroad::optional_box {handle} { read_optional _0_p_unknown }
assert_stretches [handed_over -port_layers {m3 m2}] {in[0]} $open
foreach pattern {"*set_io_pin_constraint are left out*" "-port_layers has no effect*"} {
    assert {[lsearch $warnings $pattern] >= 0} "a warning says $pattern"
}

place_pins -hor_layers m3 -ver_layers m2
lassign [[$block findBTerm {out[1]}] getFirstPinLocation] - x y
assert {$x < 1000 && 70000 <= $y && $y <= 90000} "the pin placer agrees on the mirrored port"
puts PASSED
