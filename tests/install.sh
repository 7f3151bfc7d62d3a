#!/usr/bin/env bash
# Installs the last commit from git, and from its packaged crates, and uses each binary in an
# empty folder with an empty cache.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset CYCLOTOME_TOOLS
export CYCLOTOME_CACHE="$work/a cache" CARGO_TARGET_DIR="$work/target"

cargo install --debug --locked --git "file://$checkout" --root "$work/from git"

(cd "$checkout" && cargo package --locked --workspace --no-verify)
mkdir "$work/crates"
patches=()
for crate in "$CARGO_TARGET_DIR"/package/cyclotome-[a-z]*.crate "$CARGO_TARGET_DIR"/package/cyclotome-[0-9]*.crate; do
    tar -xzf "$crate" -C "$work/crates"
    name=$(basename "$crate" .crate)
    patches+=(--config "patch.crates-io.${name%-*}.path='$work/crates/$name'")
done
cargo install --debug "${patches[@]}" --path "$work"/crates/cyclotome-[0-9]* --root "$work/from crates"

cd "$work"
for origin in git crates; do
    cyclotome="$work/from $origin/bin/cyclotome"
    "$cyclotome" doctor --install simulation | grep "^verilator .*a cache"
    "$cyclotome" generate dvb -o "cores from $origin"
    "$cyclotome" cosim "cores from $origin"
done
