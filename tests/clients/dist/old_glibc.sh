#!/bin/sh
# Fails if a program or library of an installation needs anything that glibc 2.28 lacks.
# Usage: old_glibc.sh PREFIX PROCESSOR
set -eu
prefix=$1 processor=$2 oldest=2.28
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# What a file needs beyond that glibc and pef itself. A symbol with no version is one that the linker did not find.
too_new() {
    readelf --wide --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' |
        grep -Ev '^(lib(c|m|dl|pthread|pef)\.so\.[0-9]|ld-linux-.*)$' || true
    readelf --wide --dyn-syms "$1" | awk -v oldest="$oldest" '
        BEGIN { split(oldest, limit, ".") }
        $7 == "UND" && $8 ~ /@GLIBC_[0-9]/ {
            split($8, version, /@GLIBC_|\./)
            if (version[2] + 0 > limit[1] || version[3] + 0 > limit[2]) print $8
            next
        }
        $7 == "UND" && $5 == "GLOBAL" && $8 !~ /^pef_/ { print $8 }'
}

for file in "$prefix/bin/pef" "$prefix"/lib/libpef.so* "$prefix"/lib/tcltk/pef/libpeftcl8.so \
    "$prefix"/lib/tcltk/pef/libpeftcl9.so; do
    readelf --file-header "$file" >/dev/null
    needs=$(too_new "$file" | xargs)
    [ -z "$needs" ] || { echo "$0: $file needs $needs" >&2 && exit 1; }
done

# The static library has no versions to read, so it is linked against that glibc.
"${PEF_PACKING:?is set by make}/bin/python" -m ziglang cc -target "$processor-linux-gnu.$oldest" \
    -I"$prefix/include" "$(dirname "$0")/place.c" "$prefix/lib/libpef.a" -lunwind -o "$scratch/static"
