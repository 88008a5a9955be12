#!/bin/sh
# One design, with hard, soft, fixed and fenced modules, halos, pads and a blockage, gets the same
# positions to the last bit through Rust, C, C++, Tcl, Python and the command line.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/../common.sh"
here=$root/tests/clients/same_positions

build_c "$here/design.c" c
build_cpp "$here/design.cpp" cpp
build_rust "$here/design.rs" rust
./c >c.txt
./cpp >cpp.txt
./rust >rust.txt
"$TCLSH" "$here/design.tcl" >tcl.txt
"${PEF_PYTHON:?is set by make}" "$here/design.py" >python.txt
[ "$(wc -l <c.txt)" -eq 28 ] || fail "the C client printed no floorplan"

# Seventeen digits tell any two doubles apart.
for client in cpp rust tcl python; do
    awk '{ printf "%.17g %.17g %.17g %.17g %s\n", $1, $2, $3, $4, $5 }' $client.txt | diff c.txt - ||
        fail "$client differs from C"
done

pef place design.json --output command.pl >summary.txt
diff c.pl command.pl || fail "the command line differs from C"
