#!/bin/sh
# C++ clients and the plugin example, built with CMake.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/../common.sh"

cmake -S "$root/tests/clients/cpp" -B . -DCMAKE_CXX_FLAGS="-g $warnings" >cmake.txt
cmake --build . --parallel 2 >>cmake.txt
cleanly ./every_member
without_growth ./many_rounds

plugin/host plugin/libfloorplanner.so >host.txt || fail "the host failed: $(cat host.txt)"
grep -q '^plugin: wirelength' host.txt || fail "the plugin reported no wirelength"
[ "$(symbols plugin/libfloorplanner.so)" = place_blocks ] || fail "the plugin exports more than its entry"
# shellcheck disable=SC2016 # for the inner shell
cleanly --trace-children=yes sh -c 'exec "$@" >host.txt' - plugin/host plugin/libfloorplanner.so
