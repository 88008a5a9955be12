#!/bin/sh
# Holds bindings/tcl/stubs.h to Tcl's own headers: each slot with its type, each constant and each layout.
# Usage: TCLSH=COMMAND stubs.sh FOLDER_OF_ITS_TCL_H
set -eu
ours=bindings/tcl/stubs.h headers=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
major=$(sed -n 's/^# *define[[:space:]]*TCL_MAJOR_VERSION[[:space:]]*\([0-9]*\).*/\1/p' "$headers/tcl.h")

cat >"$scratch/layout.c" <<'END'
#include <stddef.h>
#include <stdio.h>
#define SHOW(value) printf("%s %ld\n", #value, (long)(value))
int main(void) {
    SHOW(TCL_OK), SHOW(TCL_ERROR), SHOW(TCL_BREAK), SHOW(TCL_EXACT), SHOW(TCL_EVAL_GLOBAL), SHOW(TCL_STUB_MAGIC);
    SHOW(sizeof(Tcl_WideInt)), SHOW(sizeof(((Tcl_DString *)0)->length));
    SHOW(sizeof(Tcl_CmdInfo)), SHOW(offsetof(Tcl_CmdInfo, objProc)), SHOW(offsetof(Tcl_CmdInfo, objClientData));
    SHOW(sizeof(Tcl_DString)), SHOW(offsetof(Tcl_DString, length));
}
END
${CC:-cc} -include "$ours" -DTCL_MAJOR="$major" "$scratch/layout.c" -o "$scratch/ours"
${CC:-cc} -include "$headers/tcl.h" "$scratch/layout.c" -o "$scratch/theirs"
"$scratch/ours" >"$scratch/ours.txt"
"$scratch/theirs" | diff "$scratch/ours.txt" -

${CC:-cc} -E -dM -DTCL_MAJOR="$major" "$ours" | grep '^#define Tcl_[A-Za-z]* STUB(' | cut -d' ' -f2- >"$scratch/stubs.txt"
{
    cat <<'END'
#include <stddef.h>
#include <tcl.h>
#if TCL_MAJOR_VERSION == 8
#define BY_VERSION(in_8, in_9) in_8
#define Tcl_Size int
#else
#define BY_VERSION(in_8, in_9) in_9
#endif
#define CHECK(name, slot, result, ...) _Static_assert( \
    offsetof(TclStubs, name) == (2 + slot) * sizeof(void *) && \
    __builtin_types_compatible_p(__typeof__(((TclStubs *)0)->name), result (*)(__VA_ARGS__)), #name);
END
    sed 's/^Tcl\([^ ]*\) STUB(/CHECK(tcl\1, /' "$scratch/stubs.txt"
} >"$scratch/slots.c"
${CC:-cc} -std=c11 -fsyntax-only -I"$headers" "$scratch/slots.c"

# A slot that the headers declare may still be empty, as that of Tcl_GetByteArrayFromObj is in Tcl 9.
{
    echo 'const Stubs *stubs; int Probe_Init(Tcl_Interp *interp) { stubs = interp->stubs;'
    sed 's/ .*//; s/.*/if (!&) return Tcl_SetObjResult(interp, Tcl_NewStringObj("no &", -1)), TCL_ERROR;/' \
        "$scratch/stubs.txt"
    echo 'return TCL_OK; }'
} >"$scratch/probe.c"
${CC:-cc} -shared -fPIC -include "$ours" -DTCL_MAJOR="$major" "$scratch/probe.c" -o "$scratch/probe.so"
echo "package require Tcl $major; load $scratch/probe.so Probe" >"$scratch/probe.tcl"
${TCLSH:-tclsh} "$scratch/probe.tcl"
echo "$(grep -c . "$scratch/stubs.txt") stubs agree with Tcl $major"
