#!/usr/bin/env bash
# Installs the last commit with pip from git, from its source distribution and as a wheel, and uses
# each in an empty folder with an empty cache and no Rust on the path.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset CYCLOTOME_TOOLS
export CYCLOTOME_CACHE="$work/a cache" CARGO_TARGET_DIR="$work/target" MATURIN_PEP517_ARGS="--profile dev"

git clone --quiet "$checkout" "$work/clone"
(cd "$work/clone" && "$checkout/.tools/bin/maturin" build --sdist --profile dev --out "$work/dist")
declare -A origins=(
    [wheel]=$(echo "$work"/dist/*.whl)
    [sdist]=$(echo "$work"/dist/*.tar.gz)
    [git]=$checkout
)
rust=$(dirname "$(command -v cargo)")
bare=$(tr : '\n' <<< "$PATH" | grep -vx "$rust" | paste -sd :)

cd "$work"
for origin in "${!origins[@]}"; do
    python3 -m venv "$origin"
    # Older pips refuse a git URL that has no host.
    scheme=$([[ $origin == git ]] && echo git+file://localhost || echo file://)
    "$origin/bin/pip" install --quiet --disable-pip-version-check "cyclotome[simulation] @ $scheme${origins[$origin]}"
    (
        export PATH="$work/$origin/bin:$bare"
        if command -v cargo; then exit 1; fi
        cyclotome doctor | grep "^verilator .*$work/$origin"
        cyclotome generate dvb -o "cores from $origin"
        cyclotome cosim "cores from $origin"
        python -c 'import cyclotome; assert cyclotome.Code("rs:n=7,k=3").encode([1, 2, 3])[-1] == 3'
        test -f "$origin"/lib/python*/site-packages/cyclotome/_native.pyi
    )
done
