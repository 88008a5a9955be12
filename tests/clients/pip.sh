#!/bin/sh
# pip builds and installs the last commit in a new environment. That floorplans the bundled design, from Python
# and with the command, and holds the Tcl package.
set -eu
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# This tests the packaging, which optimization would only slow down.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
unset MAKEFLAGS MAKELEVEL CARGO_TARGET_DIR

"$root/make/venv.sh" python "git+file://$root@$(git -C "$root" rev-parse HEAD)"
python/bin/pef place "$root/examples/soc/soc.aux" --output command.pl --quiet
python/bin/python -c 'import pef, sys; plan = pef.read(sys.argv[1]); plan.run(); plan.write("python.pl")' \
    "$root/examples/soc/soc.aux"
cmp command.pl python.pl
[ -f "$(python/bin/pef where tcl)/pef/libpeftcl9.so" ]
