# shellcheck shell=bash
# Every shipped scenario of every protocol on every box, in virtual time.

measure() {
    timed "$SIMCOLAB" run
    record seconds "${seconds:?}"
}

summarize() {
    limit 'All scenarios on all boxes' s seconds '<' 2
}
