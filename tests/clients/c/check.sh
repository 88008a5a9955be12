#!/bin/sh
# C clients, built with pkg-config against the shared and the static library.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/../common.sh"

for client in bad_arguments callbacks threads_and_fork; do
    build_c "$root/tests/clients/c/$client.c" $client
    silently ./$client
    cleanly ./$client
done
# Valgrind has no rounding modes or traps.
# shellcheck disable=SC2046 # a list of flags
$CC -Wall -Wextra -Werror "$root/tests/clients/c/guest.c" -o guest $(pkg-config --cflags --libs pef) -lm \
    -Wl,-rpath,"$prefix/lib"
silently ./guest
build_c "$root/tests/clients/c/many_rounds.c" many_rounds
without_growth ./many_rounds

example=$root/examples/six_calls.c
build_c "$example" shared
# shellcheck disable=SC2046 # a list of flags
$CC "$example" -o static -l:libpef.a -Wl,--as-needed $(pkg-config --static --cflags --libs pef)
readelf -d shared | grep -q 'NEEDED.*\[libpef\.so\.1\]' || fail "the shared client does not need libpef.so.1"
! readelf -d static | grep -q libpef || fail "the static client needs the shared library"
./shared >shared.txt
./static | diff shared.txt -
grep -q '^pll  *at (  0.00,  68.00)' shared.txt || fail "the example printed no floorplan"

# A tool's own shared library that holds the static one leaves nothing for its users to resolve.
$CC -shared -o libtool.so -Wl,--whole-archive "$prefix/lib/libpef.a" -Wl,--no-whole-archive -lm
$CC "$example" -o through_tool -I"$prefix/include" ./libtool.so
./through_tool | diff shared.txt -
! symbols libtool.so | grep -v '^pef_' || fail "the static library exports more than pef_*"

calls=$(nm --undefined-only shared | sed -n 's/.* pef_//p' | LC_ALL=C sort | xargs)
[ "$calls" = "add_module add_net create destroy get_positions legalize run_global" ] ||
    fail "the example calls $calls"
