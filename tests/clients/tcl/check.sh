#!/bin/sh
# The Tcl package, in the real tclsh.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/../common.sh"

"$TCLSH" "$root/tests/clients/tcl/all.tcl" >tcltest.txt || fail "$(cat tcltest.txt)"
grep Total tcltest.txt

for extension in "$prefix"/lib/tcltk/pef/*.so; do
    [ "$(symbols "$extension")" = Pef_Init ] || fail "$extension exports more than Pef_Init"
    ! readelf -d "$extension" | grep 'NEEDED.*libtcl' || fail "$extension is tied to one Tcl library"
done
