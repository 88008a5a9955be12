#!/bin/sh
# Builds and runs every code sample of README.md and docs/*.md against the installed product.
# docs/install.md, under "Samples in the manual", has the rules.
# shellcheck source=tests/clients/common.sh
. "$(dirname "$0")/common.sh"
export LD_LIBRARY_PATH="$prefix/lib"

# Writes each fenced block to sample-LINE.LANGUAGE, and prints "LINE LANGUAGE MARK [ARGUMENT]".
extract() {
    awk '
        inside && /^ *```/ { inside = 0; close(file); next }
        inside { print >file; next }
        /^ *```/ {
            language = $0; sub(/^ *```/, "", language); sub(/[ ,].*/, "", language)
            language = language == "c++" ? "cpp" : language ~ /^(bash|shell)$/ ? "sh" : language == "" ? "text" : language
            inside = 1; file = "sample-" NR "." language; printf "" >file
            print NR, language, mark == "" ? "none" : mark
        }
        /^<!-- sample: .* -->$/ { mark = substr($0, 14, length($0) - 17); next }
        NF { mark = "" }
    ' "$1"
}

# as_program SAMPLE OPENING CLOSING puts a sample that has no main between the two, below its imports.
as_program() {
    if grep -q 'main *(' "$1"; then
        cat "$1"
    else
        sed -n '/^#include/p' "$1"
        printf '%b\n' "$2"
        sed '/^#include/d' "$1"
        printf '%b\n' "$3"
    fi >"program.${1##*.}"
}

build() {
    case $1 in
        *.c) as_program "$1" '#include <pef.h>\n#include <stdio.h>\nint main(void) {' '}' && build_c program.c program ;;
        *.cpp) as_program "$1" '#include <pef.hpp>\n#include <iostream>\nint main() {' '}' && build_cpp program.cpp program ;;
        *.rust) as_program "$1" 'fn main() -> pef::Result<()> {' 'Ok(()) }' && build_rust program.rust program ;;
        *.tcl) echo "exit [expr {![info complete [read [open $1]]]}]" | "$TCLSH" ;;
        *.python) "$PEF_PYTHON" -m ast "$1" ;;
        *.sh) sh -n "$1" ;;
    esac
}

run() {
    case $1 in
        *.tcl) timeout 600 "$TCLSH" "$1" ;;
        *.python) timeout 600 "$PEF_PYTHON" "$1" ;;
        *.sh) timeout 600 sh -eu "$1" ;;
        *) timeout 600 ./program ;;
    esac
}

ran=0 built=0 failed=
for page in "$root"/README.md "$root"/docs/*.md; do
    [ -f "$page" ] || continue
    cd "$(mktemp -d -p "$scratch")"
    cp -r "$root/examples" .
    mkdir -p target/release
    ln -s "$prefix/bin/pef" target/release/
    extract "$page" >samples
    while read -r line language mark argument <&3; do
        sample=sample-$line.$language place=${page#"$root"/}:$line
        case $mark in
            file) cp "$sample" "$argument" ;;
            elsewhere | none) ;;
            *) fail "$place has the unknown mark '$mark'" ;;
        esac
        case $language in c | cpp | rust | tcl | python | sh) ;; *) continue ;; esac
        # Commands that build or install need the checkout, and `make test` would run itself.
        if [ "$language" = sh ] && grep -Eq '^ *(make|cargo|git|pip|sudo)( |$)' "$sample"; then
            mark=elsewhere
        fi
        if ! { build "$sample" && { [ "$mark" = elsewhere ] || run "$sample"; }; } >output 2>&1 </dev/null; then
            echo "$place: the sample fails:" >&2
            cat output >&2
            failed="$failed $place"
        elif [ "$mark" = elsewhere ]; then
            built=$((built + 1))
        else
            ran=$((ran + 1))
        fi
    done 3<samples
done
echo "$ran samples ran, and $built more were compiled or parsed"
[ -z "$failed" ] || fail "these samples fail:$failed"
[ "$ran" -gt 0 ] || fail "no sample was found"
