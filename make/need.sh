#!/bin/sh
# Installs a Debian package unless the command, or the file (a path with a slash), is already there.
# Usage: need.sh COMMAND_OR_FILE DEBIAN_PACKAGE
set -eu

if [ $# -ne 2 ]; then
    echo "usage: $0 COMMAND_OR_FILE DEBIAN_PACKAGE" >&2
    exit 2
fi
wanted=$1 package=$2

present() {
    case $wanted in
        */*) [ -e "$wanted" ] ;;
        *) command -v "$wanted" >/dev/null ;;
    esac
}

give_up() {
    echo "$wanted is missing, and $1. Install it (on Debian and Ubuntu: the package $package) and try again." >&2
    exit 1
}

present && exit 0
command -v apt-get >/dev/null || give_up "this system has no apt-get"
as_root=
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || give_up "there is no sudo to install it with"
    as_root=sudo
fi

# Under make -j several of these run at once, and apt's own lock on the package lists does not wait.
exec 9<"$0"
flock 9
present && exit 0

apt() {
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@" >&2
}

echo "Installing $package, for $wanted." >&2
apt update || echo "The package lists were not updated; trying the old ones." >&2
apt install -y --no-install-recommends "$package" || give_up "apt-get could not install it"
present || give_up "the package did not provide it"
