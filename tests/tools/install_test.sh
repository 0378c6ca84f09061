#!/bin/bash
# The installed program works without its source: from "make install", the archive and the package.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"

unset SIMCOLAB_DATA MAKEFLAGS
root=$(dirname "$tests")
build=$(dirname "$SIMCOLAB")
made=$(cd "$(mktemp -d)" && pwd -P)
trap 'rm -rf "$made"' EXIT

# One compilation gives the package and the archive's installation. Then its source goes.
build_from_archive() {
    local name
    name=$("$SIMCOLAB" --version | tr ' ' -)
    make -C "$build" dist &&
        tar -C "$made" -xf "$build/$name.tar.gz" &&
        (cd "$made/$name" && DEB_BUILD_OPTIONS="noopt nocheck parallel=$(nproc)" \
            dpkg-buildpackage --build=binary --no-sign --build-profiles=nocheck) &&
        make -C "$made/$name/debian/build" install prefix="$made/archive" &&
        rm -r "${made:?}/$name"
}

works_in() { # PREFIX
    SIMCOLAB=$1/bin/simcolab
    status 0 run --box napt --strict
    has out '^pass '
    status 0 list --verbose
    [ "$(grep -cF "$1/share/simcolab/scenarios/" out)" = "$("$build/simcolab" list | wc -l)" ]
    status 0 replay --flow basic --strict
    MANWIDTH=80 man --warnings=w -M "$1/share/man" simcolab >page 2>warnings
    lacks warnings .
    has page '^ +--target HOST\[:PORT\]$'
    cmp "$root/packaging/simcolab.bash" "$1/share/bash-completion/completions/simcolab.bash"
    for page in "$root"/docs/*.md; do
        cmp "$page" "$1/share/doc/simcolab/${page##*/}"
    done
}

test_make_install_fills_a_prefix_and_uninstall_empties_it() {
    local prefix
    prefix="$(pwd -P)/my prefix"
    make -C "$build" install prefix="$prefix"
    works_in "$prefix"
    make -C "$build" uninstall prefix="$prefix"
    find "$prefix" ! -type d >left
    lacks left .
}

test_the_archive_installs() { works_in "$made/archive"; }

test_the_package_works_unpacked() {
    dpkg-deb -x "$made"/simcolab_*.deb "$made/package"
    works_in "$made/package/usr"
    status 0 --version
    has out "^simcolab $(dpkg-deb -f "$made"/simcolab_*.deb Version)$"
}

test_the_package_asks_for_all_that_bootstrap_needs() {
    # Those left out are on every Debian build machine.
    sed -n '/^need_for_building/,/^need_for_ci/s/^ *need \([^ ]*\).*/\1/p' "$root/bootstrap" |
        grep -vxE 'gcc|libc6-dev|make|bsdutils|util-linux' >needed
    has needed '^libxml2-dev$'
    while read -r package; do
        has "$root/debian/control" " ${package}[ ,]"
    done <needed
}

if ! build_from_archive >"$made/log" 2>&1; then
    tail -n 60 "$made/log"
    echo 'Bail out! The package did not build from the archive.'
    exit 1
fi
run_tests
