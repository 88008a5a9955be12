#!/bin/sh
# Installs the last commit with pip in a new environment, and then the wheel that this made where there is no Rust.
# Each floorplans the bundled design, from Python and with the command.
set -eu
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
# This tests the packaging, which optimization would only slow down.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0

floorplan() {
    "$1/bin/pef" place "$root/examples/soc/soc.aux" --output "$1/command.pl" >/dev/null
    "$1/bin/python" -c 'import pef, sys; plan = pef.read(sys.argv[1]); plan.run(); plan.write(sys.argv[2])' \
        "$root/examples/soc/soc.aux" "$1/python.pl"
    cmp "$1/command.pl" "$1/python.pl"
}

python3 -m venv from_git
from_git/bin/pip install --cache-dir cache "git+file://$root@$(git -C "$root" rev-parse HEAD)"
floorplan from_git

python3 -m venv from_wheel
wheel=$(find cache -name 'pef_floorplanner-*-py3-none-*.whl')
PATH=$PWD/from_wheel/bin pip install "$wheel"
floorplan from_wheel
