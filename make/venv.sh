#!/bin/sh
# Makes a Python environment, and installs packages in it.
# Usage: venv.sh FOLDER PIP_ARGUMENTS...
set -eu
need=$(dirname "$0")/need.sh folder=$1
shift

"$need" python3 python3
python3 -c 'import ensurepip' 2>/dev/null || "$need" /usr/share/doc/python3-venv python3-venv
python3 -m venv "$folder"
"$folder/bin/pip" install --quiet --disable-pip-version-check "$@"
