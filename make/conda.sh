#!/bin/sh
# Installs programs that Debian lacks from conda-forge, unless their folder is already there.
# Usage: conda.sh FOLDER PACKAGES...
set -eu
case $1 in
    /*) folder=$1 ;;
    *) folder=$PWD/$1 ;;
esac
shift

[ ! -d "$folder/bin" ] || exit 0
if ! command -v micromamba >/dev/null; then
    echo "micromamba is missing, which would install this from conda-forge: $*" >&2
    exit 1
fi
micromamba create --quiet --yes --prefix "$folder" --channel conda-forge "$@" >&2 || {
    rm -rf "$folder"
    exit 1
}
