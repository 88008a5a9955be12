# shellcheck shell=sh
# Sourced by each check of the installed product. It copies the installation $PEF_STAGE far from where it was
# built, points the usual search paths at it, and enters an empty folder. All of it goes on exit.
set -eu

# shellcheck disable=SC2034 # for the scripts that source this
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
prefix=$scratch/prefix
mkdir "$scratch/work"
cp -RP "${PEF_STAGE:?is set by make}" "$prefix"
cd "$scratch/work"

export PATH="$prefix/bin:$PATH" PKG_CONFIG_PATH="$prefix/lib/pkgconfig" CMAKE_PREFIX_PATH="$prefix"
export TCLLIBPATH="$prefix/lib/tcltk"
unset MAKEFLAGS MAKELEVEL
: "${CC:=cc}" "${CXX:=c++}" "${TCLSH:=tclsh}"
warnings="-Wall -Wextra -Wpedantic -Wshadow -Werror"

fail() {
    echo "$0: $*" >&2
    exit 1
}

# build_with COMPILER STANDARD SOURCE PROGRAM
build_with() {
    # shellcheck disable=SC2046,SC2086 # lists of flags
    $1 -std="$2" -g $warnings "$3" -o "$4" -pthread $(pkg-config --cflags --libs pef) -Wl,-rpath,"$prefix/lib"
}

build_c() { build_with "$CC" c99 "$@"; }
build_cpp() { build_with "$CXX" c++17 "$@"; }

build_rust() {
    rustc --edition 2024 -D warnings --crate-name client --extern pef="${PEF_BUILT:?is set by make}/libpef.rlib" \
        -L "$PEF_BUILT/deps" "$1" -o "$2"
}

# Fails if the command fails, hangs or prints anything.
silently() {
    timeout 600 "$@" >"$scratch/output" 2>&1 || fail "$* failed: $(cat "$scratch/output")"
    [ ! -s "$scratch/output" ] || fail "$* printed: $(cat "$scratch/output")"
}

# The same under valgrind, which prints any invalid access or leak.
cleanly() {
    silently valgrind -q --error-exitcode=1 --fair-sched=yes --leak-check=full \
        --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect "$@"
}

# For a client of no_growth.h. Freed blocks in glibc's per-thread cache would count as in use.
without_growth() {
    silently env GLIBC_TUNABLES=glibc.malloc.tcache_count=0 "$@"
}

# The global symbols that a library defines, sorted.
symbols() {
    case $1 in
        *.a) nm --extern-only --defined-only "$1" ;;
        *) nm --dynamic --defined-only "$1" ;;
    esac | awk 'NF == 3 { print $3 }' | LC_ALL=C sort
}
