#!/bin/bash
# usage: [REPEAT=N] bench/run.sh [ROW...]
# Measures each row of bench/rows beside its baseline. "make bench" builds what it needs first.
set -u
# shellcheck source=bench/lib.sh
. "$(dirname "$0")/lib.sh"

all_rows() { basename -s .sh "$bench"/rows/*.sh; }

refuse() {
    echo "bench: $1" >&2
    exit 2
}

run_row() { # NAME
    set -eo pipefail
    shopt -s inherit_errexit
    cd "$scratch/$1"
    trap end_background EXIT
    prepare() { :; }
    # shellcheck disable=SC1090 # each row is checked by itself
    . "$bench/rows/$1.sh"
    prepare
    for _ in $(seq "$REPEAT"); do measure; done
    summarize
}

[[ ${REPEAT:=3} =~ ^[1-9][0-9]*$ ]] || refuse "REPEAT is '$REPEAT', not a number from 1 on"
[ -x "$SIMCOLAB" ] || refuse "$SIMCOLAB is missing: run 'make bench'"
[ -x /usr/bin/time ] || refuse "GNU time is missing (Debian: time)"
# shellcheck disable=SC2046 # the names have no spaces
[ $# != 0 ] || set -- $(all_rows)
for row; do
    [ -f "$bench/rows/$row.sh" ] || refuse "no row '$row'; there are: $(all_rows | xargs)"
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
describe_setting
status=0
for row; do
    mkdir -p "$scratch/$row"
    (run_row "$row")
    # shellcheck disable=SC2181 # as a condition, the subshell would not stop at an error
    [ $? = 0 ] || { echo "bench: row '$row' could not be measured" >&2 && status=1; }
done
exit $status
