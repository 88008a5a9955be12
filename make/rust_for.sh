#!/bin/sh
# Prints the folder of a cargo that can build for a target: the usual one if it has that target's standard
# library, or else conda-forge's, which is installed under FOLDER.
# Usage: rust_for.sh TRIPLE FOLDER
set -eu
triple=$1 toolchain=$2/rust-$1
version=1.94.0

if [ -d "$(rustc --print target-libdir --target "$triple")" ]; then
    dirname "$(command -v cargo)"
elif "$(dirname "$0")/conda.sh" "$toolchain" --no-deps "rust=$version" "rust-std-$triple=$version" \
    "rust-std-$(rustc --print host-tuple)=$version"; then
    echo "$toolchain/bin"
else
    echo "Rust has no standard library for $triple. Run: rustup target add $triple" >&2
    exit 1
fi
