#!/bin/sh
# `cargo package` and `cargo install --git` work on what is committed. Each builds pef once more.
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
build=${CARGO_TARGET_DIR:-$PWD/target}/packaging
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0
git clone -q . "$scratch/clone"
git -C "$scratch/clone" checkout -q -B packaged

cargo package --locked --manifest-path "$scratch/clone/Cargo.toml" --target-dir "$build"
cargo install --locked --debug --git "file://$scratch/clone" --root "$scratch" --target-dir "$build" pef
"$scratch/bin/pef" --version
