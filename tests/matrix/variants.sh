#!/bin/bash
# MATRIX_SAMPLE=N takes only every N-th variant.
# shellcheck disable=SC2046 # one word a variant
exec tests/matrix/matrix variants \
    $("$SIMCOLAB" faults | awk -v n="${MATRIX_SAMPLE:-0}" 'n && $1 == "variant" && ++seen % n == 0 { print $2 }')
