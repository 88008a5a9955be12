#!/bin/sh
# `make install` honours PREFIX, DESTDIR and LIBDIR, and `make uninstall` takes it all away.
flags=${MAKEFLAGS:-}
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/common.sh"

run_make() {
    MAKEFLAGS=$flags make -s -C "$root" "$1" DESTDIR="$scratch/a b" PREFIX=/opt/pef LIBDIR=lib/machine
}

run_make install
mv "$scratch/a b/opt/pef" moved
! grep -rIl -e "$root" -e "$scratch" -e /opt/pef moved/lib || fail "an installed file holds an absolute path"
rm -r "$prefix"
export PKG_CONFIG_PATH="$PWD/moved/lib/machine/pkgconfig" TCLLIBPATH="$PWD/moved/lib/machine/tcltk"
build_c "$root/examples/six_calls.c" client
LD_LIBRARY_PATH=moved/lib/machine ./client >client.txt
cmake -S "$root/examples/plugin" -B plugin -Dpef_DIR="$PWD/moved/lib/machine/cmake/pef" >cmake.txt
version=$(pkg-config --modversion pef)
[ "$(echo 'puts [package require pef]' | "$TCLSH")" = "$version" ] || fail "Tcl cannot load the package"
[ "$(moved/bin/pef --version)" = "pef $version" ] || fail "the command has another version"

moved=$(pwd -P)/moved
ln -s "$moved/bin/pef" linked
[ "$(./linked where tcl)" = "$moved/lib/machine/tcltk" ] || fail "the command does not find the Tcl package"
[ "$(./linked where | grep -c "^[a-z]*  *$moved")" -eq 8 ] || fail "the command lists: $(./linked where)"
rm moved/lib/machine/tcltk/pef/flow_hook.tcl
! ./linked where orfs 2>error.txt || fail "the command names a hook that is not there"
grep -q 'flow_hook.tcl was not installed' error.txt || fail "the command says: $(cat error.txt)"

mv moved "$scratch/a b/opt/pef"
run_make uninstall
left=$(find "$scratch/a b" ! -type d)
[ -z "$left" ] || fail "uninstall left $left"
