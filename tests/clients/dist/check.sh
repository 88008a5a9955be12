#!/bin/sh
# The archive and the wheel, each by itself, floorplan the bundled design from the command, C, every Tcl of
# TCL_HOSTS and, for the wheel, Python. With OPENROAD set they also place macros there. Runs on Linux and macOS.
set -eu
root=$(pwd) here=$(pwd)/tests/clients/dist
design=$root/examples/soc/soc.aux
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset MAKEFLAGS MAKELEVEL TCLLIBPATH LD_LIBRARY_PATH PYTHONPATH

# alone COMMAND... runs with nothing but the installation on its path: no Rust, and no other Python.
alone() {
    command=$(command -v "$1")
    shift
    env -i HOME="$HOME" PATH="$bin" "$command" "$@"
}

# places CLIENT... gives the same bytes as the archive's command.
places() {
    rm -f "$scratch/client.pl"
    alone "$@" "$design" "$scratch/client.pl"
    cmp "$scratch/expected.pl" "$scratch/client.pl"
}

# serves_all NAME tries every client on the installation whose command is in $bin.
serves_all() {
    work=$scratch/$1-clients
    prefix=$(alone "$bin/pef" where prefix)
    [ "$(uname -s)" != Linux ] || "$here/old_glibc.sh" "$prefix" "$(uname -m)"

    cmake -S "$here" -B "$work" -Dpef_DIR="$("$bin/pef" where cmake)" >/dev/null
    cmake --build "$work" >/dev/null
    places "$work/static"
    places "$work/shared"
    # shellcheck disable=SC2046 # a list of flags
    cc -Wall -Wextra -Werror "$here/place.c" -o "$work/by_pkg_config" -Wl,-rpath,"$("$bin/pef" where lib)" \
        $(PKG_CONFIG_PATH=$("$bin/pef" where pkgconfig) pkg-config --cflags --libs pef)
    places "$work/by_pkg_config"

    for tclsh in ${TCL_HOSTS:-tclsh}; do
        places "$tclsh" "$here/place.tcl"
    done
    if [ -n "${OPENROAD:-}" ]; then
        PATH=$bin:$PATH $OPENROAD "$here/hook.tcl" >"$work/log" 2>&1 || true
        grep -x '6 macros are locked' "$work/log" || { cat "$work/log" >&2 && exit 1; }
    else
        echo "OpenROAD was not tried, as OPENROAD is not set."
    fi
    echo "The $1 serves its clients."
}

mkdir "$scratch/archive"
tar -xzf "${PEF_ARCHIVE:?is set by make}" -C "$scratch/archive" --strip-components=1
bin=$scratch/archive/bin
alone "$bin/pef" place "$design" --output "$scratch/expected.pl" --quiet
serves_all archive

python3 -m venv "$scratch/wheel"
bin=$scratch/wheel/bin
PATH=$bin pip install --quiet --disable-pip-version-check --only-binary :all: "${PEF_WHEEL:?is set by make}"
alone "$bin/pef" place "$design" --output "$scratch/command.pl" --quiet
cmp "$scratch/expected.pl" "$scratch/command.pl"
places "$bin/python" -c 'import pef, sys; plan = pef.read(sys.argv[1]); plan.run(); plan.write(sys.argv[2])'
serves_all wheel
