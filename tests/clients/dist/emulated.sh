#!/bin/sh
# The archive for aarch64 Linux, under QEMU: the command and the C clients. It also says whether the command's
# results are those of this machine's archive, PEF_ARCHIVE.
# Usage: emulated.sh ARCHIVE
set -eu
root=$(pwd)
make/need.sh qemu-aarch64 qemu-user
make/need.sh /usr/aarch64-linux-gnu/lib/libc.so.6 libc6-arm64-cross
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/arm" "$scratch/own"
tar -xzf "$1" -C "$scratch/arm" --strip-components=1
tar -xzf "${PEF_ARCHIVE:?is set by make}" -C "$scratch/own" --strip-components=1
tests/clients/dist/old_glibc.sh "$scratch/arm" aarch64
cd "$scratch"

emulated() {
    timeout 600 qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=arm/lib "$@"
}

for client in bad_arguments callbacks guest threads_and_fork; do
    "$PEF_PACKING/bin/python" -m ziglang cc -target aarch64-linux-gnu.2.28 -Wall -Wextra -Werror -O1 -Iarm/include \
        "$root/tests/clients/c/$client.c" -Larm/lib -lpef -o $client
    emulated ./$client
    echo "$client passes"
done

# compare RESULT DESIGN FLAGS... The command succeeds only with a legal result, which this machine checks again.
compare() {
    result=$1
    shift
    emulated arm/bin/pef place "$@" --output "arm/$result" --quiet
    own/bin/pef check "$@" "arm/$result" --quiet
    own/bin/pef place "$@" --output "own/$result" --quiet
    if cmp -s "arm/$result" "own/$result"; then verdict=equal; else verdict="differ from"; fi
    echo "$result is legal, and its bytes $verdict those of $(uname -m)"
}
compare soc.pl "$root/examples/soc/soc.aux"
compare chip.def "$root/examples/openroad/chip.def" --lef "$root/examples/openroad/chip.lef" --halo 2
