#!/bin/sh
# Holds today's library to each release: 1.0 in tests/abi/frozen, and the later ones beside it. Every guard runs,
# and says if it fails. With --freeze, today's library becomes a new release first.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/../clients/common.sh"
here=$root/tests/abi
library=$prefix/lib/libpef.so

# abidiff reads the C type of each exported function from the debug information of this probe. The
# library's own would describe Rust's types, which change with the compiler.
build_probe() {
    echo '#include <pef.h>' >probe.c
    symbols "$library" | sed 's/.*/__typeof__(&) *type_of_& = &;/' >>probe.c
    $CC -g -shared -fPIC -fdebug-prefix-map="$scratch"=. -I"$prefix/include" probe.c -o probe.so
}

list_names() {
    {
        "$TCLSH" "$here/names.tcl"
        for command in place check; do
            "$prefix/bin/pef" $command --help | sed -nE "s/^ {2,6}(-., )?(--[a-z-]+).*/flag $command \2/p"
        done
    } | LC_ALL=C sort -u
}

# Prints C that asserts each constant, struct size and field offset of today's header.
write_assertions() {
    {
        printf '#include <pef.h>\n#include <stdio.h>\nint main(void) {\n'
        awk '
            function assert(value) {
                printf "printf(\"_Static_assert(%s == %%lld, \\\"changed\\\");\\n\", (long long)%s);\n", value, value
            }
            /^#define PEF_[A-Z_]* / { assert($2) }
            /^typedef struct .* \{$/ { type = $3; assert("sizeof(" type ")") }
            /^\}/ { type = "" }
            type && /^  [a-z].*;$/ { field = $NF; gsub(/[*;]/, "", field); assert("offsetof(" type ", " field ")") }
        ' "$prefix/include/pef.h"
        echo '}'
    } >printer.c
    build_c printer.c printer
    printf '/* The constants and the 64-bit layouts of the frozen release. */\n#include <pef.h>\n\n'
    ./printer
}

if [ "${1:-}" = --freeze ]; then
    frozen=$here/frozen-$(pkg-config --modversion pef | cut -d. -f1,2)
    [ ! -e "$frozen/pef.h" ] || fail "$frozen is released, and must stay as it is: raise the version first"
    mkdir -p "$frozen"
    "$PEF_PYTHON" "$root/tests/python/test_compatibility.py" >"$frozen/python.txt"
    cp "$prefix/include/pef.h" "$frozen/"
    symbols "$library" >"$frozen/symbols.txt"
    list_names >"$frozen/names.txt"
    write_assertions >"$frozen/assertions.c"
    build_probe
    abidw --no-corpus-path --no-comp-dir-path --no-show-locs --no-architecture probe.so >"$frozen/types.abi"
fi

# nothing_lost LIST fails unless its input has every line of the list.
nothing_lost() {
    ! LC_ALL=C comm -23 "$1" - | sed 's/^/lost: /' | grep .
}

guard_symbols() {
    for file in "$library" "$prefix/lib/libpef.a"; do
        symbols "$file" | nothing_lost "$frozen/symbols.txt" || return 1
        ! symbols "$file" | grep -v '^pef_' || return 1
    done
    readelf -d "$library" | grep -q "SONAME.*\[libpef\.so\.$(sed -n 's/^#define PEF_ABI_VERSION //p' "$frozen/pef.h")\]"
}

guard_types() {
    build_probe && abidiff --no-architecture --no-added-syms "$frozen/types.abi" probe.so
}

guard_assertions() {
    $CC -std=c11 -fsyntax-only -I"$prefix/include" "$frozen/assertions.c"
}

guard_client() (
    build_c "$here/client${frozen##*/frozen}.c" client && silently ./client && cleanly ./client
)

guard_names() {
    list_names | nothing_lost "$frozen/names.txt"
}

broken=
for frozen in "$here"/frozen*; do
    for guard in symbols types assertions client names; do
        guard_$guard || broken="$broken ${frozen##*/}/$guard"
    done
done
[ -z "$broken" ] || fail "the interface is broken; see docs/compatibility.md. Guards that fail:$broken"
