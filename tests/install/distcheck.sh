#!/bin/sh
# distcheck.sh TARBALL JOBS: install from the tarball, and from a clone of this repository's HEAD. Each time the
# sources are then removed, and the installed program and library must do their main job.
set -eu

tarball=$(realpath "$1")
jobs=$2
repository=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM HUP
unset MAKEFLAGS MAKELEVEL

# The sources are in $scratch/source.
try_installed() {
    prefix="$scratch/$1"
    make -s -C "$scratch/source" -j "$jobs" install PREFIX="$prefix"
    mkdir "$prefix/user"
    cp -R "$scratch/source/cases" "$scratch/source/examples/callback.c" "$prefix/user"
    rm -rf "$scratch/source"
    (
        cd "$prefix/user"
        PATH="$prefix/bin:$PATH"
        pdecheck new heat crank-nicolson >heat.yaml
        pdecheck run heat.yaml --report report >/dev/null
        test -s report/index.html
        prove --norc -Q -r -j "$jobs" --ext .yaml --exec 'pdecheck run' cases
        # shellcheck disable=SC2046 # the flags are several words
        cc callback.c $(PKG_CONFIG_PATH="$prefix/lib/pkgconfig" pkg-config --cflags --libs pdecheck) -lm -o callback
        LD_LIBRARY_PATH="$prefix/lib" prove --norc -Q --exec '' ./callback
    )
    echo "installed from the $1, it works"
}

mkdir "$scratch/source"
tar -xzf "$tarball" -C "$scratch/source" --strip-components=1
try_installed tarball

git clone -q "file://$repository" "$scratch/source"
try_installed clone
