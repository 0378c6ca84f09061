#!/bin/bash
# The fault matrix must not pass when its arguments select no test.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

unset MATRIX_PROTOCOL MATRIX_SEED MATRIX_SAMPLE

matrix() { # STATUS ARGUMENT...
    SIMCOLAB=$(dirname "$SIMCOLAB")/tests/matrix/matrix status "$@"
}

first() { # fault|variant
    "$SIMCOLAB" faults | awk -v kind="$1" '$1 == kind && !seen++ { print $2 }'
}

test_a_named_fault_is_one_test() {
    MATRIX_SEED=2 matrix 0 faults "$(first fault)"
    has out "^ok 1 - $(first fault)\$"
    has out '^1\.\.1$'
}

test_a_name_that_selects_nothing_is_an_error() {
    matrix 2 faults "$(first fault)" TYPO
    has out '^Bail out! there is no fault "TYPO"'
    matrix 2 variants "$(first fault)"
    has out '^Bail out! there is no variant'
    matrix 2 claims TYPO
    has out '^Bail out! usage'
    matrix 2 'faults variants'
    has out '^Bail out! usage'
}

test_a_bad_setting_is_an_error() {
    MATRIX_PROTOCOL=TYPO matrix 2 faults
    has out '^Bail out! MATRIX_PROTOCOL: there is no protocol "TYPO"'
    MATRIX_SEED=1x matrix 2 faults
    has out '^Bail out! MATRIX_SEED: "1x" is not a number'
    MATRIX_SAMPLE=0 matrix 2 faults
    has out '^Bail out! MATRIX_SAMPLE: "0" is not a number above 0'
    MATRIX_PROTOCOL=afwc MATRIX_SAMPLE=1000000000 matrix 2 faults
    has out '^Bail out! MATRIX_SAMPLE selects nothing'
    MATRIX_BOXES=some matrix 2 variants
    has out '^Bail out! MATRIX_BOXES: "some" is neither one nor all'
}

test_a_name_of_another_protocol_is_an_error() {
    MATRIX_PROTOCOL=afwc matrix 2 faults simco1-no-540
    has out '^Bail out! MATRIX_PROTOCOL excludes "simco1-no-540"'
}

run_tests
