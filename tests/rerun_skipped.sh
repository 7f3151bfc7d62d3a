#!/bin/sh
# Runs again the tests in the list of skips in $1. Each must now find its programs, and pass.
set -eu
names=$(cut -d ' ' -f 2 "$1" | sed 's/:$//' | sort -u)
[ -n "$names" ] || exit 0
log=$1.log
status=0
CI=true cargo test --locked --workspace --tests --no-fail-fast -- --exact --include-ignored $names > "$log" 2>&1 || status=$?
cat "$log"
for name in $names; do
    grep -qxF "test $name ... ok" "$log" || { echo "$name did not pass" >&2; status=1; }
done
exit $status
