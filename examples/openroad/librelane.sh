#!/bin/sh
# Gives a LibreLane configuration the macro positions that it lacks, and prints it:
#
#     librelane.sh config.json floorplan.def --lef tech.lef --lef cells.lef --lef ram.lef --halo 10
#
# Whatever follows the DEF goes to `pef place`. It needs jq.
set -eu

config=$1
shift
macros=$(mktemp)
trap 'rm -f "$macros"' EXIT
pef place "$@" --quiet --format librelane --output "$macros"
jq --slurp '.[0] * .[1]' "$config" "$macros"
