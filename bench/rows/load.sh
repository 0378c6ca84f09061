# shellcheck shell=bash
# `load` against `serve` in one session, opening and deleting rules, beside an echo that does no work.
# shellcheck disable=SC2154 source=bench/serving.sh
. "$bench/serving.sh"

prepare() {
    start_box box
    start_server echo "$BUILD/bench/echo" serve
}

measure_window() { # WINDOW TRANSACTIONS
    record "load$1" "$(load_figure box .mix.rate --window "$1" --transactions "$2")"
    record "echo$1" "$(as_client "$BUILD/bench/echo" "$(cut -d : -f 2 echo)" "$1" "$2")"
}

measure() {
    measure_window 64 2000000
    measure_window 1 40000
}

summarize() {
    compare 'load against serve, window 64; TCP echo' /s load64 echo64 '>=' 0.5
    compare 'load against serve, window 1; TCP echo' /s load1 echo1 '>=' 0.85
}
