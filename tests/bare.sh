#!/bin/sh
# Runs a command as on a machine that has only what the README asks for: Rust, Python, a C++
# compiler and make, with the utilities that every Unix has. All other programs are hidden.
set -eu
asked='cargo rustc rustdoc rustup cc c++ gcc g++ as ld ar ranlib nm make'
unix='sh bash env awk basename cat chmod cmp cp cut date dirname echo expr false find grep gzip head kill ln ls
      mkdir mkfifo mktemp mv od printf readlink rm sed seq sleep sort tail tee test touch tr true uname uniq wc xargs'

bin=${TMPDIR:-/tmp}/cyclotome-bare-$$
mkdir "$bin"
trap 'rm -rf "$bin"' EXIT
for name in $asked $unix; do
    path=$(env which "$name" || true)
    [ -z "$path" ] || ln -s "$path" "$bin/$name"
done
# The interpreter itself, as a version manager's stand-in needs programs of its own.
ln -s "$(python3 -c 'import sys; print(sys.executable)')" "$bin/python3"
env -u CI PATH="$bin" "$@"
